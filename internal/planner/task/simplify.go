package task

import (
	"context"
	"slices"
)

// Simplify returns the task without the actions and atoms that are unreachable or
// of no use for the goal, or nil if the goal is unreachable. It keeps the least
// makespan, and does not read durations. Its result means nothing if ctx has ended.
func Simplify(ctx context.Context, t *Task) *Task {
	t.index(ctx)
	if ctx.Err() != nil {
		return nil
	}
	t = t.restrict(ctx, t.reachableAtoms().HasAll)
	if t == nil {
		return nil
	}
	pairs := t.NewPairs()
	if pairs == nil || !pairs.Close(ctx) {
		return t
	}
	t.Together = pairs.Together
	return t.restrict(ctx, t.MayHold)
}

// reachableAtoms returns what could become true if nothing were ever deleted.
func (t *Task) reachableAtoms() Set {
	reached := NewSet(t.Atoms)
	var queue []int32
	reach := func(atoms []int32) {
		for _, p := range atoms {
			if !reached.Has(p) {
				reached.Add(p)
				queue = append(queue, p)
			}
		}
	}
	reach(t.Init)
	missing := make([]int, len(t.Actions))
	for i := range t.Actions {
		missing[i] = len(t.Actions[i].Pre)
		if missing[i] == 0 {
			reach(t.Actions[i].Add)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, a := range t.Needers[queue[i]] {
			missing[a]--
			if missing[a] == 0 {
				reach(t.Actions[a].Add)
			}
		}
	}
	return reached
}

// restrict keeps what is relevant among the actions whose preconditions are possible.
func (t *Task) restrict(ctx context.Context, possible func(atoms []int32) bool) *Task {
	if !possible(t.Goal) {
		return nil
	}
	usable, constant := NewSet(len(t.Actions)), NewSet(t.Atoms, t.Init...)
	for i := range Until(ctx, len(t.Actions)) {
		if !possible(t.Actions[i].Pre) {
			continue
		}
		usable.Add(i)
		for _, p := range t.Actions[i].Del {
			constant.Remove(p)
		}
	}
	actions, atoms := NewSet(len(t.Actions)), NewSet(t.Atoms)
	for wanted := slices.Clone(t.Goal); len(wanted) > 0 && ctx.Err() == nil; {
		p := wanted[len(wanted)-1]
		wanted = wanted[:len(wanted)-1]
		if atoms.Has(p) || constant.Has(p) {
			continue
		}
		atoms.Add(p)
		for _, a := range t.Adders[p] {
			if usable.Has(a) && !actions.Has(a) {
				actions.Add(a)
				wanted = append(wanted, t.Actions[a].Pre...)
			}
		}
	}
	return t.project(ctx, actions, atoms)
}

// contestedLocks returns the locks that the actions both use and upset.
func (t *Task) contestedLocks(actions Set) Set {
	used, upset := NewSet(t.Locks), NewSet(t.Locks)
	for a := range actions.All() {
		for _, l := range t.Actions[a].Uses {
			used.Add(l)
		}
		for _, l := range t.Actions[a].Upsets {
			upset.Add(l)
		}
	}
	used.intersect(upset)
	return used
}

// project returns nil if ctx ends.
func (t *Task) project(ctx context.Context, actions, atoms Set) *Task {
	atom, lock := renumber(atoms, t.Atoms), renumber(t.contestedLocks(actions), t.Locks)
	small := &Task{Atoms: atom.count, Locks: lock.count, Init: atom.all(t.Init), Goal: atom.all(t.Goal)}
	small.Actions = make([]Action, 0, actions.count())
	for i := range actions.All() {
		if ctx.Err() != nil {
			return nil
		}
		a := t.Actions[i]
		a.Pre, a.Add, a.Del = atom.all(a.Pre), atom.all(a.Add), atom.all(a.Del)
		a.Uses, a.Upsets = lock.all(a.Uses), lock.all(a.Upsets)
		small.Actions = append(small.Actions, a)
	}
	if t.Together != nil {
		for p := range atoms.All() {
			if ctx.Err() != nil {
				return nil
			}
			partners := atom.all(slices.Collect(t.Together[p].All()))
			small.Together = append(small.Together, NewSet(small.Atoms, partners...))
		}
	}
	small.index(ctx)
	return small
}

// numbering gives the kept items new numbers, in their old order, and the rest -1.
type numbering struct {
	of    []int32
	count int
}

func renumber(kept Set, n int) numbering {
	m := numbering{of: slices.Repeat([]int32{-1}, n)}
	for i := range kept.All() {
		m.of[i] = int32(m.count)
		m.count++
	}
	return m
}

func (m numbering) all(items []int32) []int32 {
	var kept []int32
	for _, i := range items {
		if m.of[i] >= 0 {
			kept = append(kept, m.of[i])
		}
	}
	return kept
}
