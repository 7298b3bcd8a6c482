package astar

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// maxSteps is the most steps from one state with which the search over steps goes on.
// With conditional effects it tries harder, since no other search proves the makespan.
const maxSteps, maxStepsWithEffects = 1 << 12, 1 << 16

// charges returns a cost for each action, whose sum over a plan is at most its value.
// Without a cost metric, those that consume an atom of one mutex group cost their
// duration: no two of them can overlap. The rest are free.
func charges(t *task.Task) []int64 {
	costs := make([]int64, len(t.Actions))
	if t.Metric == task.TotalCost {
		for a := range costs {
			costs[a] = t.Actions[a].Cost
		}
		return costs
	}
	consumers := t.Invert(t.Atoms, space.Consumed)
	var longest []int32
	most := int64(0)
	for _, group := range space.MutexGroups(t) {
		var actions []int32
		total := int64(0)
		for _, p := range group {
			actions = append(actions, consumers[p]...)
		}
		for _, a := range actions {
			total += t.Actions[a].Duration
		}
		if total > most {
			longest, most = actions, total
		}
	}
	for _, a := range longest {
		costs[a] = t.Actions[a].Duration
	}
	return costs
}

// IsSequential reports whether the makespan of a task is known to be the sum of its plan's durations.
func IsSequential(t *task.Task) bool { return !slices.Contains(charges(t), 0) }

// visitor sees a move and the state that it leads to. It must not keep the slices.
type visitor func(next task.Set, actions []int32, cost int64)

// moves makes the successors of states.
type moves struct {
	task       *task.Task
	costs      []int64
	meter      *search.Meter
	successors *space.Successors
	stubborn   *space.Stubborn // nil if there are conditional effects

	parallel     bool // moves are steps
	tooMany      bool // of those, so some were left out
	count, limit int  // of steps from one state

	applicable, step []int32
	locks            []task.Action // by action that applies: with those of its effects that happen
	levels           []level       // by the size of the step so far
}

type level struct {
	state      task.Set
	candidates []int32
}

func newMoves(t *task.Task, costs []int64, meter *search.Meter) *moves {
	m := &moves{task: t, costs: costs, meter: meter, successors: space.NewSuccessors(t.Atoms, t.Actions), locks: t.Actions, limit: maxSteps}
	if t.HasEffects() {
		m.locks, m.limit = slices.Clone(t.Actions), maxStepsWithEffects
	} else {
		m.stubborn = space.NewStubborn(t)
	}
	return m
}

func (m *moves) each(state task.Set, visit visitor) {
	var work int64
	m.applicable, work = m.successors.Applicable(m.applicable, state)
	m.meter.Charge(work)
	if m.parallel {
		m.noteLocks(state)
		m.count = 0
		m.extend(state, m.applicable, visit)
		return
	}
	m.applicable, work = m.stubborn.Prune(m.applicable, state)
	m.meter.Charge(work)
	next := m.level(0).state
	for i, a := range m.applicable {
		copy(next, state)
		m.task.Actions[a].Apply(next)
		visit(next, m.applicable[i:i+1], m.costs[a])
	}
}

func (m *moves) level(depth int) *level {
	if depth == len(m.levels) {
		m.levels = append(m.levels, level{state: task.NewSet(m.task.Atoms)})
	}
	return &m.levels[depth]
}

func (m *moves) noteLocks(state task.Set) {
	for _, i := range m.applicable {
		a, locks := &m.task.Actions[i], &m.locks[i]
		if len(a.Effects) == 0 {
			continue
		}
		locks.Uses, locks.Upsets = a.Uses, a.Upsets
		for _, e := range a.Effects {
			if state.HasAll(e.Pre) {
				locks.Uses, locks.Upsets = task.Union(locks.Uses, e.Uses), task.Union(locks.Upsets, e.Upsets)
			}
		}
	}
}

// extend visits each step that has the actions so far, which lead to the state, and
// one or more of the candidates.
func (m *moves) extend(state task.Set, candidates []int32, visit visitor) {
	depth := len(m.step)
	for i, a := range candidates {
		m.count++
		m.tooMany = m.tooMany || m.count > m.limit || 1<<depth > m.limit // each part of a step is a step
		if m.tooMany {
			return
		}
		l := m.level(depth)
		copy(l.state, state)
		m.task.Actions[a].Apply(l.state)
		if slices.Equal(l.state, state) {
			continue
		}
		l.candidates = l.candidates[:0]
		for _, b := range candidates[i+1:] {
			if !m.locks[a].Interferes(&m.locks[b]) {
				l.candidates = append(l.candidates, b)
			}
		}
		m.meter.Charge(2 * int64(len(candidates)-i))
		m.step = append(m.step, a)
		visit(l.state, m.step, 1)
		m.extend(l.state, l.candidates, visit)
		m.step = m.step[:depth]
	}
}
