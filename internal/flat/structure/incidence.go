package structure

import (
	"iter"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Scopes numbers the items of a model, kind after kind, and lists the variables of each that are not fixed.
type Scopes struct {
	first  [flat.InGlobal + 2]int32 // by kind: the number of its first item
	starts []int32                  // by item: where its variables begin
	vars   []flat.Var
}

// Scopes returns those of the model.
func (s *Structure) Scopes() *Scopes {
	return Once(s, func() *Scopes {
		m, all := s.model, &Scopes{}
		for kind, n := range m.Lengths() {
			all.first[kind+1] = all.first[kind] + int32(n)
		}
		fixed := collect.Map(m.Domains, func(d ir.Domain) bool { return d.Min() == d.Max() })
		all.starts, all.vars = collect.Group(int(all.Len()), func(add func(int32, flat.Var)) {
			last := slices.Repeat([]int32{-1}, len(m.Domains))
			m.EachUse(func(item flat.Item, x flat.Var) {
				if number := all.Number(item); last[x] != number && !fixed[x] {
					last[x] = number
					add(number, x)
				}
			})
		})
		return all
	})
}

// Len returns the number of items.
func (s *Scopes) Len() int32 { return s.first[flat.InGlobal+1] }

// Number returns that of an item.
func (s *Scopes) Number(item flat.Item) int32 { return s.first[item.Kind] + item.Index }

// Item returns the one with a number.
func (s *Scopes) Item(number int32) flat.Item {
	kind := slices.IndexFunc(s.first[1:], func(next int32) bool { return number < next })
	return flat.Item{Index: number - s.first[kind], Kind: flat.ItemKind(kind)}
}

// Scope returns the variables of the item with a number, each once.
func (s *Scopes) Scope(number int32) []flat.Var { return s.vars[s.starts[number]:s.starts[number+1]] }

// Items yields every item with its scope.
func (s *Scopes) Items() iter.Seq2[flat.Item, []flat.Var] {
	return func(yield func(flat.Item, []flat.Var) bool) {
		for number := range s.Len() {
			if !yield(s.Item(number), s.Scope(number)) {
				return
			}
		}
	}
}

// incidence has the items of each variable too.
type incidence struct {
	*Scopes
	usesFrom []int32
	uses     []flat.Item
}

func newIncidence(s *Structure) *incidence {
	in := &incidence{Scopes: s.Scopes()}
	in.usesFrom, in.uses = collect.Group(len(s.model.Domains), func(add func(int32, flat.Item)) {
		for item, scope := range in.Items() {
			for _, x := range scope {
				add(int32(x), item)
			}
		}
	})
	return in
}

func (in *incidence) scope(item flat.Item) []flat.Var { return in.Scope(in.Number(item)) }

func (in *incidence) usesOf(x flat.Var) []flat.Item { return in.uses[in.usesFrom[x]:in.usesFrom[x+1]] }

// fewUses is usesOf, but has nothing for a variable that is all over the model.
func (in *incidence) fewUses(x flat.Var) []flat.Item {
	if len(in.usesOf(x)) > mostUses {
		return nil
	}
	return in.usesOf(x)
}
