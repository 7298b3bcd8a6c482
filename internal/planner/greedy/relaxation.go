package greedy

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// relaxation finds plans that ignore deletions.
type relaxation struct {
	task *task.Task
	// timed prefers the actions that end first on the timeline, rather than the fewest.
	timed   bool
	weights []int64 // by action
	work    int64

	preconditions, missing []int32 // by action: how many it has, and how many are unreached
	spent                  []int64 // by action: the cost of its preconditions
	costs                  []int64 // by atom
	supporters             []int32 // by atom; -1 if it holds already
	queue                  collect.Heap[int32]
	goals                  task.Set
	wanted                 []int32

	// The results of the last evaluation.
	chosen     task.Set // the actions of the relaxed plan
	applicable []int32
}

func newRelaxation(t *task.Task) *relaxation {
	n := len(t.Actions)
	r := &relaxation{
		task: t, weights: slices.Repeat([]int64{1}, n), preconditions: make([]int32, n), missing: make([]int32, n),
		spent: make([]int64, n), costs: make([]int64, t.Atoms), supporters: make([]int32, t.Atoms),
		goals: task.NewSet(t.Atoms, t.Goal...), chosen: task.NewSet(n),
	}
	for a := range t.Actions {
		r.preconditions[a] = int32(len(t.Actions[a].Pre))
	}
	return r
}

// fineness scales weights, so that a random share of one can be added.
const fineness = 16

// shuffle draws new weights, each up to a quarter above the action's duration or, untimed, above 1.
func (r *relaxation) shuffle(random *rand.Rand, timed bool) {
	r.timed = timed
	for a := range r.weights {
		r.weights[a] = fineness + random.Int64N(fineness/4+1)
		if timed {
			r.weights[a] *= r.task.Actions[a].Duration
		}
	}
}

// evaluate returns the size of a relaxed plan from the state, or false if there is
// none. If timed, the timeline holds the actions that led to the state.
func (r *relaxation) evaluate(state task.Set, line *task.Timeline) (size int64, solvable bool) {
	r.seed(state, line)
	for unreached := len(r.task.Goal); unreached > 0; {
		if len(r.queue) == 0 {
			return 0, false
		}
		cost, p := r.queue.Pop()
		if cost > r.costs[p] {
			continue
		}
		if r.goals.Has(p) {
			unreached--
		}
		r.work += int64(8 + len(r.task.Needers[p]))
		for _, a := range r.task.Needers[p] {
			r.satisfy(a, cost, line)
		}
	}
	return r.extract(), true
}

func (r *relaxation) seed(state task.Set, line *task.Timeline) {
	t := r.task
	copy(r.missing, r.preconditions)
	clear(r.spent)
	r.queue, r.applicable = r.queue[:0], r.applicable[:0]
	for p := range r.costs {
		r.costs[p], r.supporters[p] = task.Never, -1
	}
	for p := range state.All() {
		r.costs[p] = 0
		if r.timed {
			r.costs[p] = min(line.Ready[p], maxCost/fineness) * fineness
		}
		r.queue.Push(r.costs[p], p)
	}
	for a := range int32(len(t.Actions)) {
		if state.HasAll(t.Actions[a].Pre) {
			r.applicable = append(r.applicable, a)
		}
		if r.preconditions[a] == 0 {
			r.fire(a, line)
		}
	}
	r.work += int64(t.Atoms + len(t.Actions))
}

// maxCost keeps sums from overflowing.
const maxCost = task.Never / 2

func (r *relaxation) satisfy(a int32, cost int64, line *task.Timeline) {
	if r.timed {
		r.spent[a] = max(r.spent[a], cost)
	} else {
		r.spent[a] = min(r.spent[a]+cost, maxCost)
	}
	r.missing[a]--
	if r.missing[a] == 0 {
		r.fire(a, line)
	}
}

func (r *relaxation) fire(a int32, line *task.Timeline) {
	action, start := &r.task.Actions[a], r.spent[a]
	if r.timed {
		start = max(start, min(line.Free(action), maxCost/fineness)*fineness)
	}
	cost := min(start+r.weights[a], maxCost)
	for _, p := range action.Add {
		holds := r.supporters[p] < 0 && r.costs[p] < task.Never
		if cost < r.costs[p] && !holds {
			r.costs[p], r.supporters[p] = cost, a
			r.queue.Push(cost, p)
		}
	}
	r.work += 3
}

// extract chooses the supporters of the goals, and of their preconditions in turn.
func (r *relaxation) extract() (size int64) {
	clear(r.chosen)
	r.wanted = append(r.wanted[:0], r.task.Goal...)
	for i := 0; i < len(r.wanted); i++ {
		if a := r.supporters[r.wanted[i]]; a >= 0 && !r.chosen.Has(a) {
			r.chosen.Add(a)
			r.wanted = append(r.wanted, r.task.Actions[a].Pre...)
			size++
		}
	}
	return size
}
