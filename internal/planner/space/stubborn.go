package space

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Stubborn sets are given up unless they prune one action in leastPruned, over the first states.
const (
	stubbornTrial = 500
	leastPruned   = 5
)

// Stubborn prunes the actions that some cheapest sequence does not start with
// (Wehrle and Helmert, ICAPS 2014). A stubborn set has the adders of one unmet goal;
// for each member that does not apply, the adders of one false precondition; and for
// each that does, the actions that it could not be moved in front of.
type Stubborn struct {
	task     *task.Task
	deleters [][]int32

	members                  task.Set
	queue                    []int32
	added, needed, deleted   task.Set // the atoms whose adders, needers and deleters are members
	trials, offered, dropped int
}

// NewStubborn returns the pruning for a task without conditional effects.
func NewStubborn(t *task.Task) *Stubborn {
	return &Stubborn{
		task: t, deleters: t.Invert(t.Atoms, func(a *task.Action) []int32 { return a.Del }), members: task.NewSet(len(t.Actions)),
		added: task.NewSet(t.Atoms), needed: task.NewSet(t.Atoms), deleted: task.NewSet(t.Atoms),
	}
}

// Prune filters the actions that apply in a state that misses the goal.
func (s *Stubborn) Prune(applicable []int32, state task.Set) (kept []int32, work int64) {
	if s == nil || s.trials == stubbornTrial && s.dropped*leastPruned < s.offered {
		return applicable, 0
	}
	for _, set := range [...]task.Set{s.members, s.added, s.needed, s.deleted} {
		clear(set)
	}
	s.queue = s.queue[:0]
	s.enable(s.task.Goal, state)
	for i := 0; i < len(s.queue); i++ {
		a := &s.task.Actions[s.queue[i]]
		if s.enable(a.Pre, state) {
			continue
		}
		for _, p := range a.Del {
			s.include(s.needed, s.task.Needers, p)
		}
		for _, p := range a.Add {
			s.include(s.deleted, s.deleters, p)
		}
	}
	kept = slices.DeleteFunc(applicable, func(a int32) bool { return !s.members.Has(a) })
	if s.trials < stubbornTrial {
		s.trials++
		s.offered += len(applicable)
		s.dropped += len(applicable) - len(kept)
	}
	return kept, 8 * int64(len(s.queue))
}

// enable includes the adders of one of the atoms that is false, and reports whether there is one.
func (s *Stubborn) enable(atoms []int32, state task.Set) bool {
	chosen := int32(-1)
	for _, p := range atoms {
		switch {
		case state.Has(p):
		case s.added.Has(p):
			return true
		case chosen < 0:
			chosen = p
		}
	}
	if chosen >= 0 {
		s.include(s.added, s.task.Adders, chosen)
	}
	return chosen >= 0
}

func (s *Stubborn) include(done task.Set, actions [][]int32, p int32) {
	if done.Has(p) {
		return
	}
	done.Add(p)
	for _, a := range actions[p] {
		if !s.members.Has(a) {
			s.members.Add(a)
			s.queue = append(s.queue, a)
		}
	}
}
