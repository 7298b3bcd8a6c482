package greedy

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// aim is what a relaxed plan should have least of.
type aim uint8

const (
	fewest   aim = iota // actions
	earliest            // end, on the timeline
	cheapest
)

// relaxation finds plans that ignore deletions.
type relaxation struct {
	*space.Relaxed
	task    *task.Task
	aim     aim
	weights []int64 // by action
	perCost float64 // the weight of a cost of 1
	work    int64

	preconditions, missing []int32 // by operator: how many it has, and how many are unreached
	spent                  []int64 // by operator: the cost of its preconditions
	costs                  []int64 // by atom
	supporters             []int32 // by atom; -1 if it holds already
	queue                  collect.Heap[int32]
	wanted                 []int32
	used                   task.Set // operators

	chosen task.Set // the actions of the last relaxed plan
}

// fineness scales weights, so that a random share of one can be added.
const fineness = 16

func newRelaxation(t *task.Task) *relaxation {
	relaxed := space.Relax(t)
	n := len(relaxed.Action)
	r := &relaxation{
		Relaxed: relaxed, task: t, weights: slices.Repeat([]int64{1}, len(t.Actions)), missing: make([]int32, n),
		spent: make([]int64, n), costs: make([]int64, relaxed.Atoms), supporters: make([]int32, relaxed.Atoms),
		used: task.NewSet(n), chosen: task.NewSet(len(t.Actions)),
	}
	for o := range int32(n) {
		r.preconditions = append(r.preconditions, int32(len(r.Pre.From(o))))
	}
	total := 1.0
	for a := range t.Actions {
		total += float64(t.Actions[a].Cost)
	}
	r.perCost = fineness * fineness * float64(len(t.Actions)) / total
	return r
}

// shuffle draws new weights, each up to a quarter above what the aim asks for. Free
// actions weigh a little, or the search would have no guide among them.
func (r *relaxation) shuffle(random *rand.Rand, aim aim) {
	r.aim = aim
	for a := range r.weights {
		r.weights[a] = fineness + random.Int64N(fineness/4+1)
		switch aim {
		case earliest:
			r.weights[a] *= r.task.Actions[a].Duration
		case cheapest:
			r.weights[a] += r.weights[a] * r.weigh(r.task.Actions[a].Cost) / fineness
		}
	}
}

func (r *relaxation) weigh(cost int64) int64 { return int64(float64(cost) * r.perCost) }

// evaluate returns the size of a relaxed plan from the state, or its weight if it is to be
// cheapest, or false if there is none. If it is to be earliest, the timeline holds the
// actions that led to the state.
func (r *relaxation) evaluate(state task.Set, line *task.Timeline) (estimate int64, solvable bool) {
	r.seed(state, line)
	for r.supporters[r.Goal] < 0 {
		if len(r.queue) == 0 {
			return 0, false
		}
		cost, p := r.queue.Pop()
		if cost > r.costs[p] {
			continue
		}
		r.work += int64(8 + len(r.Needers.From(p)))
		for _, o := range r.Needers.From(p) {
			r.satisfy(o, cost, line)
		}
	}
	return r.extract(), true
}

func (r *relaxation) seed(state task.Set, line *task.Timeline) {
	copy(r.missing, r.preconditions)
	clear(r.spent)
	for p := range r.costs {
		r.costs[p], r.supporters[p] = task.Never, -1
	}
	r.queue, r.costs[r.True] = r.queue[:0], 0
	r.queue.Push(0, r.True)
	for p := range state.All() {
		r.costs[p] = 0
		if r.aim == earliest {
			r.costs[p] = min(line.Ready[p], maxCost/fineness) * fineness
		}
		r.queue.Push(r.costs[p], p)
	}
	r.work += int64(r.Atoms+len(r.missing)) / 4
}

// maxCost keeps sums from overflowing.
const maxCost = task.Never / 2

func (r *relaxation) satisfy(o int32, cost int64, line *task.Timeline) {
	if r.aim == earliest {
		r.spent[o] = max(r.spent[o], cost)
	} else {
		r.spent[o] = min(r.spent[o]+cost, maxCost)
	}
	r.missing[o]--
	if r.missing[o] == 0 {
		r.fire(o, line)
	}
}

func (r *relaxation) fire(o int32, line *task.Timeline) {
	cost := r.spent[o]
	if a := r.Action[o]; a >= 0 {
		if r.aim == earliest {
			cost = max(cost, min(line.Free(&r.task.Actions[a]), maxCost/fineness)*fineness)
		}
		cost = min(cost+r.weights[a], maxCost)
	}
	for _, p := range r.Add.From(o) {
		if cost < r.costs[p] && (r.supporters[p] >= 0 || r.costs[p] == task.Never) {
			r.costs[p], r.supporters[p] = cost, o
			r.queue.Push(cost, p)
		}
	}
	r.work += 3
}

// extract chooses the supporters of the goals, and of their preconditions in turn.
func (r *relaxation) extract() (estimate int64) {
	clear(r.chosen)
	clear(r.used)
	r.wanted = append(r.wanted[:0], r.task.Goal...)
	for i := 0; i < len(r.wanted); i++ {
		o := r.supporters[r.wanted[i]]
		if o < 0 || r.used.Has(o) {
			continue
		}
		r.used.Add(o)
		r.wanted = append(r.wanted, r.Pre.From(o)...)
		switch a := r.Action[o]; {
		case r.chosen.Has(a):
		case r.aim == cheapest:
			estimate += r.weights[a]
		default:
			estimate++
		}
		r.chosen.Add(r.Action[o])
	}
	return estimate
}
