package flatten

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// orderedLimit is the most tasks that get a Boolean for each pair.
	orderedLimit = 100
	// linkedLimit is the most nodes of a route whose links become elements.
	linkedLimit = 64
	// lookedUpLimit is the same for a total, whose lookups are what the relaxation reads.
	lookedUpLimit = 256
	// boundedLimit is the most nodes whose arcs are all read for a bound.
	boundedLimit = 3500
	// separatedLimit is the most pairs of boxes that get a Boolean for each way to lie apart.
	separatedLimit = 2000
	// clausalConflicts is the most forbidden tuples that a learner gets as clauses.
	clausalConflicts = 256
)

// Lower returns a model with the same solutions in the form that suits a search,
// or nil once stop is set. It adds variables after those of m, which it does not
// change. The only formulas left in it are implied ones.
func Lower(m *flat.Model, target Target, strengthen bool, stop *atomic.Bool) *flat.Model {
	defer interrupt.Catch()
	lowered := *m
	if len(m.Globals) == 0 {
		return &lowered
	}
	lowered.Domains, lowered.Primary = slices.Clone(m.Domains), slices.Clip(m.Primary)
	lowered.Clauses, lowered.Rows = slices.Clip(m.Clauses), slices.Clip(m.Rows)
	lowered.Indicators, lowered.Orders = slices.Clip(m.Indicators), slices.Clip(m.Orders)
	lowered.Globals = make([]flat.Global, 0, len(m.Globals))
	f := newFlattener(&lowered, target, strengthen, stop)
	if strengthen {
		f.boundTotals(m)
	}
	for _, ind := range m.Indicators {
		f.indicators[ind.Lit] = ind.Var
	}
	for _, g := range m.Globals {
		f.poll()
		f.origin = g.Origin
		f.lower(g)
	}
	if stop.Load() {
		return nil
	}
	return f.Model
}

func (f *flattener) learning() bool { return f.target == ForLearning }

// lower posts a global, what replaces it, or both.
func (f *flattener) lower(g flat.Global) {
	first := len(f.Globals)
	switch b := g.Body.(type) {
	case *flat.Formula:
		if !g.Implied {
			f.require(f.rebuild(b.Expr, b.Scope))
		} else if !f.learning() {
			f.implied(b)
		}
	case *constraint.Table[flat.Var]:
		f.lowerTable(b)
	case *flat.Disjunctive:
		f.Globals = append(f.Globals, g)
		paired := f.orderPairs(g, b)
		f.Globals[first].Paired = paired
	case *constraint.Cumulative[flat.Var]:
		g.Body = f.withoutPresences(b)
		f.Globals = append(f.Globals, g)
	case *constraint.NoOverlap[flat.Var]:
		f.lowerNoOverlap(b)
	case *flat.NValues:
		f.global(b)
		f.nameUsedValues(b)
	case *flat.AllDifferent:
		g.Body = &flat.AllDifferent{AllDifferent: b.AllDifferent, Covered: f.requireEveryValue(b)}
		f.Globals = append(f.Globals, g)
	case *constraint.Sequence[flat.Var]:
		f.lowerLinks(g, b, len(b.Next) > linkedLimit)
	case *constraint.Accumulation[flat.Var]:
		f.lowerLinks(g, b, len(b.Next) > linkedLimit)
	case *constraint.Pauses[flat.Var]:
		f.lowerLinks(g, b, len(b.Next) > linkedLimit)
	case *constraint.Total[flat.Var]:
		f.lowerTotal(g, b)
	case constraint.Composite:
		f.lowerLinks(g, b, false)
	default:
		f.Globals = append(f.Globals, g)
	}
	for i := first; i < len(f.Globals); i++ {
		f.Globals[i].Restated = g.Restated
	}
}

// lowerLinks states the links of a composite, unless it is left to its propagator.
func (f *flattener) lowerLinks(g flat.Global, c constraint.Composite, whole bool) {
	if !g.Implied && !whole {
		c.EachLink(func(test *ir.Expr) { f.postOverFlatVars(test) })
		g.Implied = true
	}
	f.Globals = append(f.Globals, g)
}

// boundTotals gives each total that is too large for the relaxation a bound from the shape of its routes.
func (f *flattener) boundTotals(m *flat.Model) {
	isLarge := func(g flat.Global) bool {
		c, isTotal := g.Body.(*constraint.Total[flat.Var])
		return isTotal && len(c.Next) > lookedUpLimit
	}
	if !slices.ContainsFunc(m.Globals, isLarge) {
		return
	}
	for _, q := range structure.Of(m).Sequences() {
		for i := 0; i < len(q.Totals) && len(q.Next) <= boundedLimit; i++ {
			f.poll()
			if least, known := q.LeastTotal(q.Totals[i]); known {
				f.clause(flat.GE(q.Totals[i].Result, least))
			}
		}
	}
}

// lowerTotal gives a large total a variable for the arc from each node, and sums those.
func (f *flattener) lowerTotal(g flat.Global, c *constraint.Total[flat.Var]) {
	if g.Implied || len(c.Next) <= lookedUpLimit {
		f.lowerLinks(g, c, false)
		return
	}
	legs, bounds := &flat.Legs{Arcs: *c}, ir.Union(c.Values.Bounds())
	terms := []flat.Term{{Coef: -1, Var: c.Result}}
	for range c.Next {
		length := f.newVar(bounds)
		legs.Lengths, terms = append(legs.Lengths, length), append(terms, flat.Term{Coef: 1, Var: length})
	}
	f.row(flat.True(), sum{terms: terms}, flat.Equal)
	f.global(legs)
	f.implied(c)
}

