// Package derive says how local search works out a model's variables from a few of them.
//
// It goes as a person would. It starts from the decided variables, and takes each variable
// that the known ones determine, reading an equation or a table whichever way it can. A
// variable that only inequalities hold up takes the least value that they allow, where no
// other value could be better. When nothing more follows, it leaves a variable free for the
// search, and goes on. So any solution has one no worse with the same decided and free values.
package derive

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/interrupt"
)

// Derivation is the order in which variables follow from the decided and the free ones.
type Derivation struct {
	// Definitions has each after those of its inputs.
	Definitions []Definition
	// Followers is advice on free variables.
	Followers []Follower

	*index
	kept []bool // by item
}

// Rule is how a definition gives its value.
type Rule uint8

const (
	// Computed is the value that the one item gives.
	Computed Rule = iota
	// Least is the least value that the items allow.
	Least
	// Greatest is the greatest.
	Greatest
	// Known is the value that the variable has. Only a follower has this rule.
	Known
)

// Definition gives a variable's value. That may still lie outside its domain.
type Definition struct {
	Items []flat.Item
	// Table is set if the item is a table.
	Table *Table
	Var   flat.Var
	// Slack, unless it is Zero, is a variable of the one equation that is defined next. The
	// equation allows what leaves it within its bounds.
	Slack flat.Var
	Rule  Rule
	// Always has a follower take its rows as though they had no conditions.
	Always bool
}

// Follower is a good value for the free variable List[Index], where no definition can give
// it: what it depends on may depend on it, as do the levels along a route.
type Follower struct {
	Definition
	Index flat.Shifted
	List  []flat.Var
}

// Keeps reports whether an item holds wherever the defined variables have values in their domains.
func (d *Derivation) Keeps(item flat.Item) bool { return d.kept[d.Number(item)] }

// Spare says which of the modeller's own variables stay free, though they could be defined. A
// move of such a variable violates its constraints by a degree, which guides the next moves.
type Spare uint8

const (
	// None defines all that it can.
	None Spare = iota
	// Booleans leaves free those that cost something and that inequalities hold, such as whether a bin is used.
	Booleans
	// Summands leaves free the terms of long equations too.
	Summands
)

type state uint8

const (
	unknown state = iota
	given         // fixed, decided, or determined by those
	free
	dependent // on a free variable
)

// deriver makes a derivation.
type deriver struct {
	Derivation
	spare    Spare
	defaults *structure.Definitions
	wishes   []lock     // by variable: what does not show in its own inequalities
	wishing  []flat.Var // whose wishes are still to be passed on
	passing  []bool     // by item: wishes pass through it
	states   []state
	guessed  bool // some variable is free

	ruled    []bool // by variable: a rule is to define it, so no item is read backward for it
	permuted []bool
	waiting  map[flat.Var][]*rule
	ready    []*rule
	tables   map[tableKey]*Function
	axes     map[tableKey]*Axis

	open     []int32      // by item: its unknown variables
	defining []bool       // by item
	closing  []int32      // items with one or two of those
	counted  []bool       // by item: as closed, in pending
	pending  [][2]int32   // by variable: the open inequalities below it, and above it
	held     []Definition // whose inequalities are all closed
}

// rule defines its results once its inputs are known.
type rule struct {
	inputs  []flat.Var // those not yet seen to be known
	results []Definition
	keeps   []flat.Item // once it has defined all its results
	// backward says that the results are more often inputs.
	backward bool
}

// From returns the derivation of a model from some variables, in time linear in the model.
// It returns nil once stop is set.
func From(s *structure.Structure, decided []flat.Var, spare Spare, stop *atomic.Bool) *Derivation {
	defer interrupt.Catch()
	m := s.Model()
	vars, x := len(m.Domains), newIndex(s, stop)
	d := &deriver{
		Derivation: Derivation{index: x, kept: make([]bool, x.Len())}, defaults: s.Definitions(), spare: spare,
		states: make([]state, vars), ruled: make([]bool, vars), permuted: make([]bool, vars), pending: make([][2]int32, vars),
		waiting: map[flat.Var][]*rule{}, tables: map[tableKey]*Function{}, axes: map[tableKey]*Axis{},
		open: make([]int32, x.Len()), defining: make([]bool, x.Len()),
	}
	for v := range flat.Var(vars) {
		if m.Fixed(v) {
			d.states[v] = given
		}
	}
	for _, v := range decided {
		d.states[v] = given
	}
	d.countOpen()
	functions, tests := d.functions(), d.reifications()
	rules := slices.Concat(functions, tests)
	d.findWishes(tests)
	d.countSupports()
	for _, r := range rules {
		d.await(r)
	}
	d.conclude(true)
	d.guess()
	d.cutCycles(rules)
	d.findFollowers()
	result := d.Derivation
	return &result
}

func (d *deriver) countOpen() {
	for x, s := range d.states {
		for _, use := range d.uses(flat.Var(x)) {
			if s == unknown {
				d.open[use.item]++
			}
		}
	}
	for item, open := range d.open {
		if open == 1 || open == 2 {
			d.closing = append(d.closing, int32(item))
		}
	}
}

// await has a rule wait for its first unknown input.
func (d *deriver) await(r *rule) {
	at := slices.IndexFunc(r.inputs, func(x flat.Var) bool { return d.states[x] == unknown })
	if at < 0 {
		r.inputs, d.ready = nil, append(d.ready, r)
		return
	}
	r.inputs = r.inputs[at:]
	d.waiting[r.inputs[0]] = append(d.waiting[r.inputs[0]], r)
}

