package task

import (
	"context"
	"slices"
)

// Simplify returns the task without the actions and atoms that are unreachable or
// of no use for the goal, or nil if the goal is unreachable. It keeps the least
// makespan and cost, and needs no durations. Its result means nothing if ctx has ended.
func Simplify(ctx context.Context, t *Task) *Task {
	t.index(ctx)
	if ctx.Err() != nil {
		return nil
	}
	times := t.Earliest(NewSet(t.Atoms, t.Init...))
	t = t.restrict(ctx, func(atoms []int32) bool { return Latest(times, atoms) < Never })
	if t == nil {
		return nil
	}
	pairs := t.NewPairs()
	if pairs == nil || !pairs.Close(ctx) {
		return t
	}
	t.Together = pairs.Together
	return t.restrict(ctx, t.MayHold).withoutDeadEnds(ctx)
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
		constant.change(t.Actions[i].mayDelete(), nil)
	}
	actions, atoms := t.relevant(ctx, usable, constant)
	return t.project(ctx, actions, atoms)
}

// relevant returns the usable actions that may serve the goal, and the atoms that they need.
// To delete the condition of a conditional effect may serve it too.
func (t *Task) relevant(ctx context.Context, usable, constant Set) (actions, atoms Set) {
	actions, atoms = NewSet(len(t.Actions)), NewSet(t.Atoms)
	deleters := make([][]int32, t.Atoms)
	if t.HasEffects() {
		deleters = Invert(ctx, t.Actions, t.Atoms, (*Action).mayDelete)
	}
	var wanted []int32
	want := func(needed []int32) {
		for _, p := range needed {
			if !atoms.Has(p) && !constant.Has(p) {
				atoms.Add(p)
				wanted = append(wanted, t.Adders[p]...)
			}
		}
	}
	want(t.Goal)
	for len(wanted) > 0 && ctx.Err() == nil {
		a := wanted[len(wanted)-1]
		wanted = wanted[:len(wanted)-1]
		if !usable.Has(a) || actions.Has(a) {
			continue
		}
		actions.Add(a)
		want(t.Actions[a].Pre)
		for _, e := range t.Actions[a].Effects {
			want(e.Pre)
			for _, p := range e.Pre {
				wanted, deleters[p] = append(wanted, deleters[p]...), nil
			}
		}
	}
	return actions, atoms
}

// contestedLocks returns the locks that the actions both use and upset.
func (t *Task) contestedLocks(actions Set) Set {
	used, upset := NewSet(t.Locks), NewSet(t.Locks)
	for a := range actions.All() {
		used.AddAll(t.Actions[a].Uses)
		upset.AddAll(t.Actions[a].Upsets)
		for _, e := range t.Actions[a].Effects {
			used.AddAll(e.Uses)
			upset.AddAll(e.Upsets)
		}
	}
	used.intersect(upset)
	return used
}

// project returns nil if ctx ends.
func (t *Task) project(ctx context.Context, actions, atoms Set) *Task {
	atom, lock := Renumber(atoms, t.Atoms, 0), Renumber(t.contestedLocks(actions), t.Locks, 0)
	small := &Task{Atoms: atom.Count, Locks: lock.Count, Init: atom.All(t.Init), Goal: atom.All(t.Goal), Metric: t.Metric}
	small.Actions = make([]Action, 0, actions.count())
	for i := range actions.All() {
		if ctx.Err() != nil {
			return nil
		}
		a := t.Actions[i]
		a.Pre, a.Add, a.Del = atom.All(a.Pre), atom.All(a.Add), atom.All(a.Del)
		a.Uses, a.Upsets, a.Watches = lock.All(a.Uses), lock.All(a.Upsets), lock.All(a.Watches)
		a.Effects = projectEffects(a.Effects, atom, lock)
		small.Actions = append(small.Actions, a)
	}
	if t.Together != nil {
		for p := range atoms.All() {
			if ctx.Err() != nil {
				return nil
			}
			partners := atom.All(slices.Collect(t.Together[p].All()))
			small.Together = append(small.Together, NewSet(small.Atoms, partners...))
		}
	}
	small.index(ctx)
	return small
}

// Numbering gives the kept items new numbers, in their old order, and the rest -1.
type Numbering struct {
	of    []int32
	Count int
}

// Renumber numbers the kept items among n, from the given number on.
func Renumber(kept Set, n, first int) Numbering {
	m := Numbering{of: slices.Repeat([]int32{-1}, n), Count: first}
	for i := range kept.All() {
		m.of[i] = int32(m.Count)
		m.Count++
	}
	return m
}

// All returns the new numbers of the items that are kept.
func (m Numbering) All(items []int32) []int32 {
	var kept []int32
	for at, i := range items {
		if m.of[i] >= 0 {
			kept = append(slices.Grow(kept, len(items)-at), m.of[i])
		}
	}
	return kept
}
