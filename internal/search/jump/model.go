package jump

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// model is a flat model as rows over the variables that the search moves. An
// indicator, a lookup's result and the total of a sum are not among those: the
// first two are functions of one variable, and the last widens its row's range.
type model struct {
	domains     []ir.Domain
	free        []flat.Var
	rows        []row
	occurrences [][]occurrence // by variable
	cost        costRow
}

// row requires lo <= sum <= hi, or with differs sum != lo, while its condition holds.
type row struct {
	lo, hi  int64
	differs bool
	when    function // constant 1 for a plain row
	members []member
	scale   float64 // one over its mean coefficient
}

// member locates a row's occurrence among those of a variable.
type member struct {
	x     flat.Var
	place int32
}

// occurrence is all that one variable has to do with one row.
type occurrence struct {
	row        int32
	conditions bool // the row's condition is on this variable
	parts      []part
}

// part is a summand of a row.
type part struct {
	coef int64
	function
}

// costRow says that the cost is the sum of a row, plus offset. Its upper side is
// out of reach, so that it is violated by as much as the cost could still fall.
type costRow struct {
	row    int32 // -1 without an objective
	offset int64
}

// function maps a variable through a lookup, then through a literal; either may be missing.
type function struct {
	x      flat.Var
	isTest bool
	lookup *flat.Lookup
	test   flat.Lit
}

func (f *function) at(v int64) int64 {
	if f.lookup != nil {
		v = f.lookup.Values[v+f.lookup.Index.Offset]
	}
	switch {
	case !f.isTest:
		return v
	case f.test.Accepts(v):
		return 1
	}
	return 0
}

type builder struct {
	*model
	flat        *flat.Model
	definitions *structure.Definitions
	functions   []function // by variable: what stands for it
}

// newModel leaves out the globals that are no function of one variable.
func newModel(s *structure.Structure) *model {
	m, n := s.Model(), len(s.Model().Domains)
	b := builder{
		model: &model{domains: m.Domains, occurrences: make([][]occurrence, n), cost: costRow{row: -1}},
		flat:  m, definitions: s.Definitions(), functions: make([]function, n),
	}
	b.deriveFunctions()
	for i, ind := range m.Indicators {
		if !b.isDefinition(ind.Var, flat.InIndicator, i) {
			b.addCount([]flat.Lit{ind.Lit, flat.LE(ind.Var, 0)}, 1, 1)
		}
	}
	for _, c := range m.Clauses {
		b.addCount(c.Lits, 1, math.MaxInt64)
	}
	for _, c := range m.AtMostOnes {
		b.addCount(c.Lits, math.MinInt64, 1)
	}
	cost := s.Cost()
	done := b.addTotals(cost)
	for i := range m.Rows {
		if r := &m.Rows[i]; !done[r] {
			b.addLinear(r)
		}
	}
	if m.Cost != flat.NoVar {
		b.cost = costRow{int32(len(b.rows)), cost.Offset}
		b.addSum(row{lo: math.MinInt64, hi: m.Min(m.Cost) - 1 - cost.Offset}, flat.True(), cost.Terms)
	}
	for x, occurrences := range b.occurrences {
		if len(occurrences) > 0 && !m.Fixed(flat.Var(x)) {
			b.free = append(b.free, flat.Var(x))
		}
	}
	return b.model
}

func (b *builder) isDefinition(x flat.Var, kind flat.ItemKind, index int) bool {
	item, defined := b.definitions.Item(x)
	return defined && item == flat.Item{Index: int32(index), Kind: kind}
}

func (b *builder) deriveFunctions() {
	for x := range b.functions {
		b.functions[x].x = flat.Var(x)
	}
	if on := b.flat.Canonical; on != flat.True() {
		b.functions[on.Var] = b.truth(flat.False()) // breaking symmetry only hinders a walk
	}
	for _, x := range b.definitions.Order {
		if l, isIndicator := b.definitions.Indicated(x); isIndicator {
			b.functions[x] = b.truth(l)
		}
		if c := b.definitions.Lookup(x); c != nil && b.functions[c.Index.Var].x == c.Index.Var && b.isTotal(c) {
			b.functions[x] = function{x: c.Index.Var, lookup: c}
		}
	}
}

