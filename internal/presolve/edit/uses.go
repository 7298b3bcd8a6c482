package edit

import "github.com/regatta-solver/regatta/internal/flat"

// Uses lists the items in which each variable occurs, in the order of eachUse.
type Uses struct {
	start []int32
	items []flat.Item
}

func (u Uses) Of(x flat.Var) []flat.Item { return u.items[u.start[x]:u.start[x+1]] }

// FindUses indexes the items of m, which holds some of the model's lists or all.
func (p *Editor) FindUses(m *flat.Model) Uses {
	start := make([]int32, len(p.Domains)+2)
	m.EachUse(func(_ flat.Item, x flat.Var) {
		p.Poll()
		start[x+2]++
	})
	for x := 2; x < len(start); x++ {
		start[x] += start[x-1]
	}
	items := make([]flat.Item, start[len(start)-1])
	m.EachUse(func(in flat.Item, x flat.Var) {
		p.Poll()
		items[start[x+1]] = in
		start[x+1]++
	})
	return Uses{start, items}
}

// MarkInGlobals marks the variables that a global mentions.
func (p *Editor) MarkInGlobals() []bool {
	marked := make([]bool, len(p.Domains))
	(&flat.Model{Globals: p.Globals}).EachUse(func(_ flat.Item, x flat.Var) { marked[x] = true })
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
