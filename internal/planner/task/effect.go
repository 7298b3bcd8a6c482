package task

import "slices"

// Effect is a conditional effect. It happens if Pre holds when its action starts, and
// only then takes its locks. The locks of its condition are the action's own.
type Effect struct {
	Pre, Add, Del []int32
	Uses, Upsets  []int32
}

// HasEffects reports whether some action has conditional effects.
func (t *Task) HasEffects() bool {
	for i := range t.Actions {
		if len(t.Actions[i].Effects) > 0 {
			return true
		}
	}
	return false
}

// fired appends the conditional effects whose conditions hold.
func (a *Action) fired(list []*Effect, hold func(atoms []int32) bool) []*Effect {
	for i := range a.Effects {
		if hold(a.Effects[i].Pre) {
			list = append(list, &a.Effects[i])
		}
	}
	return list
}

// applyPossible is Apply for a set of atoms that may hold. It returns those that may be added.
func (a *Action) applyPossible(state Set) []int32 {
	added := slices.Clip(a.Add)
	for _, e := range a.fired(nil, state.HasAll) {
		added = append(added, e.Add...)
	}
	state.change(a.Del, added)
	return added
}

func (a *Action) mayAdd() []int32 {
	return a.withEffects(a.Add, func(e *Effect) []int32 { return e.Add })
}

func (a *Action) mayDelete() []int32 {
	return a.withEffects(a.Del, func(e *Effect) []int32 { return e.Del })
}

// MayUpset returns the locks that the action or its conditional effects upset.
func (a *Action) MayUpset() []int32 {
	return a.withEffects(a.Upsets, func(e *Effect) []int32 { return e.Upsets })
}

// withEffects joins one of the action's lists with the same list of each conditional effect.
func (a *Action) withEffects(own []int32, list func(*Effect) []int32) []int32 {
	if len(a.Effects) == 0 {
		return own
	}
	lists := [][]int32{own}
	for i := range a.Effects {
		lists = append(lists, list(&a.Effects[i]))
	}
	return Union(lists...)
}

// withEffectsAsActions returns a task that has the same plans if nothing is ever deleted.
func (t *Task) withEffectsAsActions() *Task {
	flat := &Task{Atoms: t.Atoms}
	for i := range t.Actions {
		a := &t.Actions[i]
		flat.Actions = append(flat.Actions, Action{Pre: a.Pre, Add: a.Add, Duration: a.Duration})
		for _, e := range a.Effects {
			flat.Actions = append(flat.Actions, Action{Pre: Union(a.Pre, e.Pre), Add: e.Add, Duration: a.Duration})
		}
	}
	flat.Needers = flat.Invert(t.Atoms, func(a *Action) []int32 { return a.Pre })
	return flat
}

// projectEffects renumbers the effects, and drops those of which nothing is left.
func projectEffects(effects []Effect, atom, lock Numbering) []Effect {
	var kept []Effect
	for _, e := range effects {
		e = Effect{atom.All(e.Pre), atom.All(e.Add), atom.All(e.Del), lock.All(e.Uses), lock.All(e.Upsets)}
		if len(e.Add)+len(e.Del)+len(e.Uses)+len(e.Upsets) > 0 {
			kept = append(kept, e)
		}
	}
	return kept
}
