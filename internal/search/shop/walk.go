package shop

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/search/local"
)

// walk anneals with the exact score of each move, and so serves every rule and cost.
type walk struct {
	*incumbent
	thermostat
	random *rand.Rand

	now, next state
	// penalty is the cost of a unit of violation. It rises while there is one, and else falls.
	penalty float64
	// surprise is about the most by which the judge has lately found a move better than its timetable is.
	surprise float64
	steps    int

	path, moved, stayed []int32
	marks, machineMarks []int // those that equal mark are marked
	mark                int

	held      bool // the move has added a hold
	irregular bool // more than critical paths bears on the score
	jobRate   float64
}

// state is a plan with what follows from it.
type state struct {
	*plan
	table *timetable
	// judged is the last score of a timetable without violation, less the timetable's cost.
	judged local.Score
}

func newWalk(r *incumbent, random *rand.Rand) *walk {
	w := &walk{
		incumbent: r, random: random, penalty: 1, jobRate: jobRate,
		now: state{plan: r.newPlan(), table: r.newTimetable()}, next: state{plan: r.newPlan(), table: r.newTimetable()},
		marks: make([]int, len(r.operations)), machineMarks: make([]int, len(r.machines)),
	}
	w.irregular = r.early || len(r.Budgets) > 0 ||
		slices.ContainsFunc(r.machines, func(m machine) bool { return m.Neighbours != nil && m.Neighbours.Costs != nil })
	for _, op := range r.operations {
		w.irregular = w.irregular || slices.ContainsFunc(op.modes, func(m mode) bool { return m.Cost != op.modes[0].Cost })
		if len(op.loose) > 0 {
			w.jobRate = laggedJobRate
		}
	}
	return w
}

func (w *walk) begin(from *plan) {
	w.now.set(from)
	w.now.judged = local.Score{Cost: w.offset}
	w.refresh()
}

func (w *walk) end() {}

func (w *walk) effort() int { return placeWork * len(w.order) * len(w.order) / 8 }

// refresh sorts the present list by time, so that near places are near times, and rates it anew.
func (w *walk) refresh() {
	w.work += w.now.table.fill(w.now.plan) + sortWork*int64(len(w.now.list))
	w.sort(w.now.plan, w.now.table.starts)
	w.work += w.now.table.fill(w.now.plan)
	w.rateState(&w.now)
}

// rateState has the incumbent rate a state, and keep it if it is the best.
func (w *walk) rateState(s *state) {
	score := w.rate(s.plan, s.table, repairWork)
	w.consider(s.plan, score)
	if s.table.violation == 0 {
		s.judged = local.Score{Violation: score.Violation, Cost: score.Cost - s.table.cost}
	}
}

// growth returns how much worse the next state is, by its timetable and by the judge.
func (w *walk) growth() (own, judged float64) {
	a, b := &w.now, &w.next
	own = float64(b.table.cost-a.table.cost) + w.penalty*float64(b.table.violation-a.table.violation)
	return own, float64(b.judged.Cost-a.judged.Cost) + w.penalty*(b.judged.Violation-a.judged.Violation)
}

func (w *walk) step(heat float64) {
	w.aim(walkCold, walkHot, heat)
	w.steps++
	if w.steps%refreshSteps == 0 {
		w.adjustPenalty()
		w.refresh()
	}
	w.next.set(w.now.plan)
	w.work += moveWork
	if !w.move() {
		return
	}
	w.work += w.next.table.fill(w.next.plan)
	w.next.judged = w.now.judged
	threshold := w.threshold(w.random)
	own, judged := w.growth()
	hope := w.surprise + w.penalty*w.now.judged.Violation
	if own <= threshold+hope || w.next.table.violation == 0 && w.best.Violation > 0 {
		w.rateState(&w.next)
		own, judged = w.growth()
		w.surprise = max(w.surprise*surpriseDecay, math.Abs(float64(w.next.judged.Cost-w.now.judged.Cost)))
	}
	// A hold that changes nothing would only be in the way of later moves.
	taken := own+judged <= threshold && (own+judged != 0 || !w.held)
	w.note(own+judged, taken)
	if taken {
		w.now, w.next = w.next, w.now
	}
}

func (w *walk) adjustPenalty() {
	if w.now.table.violation == 0 && w.now.judged.Violation == 0 {
		w.penalty = max(w.penalty/penaltyStep, leastPenalty)
	} else {
		w.penalty = min(w.penalty*penaltyStep, mostPenalty)
	}
}
