package edit

import "github.com/regatta-solver/regatta/internal/flat"

type ItemKind uint8

const (
	InRow ItemKind = iota
	InClause
	InAtMostOne
	InIndicator
	InGlobal
)

// Item names a constraint by its list and its place there.
type Item struct {
	Index int32
	Kind  ItemKind
}

// EachUse visits every occurrence of a variable, item after item.
func EachUse(m *flat.Model, visit func(in Item, x flat.Var)) {
	for i := range m.Rows {
		r, in := &m.Rows[i], Item{int32(i), InRow}
		if !Always(r) {
			visit(in, r.When.Var)
		}
		for _, t := range r.Terms {
			visit(in, t.Var)
		}
	}
	for i, c := range m.Clauses {
		for _, l := range c.Lits {
			visit(Item{int32(i), InClause}, l.Var)
		}
	}
	for i, c := range m.AtMostOnes {
		for _, l := range c.Lits {
			visit(Item{int32(i), InAtMostOne}, l.Var)
		}
	}
	for i, ind := range m.Indicators {
		visit(Item{int32(i), InIndicator}, ind.Var)
		visit(Item{int32(i), InIndicator}, ind.Lit.Var)
	}
	in := Item{Kind: InGlobal}
	operand := func(x *flat.Var) { visit(in, *x) }
	for i, g := range m.Globals {
		in.Index = int32(i)
		g.Body.EachOperand(operand)
	}
}

// Uses lists the items in which each variable occurs, in the order of eachUse.
type Uses struct {
	start []int32
	items []Item
}

func (u Uses) Of(x flat.Var) []Item { return u.items[u.start[x]:u.start[x+1]] }

// FindUses indexes the items of m, which holds some of the model's lists or all.
func (p *Editor) FindUses(m *flat.Model) Uses {
	start := make([]int32, len(p.Domains)+2)
	EachUse(m, func(_ Item, x flat.Var) {
		p.Poll()
		start[x+2]++
	})
	for x := 2; x < len(start); x++ {
		start[x] += start[x-1]
	}
	items := make([]Item, start[len(start)-1])
	EachUse(m, func(in Item, x flat.Var) {
		p.Poll()
		items[start[x+1]] = in
		start[x+1]++
	})
	return Uses{start, items}
}

// MarkInGlobals marks the variables that a global mentions.
func (p *Editor) MarkInGlobals() []bool {
	marked := make([]bool, len(p.Domains))
	EachUse(&flat.Model{Globals: p.Globals}, func(_ Item, x flat.Var) { marked[x] = true })
	return marked
}

// Partition is disjoint sets of numbers. The least of each set stands for it.
type Partition []int32

func NewPartition(n int) Partition {
	sets := make(Partition, n)
	for i := range sets {
		sets[i] = int32(i)
	}
	return sets
}

func (s Partition) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s Partition) Join(a, b int32) {
	a, b = s.Find(a), s.Find(b)
	s[max(a, b)] = min(a, b)
}
