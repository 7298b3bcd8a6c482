package snap

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// maxRefutingWork limits the states that Refute lists, times the problem's size. That takes some milliseconds.
const maxRefutingWork = 1 << 18

// untimed is the states of a problem without time. A state has the atoms, then the actions of
// which one occurrence or more is running, or the timed literals that are past.
//
// The snaps of one moment can be put in order: ends, plain actions, and then starts. While an
// invariant is false, the next can be an end that needed it or, among the starts, one that adds it.
type untimed struct {
	*Problem
	starting int32 // the last item of a state: that a start has left an invariant false
	seen     map[string]bool
	stack    []task.Set
}

// Refute reports whether no order of starts and ends reaches the goal, whatever the durations. It gives up on all but small problems.
func (p *Problem) Refute() bool {
	size := p.Atoms + len(p.Actions)
	u := &untimed{Problem: p, starting: int32(size), seen: map[string]bool{}}
	u.add(task.NewSet(size+1, p.Init...))
	for len(u.stack) > 0 {
		state := u.stack[len(u.stack)-1]
		u.stack = u.stack[:len(u.stack)-1]
		u.expand(state)
		if u.isFull() || u.isGoal(state) {
			return false
		}
	}
	return true
}

func (u *untimed) add(state task.Set) {
	if key := fmt.Sprint(state); !u.seen[key] {
		u.seen[key], u.stack = true, append(u.stack, state)
	}
}

func (u *untimed) isFull() bool { return len(u.seen)*int(u.starting) > maxRefutingWork }

func (u *untimed) mark(action int) int32 { return int32(u.Atoms + action) }

func (u *untimed) isGoal(state task.Set) bool {
	for i := range u.Actions {
		if state.Has(u.mark(i)) != u.Actions[i].IsTimed() {
			return false
		}
	}
	return state.HasAll(u.Goal)
}

// invariants returns those of the running actions.
// invariants returns those of the running actions, sorted.
func (u *untimed) invariants(state task.Set) (atoms []int32) {
	for i := range u.Actions {
		if state.Has(u.mark(i)) {
			atoms = append(atoms, u.Actions[i].Invariant...)
		}
	}
	return task.Union(atoms)
}

func (u *untimed) expand(state task.Set) {
	held := u.invariants(state)
	missing, isStarting := slices.DeleteFunc(slices.Clone(held), state.Has), state.Has(u.starting)
	after := func(s *Snap) task.Set {
		next := slices.Clone(state)
		(&task.Action{Add: s.Add, Del: s.Del}).Apply(next)
		next.Remove(u.starting)
		return next
	}
	timedAreDue := true // no earlier timed literals are still to come
	for i := 0; i < len(u.Actions) && !u.isFull(); i++ {
		a, isMarked := &u.Actions[i], state.Has(u.mark(i))
		mayStart := len(missing) == 0 || isStarting && task.Meet(a.Start.Add, missing)
		if a.IsTimed() {
			mayStart, timedAreDue = mayStart && timedAreDue && !isMarked, timedAreDue && isMarked
		}
		if mayStart && state.HasAll(a.Start.Pre) && !task.Meet(a.Start.Del, held) {
			next := after(&a.Start)
			if !a.IsPlain() || a.IsTimed() {
				next.Add(u.mark(i))
			}
			if !next.HasAll(held) || !next.HasAll(a.Invariant) {
				next.Add(u.starting)
			}
			u.add(next)
		}
		mayEnd := isMarked && !a.IsTimed() && !isStarting && (len(missing) == 0 || task.Meet(a.Invariant, missing))
		if mayEnd && state.HasAll(a.End.Pre) {
			last := after(&a.End)
			last.Remove(u.mark(i))
			u.add(after(&a.End))
			u.add(last)
		}
	}
}
