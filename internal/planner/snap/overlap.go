package snap

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// sequential is the problem without time: a task whose actions are the snaps. Its
// atom a says that action a is running; the atoms that something needs follow those.
//
// Every plan is such a sequence. Snaps that happen together do not depend on each
// other, so they may be put in order: ends, then plain actions, then starts.
type sequential struct {
	task.Task
	actions int32
}

func (s *sequential) start(a int32) *task.Action { return &s.Actions[2*a] }

func (s *sequential) end(a int32) *task.Action { return &s.Actions[2*a+1] }

// maxBroken limits the pairs of a start and an invariant that it breaks, which
// only sharpen the result.
const maxBroken = 1 << 22

// sequential returns nil if the task would be too large for its pairs to be found.
func (p *Problem) sequential(ctx context.Context) *sequential {
	if len(p.Actions) > task.MaxPairedAtoms {
		return nil
	}
	needed := task.NewSet(p.Atoms, p.Goal...)
	for i := range task.Until(ctx, len(p.Actions)) {
		needed.AddAll(p.Actions[i].Conditions())
	}
	s, number := &sequential{actions: int32(len(p.Actions))}, task.Renumber(needed, p.Atoms, len(p.Actions))
	s.Atoms = number.Count
	s.Init, s.Goal = number.All(p.Init), number.All(p.Goal)
	starts, holders := p.startConditions(ctx), p.invert(ctx, func(a *Action) []int32 { return a.Invariant })
	broken := 0
	for i := range task.Until(ctx, len(p.Actions)) {
		a := &p.Actions[i]
		start := task.Action{Pre: number.All(starts[i]), Add: number.All(a.Start.Add), Del: number.All(a.Start.Del)}
		end := task.Action{Pre: append(number.All(a.End.Pre), i), Add: number.All(a.End.Add), Del: append(number.All(a.End.Del), i)}
		if !a.IsPlain() {
			start.Add = append(start.Add, i)
		}
		for _, atom := range a.Start.Del {
			if broken < maxBroken {
				start.Del = append(start.Del, holders[atom]...)
				broken += len(holders[atom])
			}
		}
		s.Actions = append(s.Actions, start, end)
	}
	return s
}

// findPairs sets Together, and returns the actions that may overlap themselves. It
// takes an end to leave its action idle until that is seen to be wrong. It reports
// false if that is too much work, or ctx ends.
func (s *sequential) findPairs(ctx context.Context) (repeated task.Set, ok bool) {
	repeated = task.NewSet(s.Atoms)
	pairs := s.NewPairs()
	for grown := true; grown; {
		if pairs == nil || !pairs.Close(ctx) {
			return nil, false
		}
		s.Together, grown = pairs.Together, false
		for a := range s.actions {
			if !repeated.Has(a) && s.MayHold(append([]int32{a}, s.start(a).Pre...)) {
				repeated.Add(a)
				s.end(a).Del, grown = without(s.end(a).Del, a), true
			}
		}
	}
	return repeated, true
}

// overlaps has, for each action, the actions that may be running when it starts.
type overlaps []task.Set

func (s *sequential) overlaps(ctx context.Context, repeated task.Set) overlaps {
	running := make(overlaps, s.actions)
	for a := range task.Until(ctx, len(running)) {
		running[a] = s.After(s.start(a))[:(s.actions+63)/64]
		if !repeated.Has(a) {
			running[a].Remove(a)
		}
	}
	return running
}

// startsDuring returns those of the actions that may start while one of the others runs.
func (o overlaps) startsDuring(actions, others []int32) []int32 {
	group := task.NewSet(len(o), others...)
	return slices.DeleteFunc(slices.Clone(actions), func(a int32) bool { return !o[a].Meets(group) })
}

// overlapping returns those of the actions that may overlap one of the others.
func (o overlaps) overlapping(actions, others []int32) []int32 {
	if len(actions) == 0 || len(others) == 0 {
		return nil
	}
	running := task.NewSet(len(o))
	for _, b := range others {
		running.Unite(o[b])
	}
	earlier := slices.DeleteFunc(slices.Clone(actions), func(a int32) bool { return !running.Has(a) })
	return task.Union(earlier, o.startsDuring(actions, others))
}
