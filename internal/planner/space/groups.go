package space

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// MutexGroups returns sets of atoms of which at most one holds at a time, such as
// the places of one object. Every atom is in one or more.
func MutexGroups(t *task.Task) [][]int32 {
	links := exchanges(t)
	partners := make([]int, t.Atoms)
	for p, together := range t.Together {
		partners[p] = bitset.CountCommon(together, together)
	}
	var groups [][]int32
	covered, excluded, seen := task.NewSet(t.Atoms), task.NewSet(t.Atoms), task.NewSet(t.Atoms)
	for seed := range int32(t.Atoms) {
		if covered.Has(seed) {
			continue
		}
		clear(excluded)
		clear(seen)
		var group []int32
		for next := []int32{seed}; len(next) > 0; {
			// An atom that excludes many others leaves the most room to grow.
			p := slices.MinFunc(next, func(p, q int32) int { return partners[p] - partners[q] })
			group = append(group, p)
			if t.Together == nil {
				break
			}
			excluded.Unite(t.Together[p])
			excluded.Add(p)
			for _, q := range links[p] {
				if !seen.Has(q) {
					seen.Add(q)
					next = append(next, q)
				}
			}
			next = slices.DeleteFunc(next, excluded.Has)
		}
		covered.AddAll(group)
		groups = append(groups, group)
	}
	return groups
}

// maxExchanges is the most pairs of atoms that one action may link.
const maxExchanges = 256

// exchanges returns, for each atom, those that some action gives up for it or gets for it.
func exchanges(t *task.Task) [][]int32 {
	links := make([][]int32, t.Atoms)
	for i := 0; i < len(t.Actions) && t.Together != nil; i++ {
		a := &t.Actions[i]
		consumed := Consumed(a)
		if len(consumed)*len(a.Add) > maxExchanges {
			continue
		}
		for _, p := range consumed {
			links[p] = append(links[p], a.Add...)
			for _, q := range a.Add {
				links[q] = append(links[q], p)
			}
		}
	}
	return links
}

// Consumed returns the atoms that an action both needs and deletes.
func Consumed(a *task.Action) []int32 {
	return slices.DeleteFunc(slices.Clone(a.Pre), func(p int32) bool {
		_, isDeleted := slices.BinarySearch(a.Del, p)
		return !isDeleted
	})
}
