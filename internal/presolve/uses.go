package presolve

import "github.com/regatta-solver/regatta/internal/flat"

type itemKind uint8

const (
	aRow itemKind = iota
	aClause
	anAtMostOne
	anIndicator
	aGlobal
)

// item names a constraint by its list and its place there.
type item struct {
	index int32
	kind  itemKind
}

// eachUse visits every occurrence of a variable, item after item.
func eachUse(m *flat.Model, visit func(in item, x flat.Var)) {
	for i := range m.Rows {
		r, in := &m.Rows[i], item{int32(i), aRow}
		if !always(r) {
			visit(in, r.When.Var)
		}
		for _, t := range r.Terms {
			visit(in, t.Var)
		}
	}
	for i, c := range m.Clauses {
		for _, l := range c.Lits {
			visit(item{int32(i), aClause}, l.Var)
		}
	}
	for i, c := range m.AtMostOnes {
		for _, l := range c.Lits {
			visit(item{int32(i), anAtMostOne}, l.Var)
		}
	}
	for i, ind := range m.Indicators {
		visit(item{int32(i), anIndicator}, ind.Var)
		visit(item{int32(i), anIndicator}, ind.Lit.Var)
	}
	in := item{kind: aGlobal}
	operand := func(x *flat.Var) { visit(in, *x) }
	for i, g := range m.Globals {
		in.index = int32(i)
		g.Body.EachOperand(operand)
	}
}

// uses lists the items in which each variable occurs, in the order of eachUse.
type uses struct {
	start []int32
	items []item
}

func (u uses) of(x flat.Var) []item { return u.items[u.start[x]:u.start[x+1]] }

// findUses indexes the items of m, which holds some of the model's lists or all.
func (p *presolver) findUses(m *flat.Model) uses {
	start := make([]int32, len(p.Domains)+2)
	eachUse(m, func(_ item, x flat.Var) {
		p.poll()
		start[x+2]++
	})
	for x := 2; x < len(start); x++ {
		start[x] += start[x-1]
	}
	items := make([]item, start[len(start)-1])
	eachUse(m, func(in item, x flat.Var) {
		p.poll()
		items[start[x+1]] = in
		start[x+1]++
	})
	return uses{start, items}
}

// inGlobals marks the variables that a global mentions.
func (p *presolver) inGlobals() []bool {
	marked := make([]bool, len(p.Domains))
	eachUse(&flat.Model{Globals: p.Globals}, func(_ item, x flat.Var) { marked[x] = true })
	return marked
}

// partition is disjoint sets of numbers. The least of each set stands for it.
type partition []int32

func newPartition(n int) partition {
	sets := make(partition, n)
	for i := range sets {
		sets[i] = int32(i)
	}
	return sets
}

func (s partition) find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s partition) join(a, b int32) {
	a, b = s.find(a), s.find(b)
	s[max(a, b)] = min(a, b)
}
