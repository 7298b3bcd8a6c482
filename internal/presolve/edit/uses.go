package edit

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Uses lists the items in which each variable occurs, in the order of EachUse.
type Uses struct {
	start []int32
	items []flat.Item
}

func (u Uses) Of(x flat.Var) []flat.Item { return u.items[u.start[x]:u.start[x+1]] }

// FindUses indexes the items of m, which holds some of the model's lists or all.
func (p *Editor) FindUses(m *flat.Model) Uses {
	start, items := collect.Group(len(p.Domains), func(add func(int32, flat.Item)) {
		m.EachUse(func(in flat.Item, x flat.Var) {
			p.Poll()
			add(int32(x), in)
		})
	})
	return Uses{start, items}
}

// MarkInGlobals marks the variables that a global mentions.
func (p *Editor) MarkInGlobals() []bool {
	marked := make([]bool, len(p.Domains))
	(&flat.Model{Globals: p.Globals}).EachUse(func(_ flat.Item, x flat.Var) { marked[x] = true })
	return marked
}
