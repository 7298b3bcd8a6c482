package task

import "github.com/regatta-solver/regatta/internal/collect"

// Earliest returns, for each atom, a time before which it cannot hold when only
// the given atoms may hold at time 0, or Never. This is the temporal h¹.
func (t *Task) Earliest(given Set) []int64 {
	if t.HasEffects() {
		return t.withEffectsAsActions().Earliest(given)
	}
	times := make([]int64, t.Atoms)
	missing := make([]int32, len(t.Actions))
	for p := range times {
		if given.Has(int32(p)) {
			continue
		}
		times[p] = Never
		for _, a := range t.Needers[p] {
			missing[a]++
		}
	}
	var queue collect.Heap[int32]
	start := func(a *Action, at int64) {
		for _, p := range a.Add {
			if end := at + a.Duration; end < times[p] {
				times[p] = end
				queue.Push(end, p)
			}
		}
	}
	for a := range t.Actions {
		if missing[a] == 0 {
			start(&t.Actions[a], 0)
		}
	}
	for len(queue) > 0 {
		now, p := queue.Pop()
		if now > times[p] {
			continue
		}
		for _, a := range t.Needers[p] {
			missing[a]--
			if missing[a] == 0 {
				start(&t.Actions[a], now)
			}
		}
	}
	return times
}

// Latest returns the greatest of the atoms' times, or 0 if there are none.
func Latest(times []int64, atoms []int32) int64 {
	latest := int64(0)
	for _, p := range atoms {
		latest = max(latest, times[p])
	}
	return latest
}

// Bounds is times that no plan can beat.
type Bounds struct {
	Starts   []int64 // of each action
	Makespan int64
}

// SimpleBounds returns the bounds of h¹.
func (t *Task) SimpleBounds() Bounds {
	times := t.Earliest(NewSet(t.Atoms, t.Init...))
	b := Bounds{Starts: make([]int64, len(t.Actions)), Makespan: Latest(times, t.Goal)}
	for a := range t.Actions {
		b.Starts[a] = Latest(times, t.Actions[a].Pre)
	}
	return b
}