// know records that x has a value from now on.
func (d *deriver) know(x flat.Var, s state) {
	d.states[x] = s
	for _, r := range d.waiting[x] {
		d.await(r)
	}
	delete(d.waiting, x)
	for _, use := range d.uses(x) {
		d.open[use.item]--
		if open := d.open[use.item]; open == 1 || open == 2 {
			d.closing = append(d.closing, use.item)
		}
	}
}

// define reports whether the variable was still unknown.
func (d *deriver) define(def Definition) bool {
	if d.states[def.Var] != unknown {
		return false
	}
	d.Definitions = append(d.Definitions, def)
	for _, item := range def.Items {
		d.defining[d.Number(item)] = true
	}
	if d.guessed {
		d.know(def.Var, dependent)
	} else {
		d.know(def.Var, given)
	}
	return true
}

func (d *deriver) keep(items ...flat.Item) {
	for _, item := range items {
		d.kept[d.Number(item)], d.defining[d.Number(item)] = true, true
	}
}

// conclude defines all that follows: by rules, then by equations, and last, if it may, by inequalities.
func (d *deriver) conclude(holding bool) {
	for {
		switch {
		case len(d.ready) > 0:
			r := d.ready[0]
			d.ready = d.ready[1:]
			d.apply(r)
		case len(d.closing) > 0:
			item := d.closing[0]
			d.closing = d.closing[1:]
			d.close(item)
		case holding && len(d.held) > 0:
			def := d.held[0]
			d.held = d.held[1:]
			d.hold(def)
		default:
			return
		}
	}
}

func (d *deriver) apply(r *rule) {
	all := true
	for _, def := range r.results {
		barred := r.backward && (d.ruled[def.Var] || d.guessed && d.permuted[def.Var])
		all = !barred && d.define(def) && all
	}
	if all {
		d.keep(r.keeps...)
	}
}

// The ranks of the variables that no rule defines, in the order in which they are left free.
const (
	rankDecision = iota
	rankHeld     // by inequalities, which may yet define it
	rankHeldBoolean
	rankCostlyBoolean
	rankCostly
	rankAuxiliary
	rankHeldAuxiliary
	rankTotal
)

func (d *deriver) rank(x flat.Var) int {
	_, isTotal := d.defaults.Item(x)
	isHeld, isCostly := d.mayHold(x, Least) || d.mayHold(x, Greatest), d.isCostly(x)
	switch {
	case isTotal && !d.isDividend(x):
		return rankTotal
	case !d.model.Primary[x] && isHeld:
		return rankHeldAuxiliary
	case !d.model.Primary[x]:
		return rankAuxiliary
	case !isHeld:
		return rankDecision
	case isCostly && d.span(x) == 1:
		return rankCostlyBoolean
	case isCostly:
		return rankCostly
	case d.span(x) == 1:
		return rankHeldBoolean
	}
	return rankHeld
}

// guess leaves variables free, the narrow before the wide, so that an equation defines its
// widest. Inequalities wait for the end of a rank: they would define some of many alike.
func (d *deriver) guess() {
	var ranks [rankTotal + 1][]flat.Var
	for x := range flat.Var(len(d.states)) {
		if d.states[x] == unknown && !d.ruled[x] {
			ranks[d.rank(x)] = append(ranks[d.rank(x)], x)
		}
	}
	for rank, vars := range ranks[:rankTotal] {
		slices.SortStableFunc(vars, func(x, y flat.Var) int { return cmp.Compare(d.guessingSpan(x), d.guessingSpan(y)) })
		for _, x := range vars {
			d.release(x, rank >= rankAuxiliary)
		}
		d.conclude(true)
	}
}

// guessingSpan puts the members of a permutation first, since swaps need them all.
func (d *deriver) guessingSpan(x flat.Var) int64 {
	if d.permuted[x] {
		return 0
	}
	return d.span(x)
}

func (d *deriver) release(x flat.Var, holding bool) {
	if d.states[x] == unknown {
		d.guessed = true
		d.know(x, free)
		d.conclude(holding)
	}
}

// cutCycles frees a variable of each cycle of rules and equations, and has it follow its rule.
func (d *deriver) cutCycles(rules []*rule) {
	ruleOf := map[flat.Var]*rule{}
	for _, r := range slices.Backward(rules) {
		for _, def := range r.results {
			if !r.backward && d.states[def.Var] == unknown {
				ruleOf[def.Var] = r
			}
		}
	}
	var left, cut []flat.Var
	for x, s := range d.states {
		if s == unknown {
			left = append(left, flat.Var(x))
		}
	}
	inputs := func(x flat.Var) []flat.Var {
		switch {
		case d.states[x] != unknown:
			return nil
		case ruleOf[x] != nil:
			return ruleOf[x].inputs
		}
		return d.defaults.Inputs(x)
	}
	structure.Sort(len(d.states), left, inputs, func(x flat.Var) { cut = append(cut, x) })
	for _, x := range slices.Concat(cut, left) {
		if d.states[x] != unknown {
			continue
		}
		if r := ruleOf[x]; r != nil && len(r.results) == 1 {
			d.follow(r.results[0])
		}
		d.release(x, true)
	}
}
