package task

import (
	"context"
	"slices"
)

// Simplifying again pays if at least one action in so many leads to a dead end.
const leastDeadEnds = 32

// withoutDeadEnds drops the actions after which h², run backward from the goal, shows
// that it cannot be reached (Alcázar and Torralba, ICAPS 2015). The task may be nil.
func (t *Task) withoutDeadEnds(ctx context.Context) *Task {
	if t == nil || t.HasEffects() {
		return t
	}
	useful := t.leadToGoal(ctx)
	if useful == nil || (len(t.Actions)-useful.count())*leastDeadEnds <= len(t.Actions) {
		return t
	}
	smaller := *t
	smaller.Actions, smaller.Together = nil, nil
	for a := range useful.All() {
		smaller.Actions = append(smaller.Actions, t.Actions[a])
	}
	return Simplify(ctx, &smaller)
}

// leadToGoal returns the actions that may be part of a plan, or nil if that is too much work.
func (t *Task) leadToGoal(ctx context.Context) Set {
	// alive has, for each atom, those that may hold with it in a state on the way to the goal.
	alive, state, partners := make([]Set, t.Atoms), NewSet(t.Atoms), NewSet(t.Atoms)
	for p := range alive {
		alive[p] = NewSet(t.Atoms)
	}
	reached, useful := NewSet(t.Atoms), NewSet(len(t.Actions))
	mark := func(p int32) bool {
		reached.Add(p)
		copy(partners, state)
		partners.intersect(t.Together[p])
		return pairUp(alive, p, partners)
	}
	state.fill()
	narrowTo(state, t.Together, t.Goal)
	for p := range int32(t.Atoms) {
		if state.Has(p) {
			mark(p)
		}
	}
	var after []int32
	for grown, work := true, 0; grown; {
		grown = false
		for i := range Until(ctx, len(t.Actions)) {
			a := &t.Actions[i]
			work += (len(state) + 4) * (2*len(a.Pre) + len(a.Add) + 2*len(a.Del))
			after = slices.DeleteFunc(append(after[:0], a.Pre...), func(p int32) bool { return slices.Contains(a.Del, p) })
			after = append(after, a.Add...)
			copy(state, reached)
			if !narrowTo(state, alive, after) {
				continue
			}
			useful.Add(i)
			state.AddAll(a.Del)
			narrowTo(state, t.Together, a.Pre)
			for _, p := range a.Del {
				grown = state.Has(p) && mark(p) || grown
			}
		}
		if work > maxPairingWork/4 || ctx.Err() != nil {
			return nil
		}
	}
	return useful
}
