package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
)

// incidence says which of the variables that are not fixed occur in which items.
type incidence struct {
	first                [flat.InGlobal + 2]int32 // by kind: the number of its first item
	usesFrom, scopesFrom []int32
	uses                 []flat.Item
	scopes               []flat.Var
}

func newIncidence(m *flat.Model) *incidence {
	in := &incidence{}
	for kind, n := range m.Lengths() {
		in.first[kind+1] = in.first[kind] + int32(n)
	}
	each := func(visit func(flat.Item, flat.Var)) {
		last := slices.Repeat([]int32{-1}, len(m.Domains))
		m.EachUse(func(item flat.Item, x flat.Var) {
			if last[x] != in.number(item) && !m.Fixed(x) {
				last[x] = in.number(item)
				visit(item, x)
			}
		})
	}
	in.usesFrom, in.uses = collect.Group(len(m.Domains), func(add func(int32, flat.Item)) {
		each(func(item flat.Item, x flat.Var) { add(int32(x), item) })
	})
	in.scopesFrom, in.scopes = collect.Group(in.items(), func(add func(int32, flat.Var)) {
		each(func(item flat.Item, x flat.Var) { add(in.number(item), x) })
	})
	return in
}

func (in *incidence) items() int                  { return int(in.first[flat.InGlobal+1]) }
func (in *incidence) number(item flat.Item) int32 { return in.first[item.Kind] + item.Index }

func (in *incidence) usesOf(x flat.Var) []flat.Item { return in.uses[in.usesFrom[x]:in.usesFrom[x+1]] }

// fewUses is usesOf, but has nothing for a variable that is all over the model.
func (in *incidence) fewUses(x flat.Var) []flat.Item {
	if len(in.usesOf(x)) > mostUses {
		return nil
	}
	return in.usesOf(x)
}

func (in *incidence) scope(item flat.Item) []flat.Var {
	n := in.number(item)
	return in.scopes[in.scopesFrom[n]:in.scopesFrom[n+1]]
}

func (in *incidence) eachItem(visit func(flat.Item)) {
	for kind := range flat.InGlobal + 1 {
		for i := range in.first[kind+1] - in.first[kind] {
			visit(flat.Item{Index: i, Kind: kind})
		}
	}
}
