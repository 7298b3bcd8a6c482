package jump

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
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
	flat      *flat.Model
	functions []function // by variable: what stands for it
	uses      []int32    // by variable: the items that it is in
}

// newModel returns nil if the flat model has a global that is no function of one variable.
func newModel(m *flat.Model) *model {
	n := len(m.Domains)
	b := builder{
		model: &model{domains: m.Domains, occurrences: make([][]occurrence, n), cost: costRow{row: -1}},
		flat:  m, functions: make([]function, n), uses: make([]int32, n),
	}
	for x := range b.functions {
		b.functions[x].x = flat.Var(x)
	}
	if m.Canonical != flat.True() {
		b.functions[m.Canonical.Var] = b.truth(flat.False()) // breaking symmetry only hinders a walk
	}
	b.countUses()
	if !b.deriveLookups() {
		return nil
	}
	for _, i := range b.deriveIndicators() {
		b.addCount([]flat.Lit{i.Lit, flat.LE(i.Var, 0)}, 1, 1)
	}
	for _, c := range m.Clauses {
		b.addCount(c.Lits, 1, math.MaxInt64)
	}
	for _, c := range m.AtMostOnes {
		b.addCount(c.Lits, math.MinInt64, 1)
	}
	for i := range m.Rows {
		b.addLinear(&m.Rows[i])
	}
	if m.Cost != flat.NoVar && b.cost.row < 0 {
		b.addCost([]part{{1, b.functions[m.Cost]}}, 0)
	}
	for x, occurrences := range b.occurrences {
		if len(occurrences) > 0 && !m.Fixed(flat.Var(x)) {
			b.free = append(b.free, flat.Var(x))
		}
	}
	return b.model
}

func (b *builder) countUses() {
	use := func(lits ...flat.Lit) {
		for _, l := range lits {
			b.uses[l.Var]++
		}
	}
	for _, c := range b.flat.Clauses {
		use(c.Lits...)
	}
	for _, c := range b.flat.AtMostOnes {
		use(c.Lits...)
	}
	for _, i := range b.flat.Indicators {
		use(i.Lit, flat.GE(i.Var, 1))
	}
	for _, g := range b.flat.Globals {
		g.Body.EachOperand(func(x *flat.Var) { b.uses[*x]++ })
	}
	for _, r := range b.flat.Rows {
		use(r.When)
		for _, t := range r.Terms {
			b.uses[t.Var]++
		}
	}
}

func (b *builder) isDerived(x flat.Var) bool { return b.functions[x].x != x }

func (b *builder) deriveLookups() bool {
	isIndex := make([]bool, len(b.functions))
	for _, g := range b.flat.Globals {
		if breaksSymmetry(g) {
			continue
		}
		c, isLookup := g.Body.(*flat.Lookup)
		if !isLookup {
			return false
		}
		isIndex[c.Index.Var] = true
		if isIndex[c.Result] || b.isDerived(c.Result) || b.isDerived(c.Index.Var) || !b.isTotal(c) {
			return false
		}
		b.functions[c.Result] = function{x: c.Index.Var, lookup: c}
	}
	return true
}

// breaksSymmetry recognises the globals that presolve adds. The engine has the
// last word on each solution, so a wrong guess costs only time.
func breaksSymmetry(g flat.Global) bool {
	switch g.Body.(type) {
	case *constraint.Lex[flat.Var], *constraint.Precedence[flat.Var]:
		return g.Origin == flat.NoOrigin
	}
	return false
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

// deriveIndicators returns those that must stay constraints.
func (b *builder) deriveIndicators() (kept []flat.Indicator) {
	isBase := make([]bool, len(b.functions))
	for x, f := range b.functions {
		isBase[f.x] = isBase[f.x] || b.isDerived(flat.Var(x))
	}
	for _, i := range b.flat.Indicators {
		f := b.truth(i.Lit)
		if f.x == i.Var || isBase[i.Var] || b.isDerived(i.Var) || !b.flat.Boolean(i.Var) {
			kept = append(kept, i)
			continue
		}
		b.functions[i.Var], isBase[f.x] = f, true
	}
	return kept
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
	c := row{lo: r.Constant, hi: r.Constant, differs: r.Relation == flat.Differs, when: b.truth(r.When)}
	if r.Relation == flat.AtMost {
		c.lo = math.MinInt64
	}
	total := b.totalOf(r)
	parts := make([]part, 0, len(r.Terms))
	for _, t := range r.Terms {
		if t.Var != total.Var {
			parts = append(parts, part{t.Coef, b.functions[t.Var]})
		}
	}
	if total.Var != flat.NoVar {
		least, most := b.flat.Range(total)
		c.lo, c.hi = r.Constant-most, r.Constant-least
		if total.Var == b.flat.Cost {
			cost := slices.Clone(parts)
			for i := range cost {
				cost[i].coef *= -total.Coef
			}
			b.addCost(cost, total.Coef*r.Constant)
		}
	}
	b.add(c, parts)
}

func (b *builder) addCost(parts []part, offset int64) {
	b.cost = costRow{int32(len(b.rows)), offset}
	b.add(row{lo: math.MinInt64, hi: b.flat.Min(b.flat.Cost) - 1 - offset, when: b.truth(flat.True())}, parts)
}

// totalOf returns a term of an equation that is in no other item, and can take up what the others leave.
func (b *builder) totalOf(r *flat.Row) flat.Term {
	total := flat.Term{Var: flat.NoVar}
	if r.Relation != flat.Equal || r.When != flat.True() {
		return total
	}
	widest := int64(0)
	for _, t := range r.Terms {
		if !t.Unit() || b.uses[t.Var] != 1 {
			continue
		}
		if t.Var == b.flat.Cost {
			return t
		}
		if d := b.domains[t.Var]; len(d) == 1 && d.Size() > widest {
			total, widest = t, d.Size()
		}
	}
	return total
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