// rebuild is the inverse of node.expr.
func (f *flattener) rebuild(e *ir.Expr, scope []flat.Var) *node {
	switch e.Op {
	case ir.OpConst:
		return f.number(e.Value)
	case ir.OpVar:
		return f.leaf(scope[e.Value])
	}
	args := make([]*node, len(e.Args))
	for i, a := range e.Args {
		args[i] = f.rebuild(a, scope)
	}
	switch e.Op {
	case ir.OpIn:
		return f.in(args[0], e.Set)
	case ir.OpNValues:
		return f.folded(node{op: e.Op, args: args, set: e.Set})
	case ir.OpDiv, ir.OpMod:
		if args[1].isConst() && args[1].value == 0 {
			f.clause() // a formula is defined in every solution
			return args[1]
		}
	}
	return f.apply(e.Op, args...)
}

func (f *flattener) lowerTable(b *constraint.Table[flat.Var]) {
	if f.learning() && b.Conflicts && len(b.List) > 2 && b.Tuples.Len() <= clausalConflicts {
		f.forbidRows(b.List, b.Tuples)
	} else {
		f.global(b)
	}
}

// orderPairs states the pairs of a small machine's tasks that have a changeover, and for a
// learner all of them. It reports whether other items then enforce the changeovers.
func (f *flattener) orderPairs(g flat.Global, machine *flat.Disjunctive) (paired bool) {
	if g.Paired {
		machine = &flat.Disjunctive{Tasks: machine.Tasks}
	}
	n := len(machine.Tasks)
	all := !g.Implied && (n <= 2 || f.learning())
	if !all && machine.Changeovers == nil || n > orderedLimit || n > 2 && !f.afford(int64(n), n) {
		return g.Paired
	}
	f.overFlatVars = true
	for b := range n {
		for a := range b {
			if all || machine.Changeover(a, b) > 0 || machine.Changeover(b, a) > 0 {
				f.requireAny(f.condition(machine.Apart(a, b)))
			}
		}
	}
	f.overFlatVars = false
	return true
}

// withoutPresences gives an absent task the height 0, which is what the propagators take.
func (f *flattener) withoutPresences(b *constraint.Cumulative[flat.Var]) *constraint.Cumulative[flat.Var] {
	tasks := slices.Clone(b.Tasks)
	for i, t := range tasks {
		if t.Optional {
			height := f.apply(ir.OpMul, f.leaf(t.Height), f.leaf(t.Present))
			tasks[i] = flat.Task{Start: t.Start, Length: t.Length, Height: f.variable(height)}
		}
	}
	return &constraint.Cumulative[flat.Var]{Tasks: tasks, Capacity: b.Capacity}
}

func (f *flattener) lowerNoOverlap(b *constraint.NoOverlap[flat.Var]) {
	axes := b.Axes()
	pairs, few := flat.MeetingPairs(b.Boxes, func(x flat.Var) ir.Domain { return f.Domains[x] }, separatedLimit)
	if !f.learning() || !few || !f.afford(int64(len(pairs)), 4*axes) {
		f.global(b)
		return
	}
	for _, pair := range pairs {
		f.separate(b.Boxes[pair[0]], b.Boxes[pair[1]], b.ZeroIgnored)
	}
}

// nameUsedValues gives a learner a literal for whether each value is used.
func (f *flattener) nameUsedValues(b *flat.NValues) {
	values := f.Values(flat.Unshifted(b.List))
	if len(values) == 0 || !f.learning() || !f.afford(values.Size(), len(b.List)) {
		return
	}
	var used []*node
	for v := range flat.Without(values, b.Except).Values() {
		takers := make([]*node, len(b.List))
		for i, x := range b.List {
			takers[i] = f.apply(ir.OpEq, f.leaf(x), f.number(v))
		}
		used = append(used, f.apply(ir.OpOr, takers...))
	}
	f.enforceSum(flat.True(), ir.OpEq, f.difference(f.apply(ir.OpAdd, used...), f.leaf(b.Result)), true)
}

// requireEveryValue tells a learner that some variable of a permutation takes each value,
// and reports whether it did.
func (f *flattener) requireEveryValue(b *flat.AllDifferent) bool {
	if !f.learning() || len(b.Except) > 0 || len(b.List) < 3 {
		return false
	}
	values := f.Values(b.List)
	if values.Size() != int64(len(b.List)) || !f.afford(values.Size(), len(b.List)) {
		return false
	}
	for v := range values.Values() {
		takers := make([]flat.Lit, len(b.List))
		for i, x := range b.List {
			takers[i] = flat.EQ(x.Var, v-x.Offset)
		}
		f.clause(takers...)
	}
	return true
}

// afford takes rows*columns redundant literals from the budget, if it has them.
func (f *flattener) afford(rows int64, columns int) bool {
	if rows > f.redundancy/int64(4*columns+1) {
		return false
	}
	f.redundancy -= rows * int64(columns)
	return true
}