// isTotal reports whether every value of the index gives a value of the result.
func (b *builder) isTotal(c *flat.Lookup) bool {
	for v := range b.domains[c.Index.Var].Values() {
		at := v + c.Index.Offset
		if at < 0 || at >= int64(len(c.Values)) || !b.domains[c.Result].Contains(c.Values[at]) {
			return false
		}
	}
	return true
}

// truth returns the function that is 1 where the literal holds, and else 0.
func (b *builder) truth(l flat.Lit) function {
	f := b.functions[l.Var]
	switch {
	case !f.isTest:
		f.isTest, f.test = true, l
	case l.Accepts(0) && l.Accepts(1):
		return function{isTest: true, test: flat.True()}
	case l.Accepts(0):
		f.test = f.test.Not()
	case !l.Accepts(1):
		return function{isTest: true, test: flat.False()}
	}
	return f
}

func (b *builder) addCount(lits []flat.Lit, lo, hi int64) {
	parts := make([]part, len(lits))
	for i, l := range lits {
		parts[i] = part{1, b.truth(l)}
	}
	b.add(row{lo: lo, hi: hi, when: b.truth(flat.True())}, parts)
}

func (b *builder) addLinear(r *flat.Row) {
	c := row{lo: r.Constant, hi: r.Constant, differs: r.Relation == flat.Differs}
	if r.Relation == flat.AtMost {
		c.lo = math.MinInt64
	}
	b.addSum(c, r.When, r.Terms)
}

func (b *builder) addSum(r row, when flat.Lit, terms []flat.Term) {
	parts := make([]part, len(terms))
	for i, t := range terms {
		parts[i] = part{t.Coef, b.functions[t.Var]}
	}
	r.when = b.truth(when)
	b.add(r, parts)
}

// addTotals takes each variable that nothing but its equation needs, and keeps that sum within
// the variable's bounds. It returns those equations.
func (b *builder) addTotals(cost *structure.Cost) map[*flat.Row]bool {
	m, uses, done := b.flat, make([]int32, len(b.domains)), map[*flat.Row]bool{}
	m.EachUse(func(_ flat.Item, x flat.Var) { uses[x]++ })
	for _, t := range cost.Terms {
		uses[t.Var]++
	}
	for _, x := range slices.Backward(b.definitions.Order) {
		r := b.definitions.Equation(x)
		if r == nil || uses[x] > 1 || len(b.domains[x]) > 1 && x != m.Cost {
			continue
		}
		done[r] = true
		sum := r.SolvedFor(flat.Term{Coef: 1, Var: x})
		c, reach := row{lo: m.Min(x) - sum.Offset, hi: m.Max(x) - sum.Offset}, m.Activity(sum.Terms)
		if reach.Lo < c.lo || reach.Hi > c.hi {
			b.addSum(c, flat.True(), sum.Terms)
			continue
		}
		for _, t := range sum.Terms {
			uses[t.Var]--
		}
	}
	return done
}

func (b *builder) add(r row, parts []part) {
	number := int32(len(b.rows))
	occur := func(x flat.Var) *occurrence {
		list := b.occurrences[x]
		if len(list) == 0 || list[len(list)-1].row != number {
			if !b.flat.Fixed(x) {
				r.members = append(r.members, member{x, int32(len(list))})
			}
			list = append(list, occurrence{row: number})
			b.occurrences[x] = list
		}
		return &list[len(list)-1]
	}
	slices.SortStableFunc(parts, func(p, q part) int { return cmp.Compare(p.x, q.x) })
	size := 0.0
	for i, p := range parts {
		o := occur(p.x)
		o.parts = parts[i-len(o.parts) : i+1]
		size += b.stepOf(p)
	}
	if !b.flat.Fixed(r.when.x) {
		occur(r.when.x).conditions = true
	}
	r.scale = max(float64(len(parts)), 1) / max(size, 1)
	b.rows = append(b.rows, r)
}

// stepOf is about how much a part changes with its variable.
func (b *builder) stepOf(p part) float64 {
	step := math.Abs(float64(p.coef))
	if p.lookup != nil && !p.isTest {
		result := p.lookup.Result
		step *= float64(b.flat.Max(result)-b.flat.Min(result)) / 2
	}
	return step
}
