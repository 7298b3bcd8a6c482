package shop

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/search/local"
)

// incumbent keeps the best plan, and submits it. As long as the judge finds no violation and the
// timetable's cost plus a constant, the incumbent trusts timetables, and asks only before it submits.
type incumbent struct {
	*shop
	judge *local.Judge
	table *timetable
	work  int64 // of the whole search, but for the judge's

	best, sure   rated // sure is the best that the judge has passed
	improvements int
	unsubmitted  bool
	nextSubmit   int64 // the work before which it does not submit again

	offset   int64 // the judge's cost less the timetable's
	asked    bool
	doubt    int // how often the judge must yet agree before timetables are trusted
	patience int // what a disagreement sets the doubt to
	// refusals counts the plans in a row that only the last check refused: a cumulative resource binds.
	refusals int

	told []assignment // by operation: what the judge has been given
}

type rated struct {
	*plan
	local.Score
}

type assignment struct {
	mode  int32
	start int64
}

func newIncumbent(s *shop, judge *local.Judge) *incumbent {
	r := &incumbent{
		shop: s, judge: judge, table: s.newTimetable(), patience: 1,
		best: rated{s.newPlan(), local.Worst()}, sure: rated{s.newPlan(), local.Worst()}, told: make([]assignment, len(s.operations)),
	}
	r.forget()
	return r
}

func (r *incumbent) forget() {
	for o := range r.told {
		r.told[o].mode = none
	}
}

// spent returns all the work so far.
func (r *incumbent) spent() int64 { return r.work + r.judge.Work() }

// offer fills in the timetable of a plan, and keeps the plan if it is as good as the best.
// It returns the work before which the next offer would take too much of the time.
func (r *incumbent) offer(p *plan) (next int64) {
	before := r.spent()
	r.work += r.table.fill(p)
	r.consider(p, r.rate(p, r.table, reviewWork))
	return r.spent() + offerPause*(r.spent()-before)
}

// rate returns the score of a plan. The violation of a timetable counts for more than any of the judge's.
func (r *incumbent) rate(p *plan, t *timetable, repair int64) local.Score {
	switch {
	case t.violation > 0:
		return local.Score{Violation: unjudged * float64(t.violation), Cost: t.cost + r.offset}
	case r.doubt > 0:
		return r.ask(p, t, repair)
	}
	return local.Score{Cost: t.cost + r.offset}
}

func (r *incumbent) consider(p *plan, score local.Score) {
	if r.best.Beats(score) {
		return
	}
	if score.Beats(r.best.Score) {
		r.improvements++
		r.unsubmitted = score.Violation == 0
	}
	r.best.set(p)
	r.best.Score = score
	r.work += int64(len(p.list)) / 8
}

// ask returns the judge's score of a timetable, and notes whether the two agree.
func (r *incumbent) ask(p *plan, t *timetable, repair int64) local.Score {
	set := r.judge.Set
	for _, o := range p.list {
		if now := (assignment{p.modes[o], t.starts[o]}); now != r.told[o] {
			r.Activities[o].Assign(int(now.mode), now.start, set)
			r.told[o] = now
			r.work += assignWork
		}
	}
	r.work += t.assignNeighbours(set)
	score := r.judge.RepairInRounds(repair)
	r.judge.Keep()
	offset := score.Cost - t.cost
	switch {
	case score.Violation == 0 && (offset == r.offset || !r.asked):
		r.doubt = max(0, r.doubt-1)
	case r.doubt == 0:
		r.patience = min(2*r.patience, mostPatience)
		fallthrough
	default:
		r.doubt = r.patience
	}
	r.offset, r.asked = offset, true
	return score
}

// assignNeighbours gives their values to the variables of the machines that have neighbours, and returns the work.
func (t *timetable) assignNeighbours(set func(flat.Var, int64)) (work int64) {
	for r, line := range t.lines {
		n := t.machines[r].Neighbours
		if n == nil {
			continue
		}
		for slot, setup := range n.Activities {
			t.Activities[setup].Assign(n.SetupMode(slot, slot), t.starts[n.Owners[slot]], set)
		}
		slots, before := make([]int, len(line)), n.Idle()
		for i, next := range line {
			slots[i] = int(next.slot)
			if len(n.Activities) > 0 {
				t.Activities[n.Activities[next.slot]].Assign(n.SetupMode(before, slots[i]), t.starts[next.operation]-n.Time(before, slots[i]), set)
			}
			before = slots[i]
		}
		n.Assign(slots, set)
		work += assignWork * int64(len(n.Previous))
	}
	return work
}

// submitIfDue submits a new best plan, unless submitting would then take much of the time.
func (r *incumbent) submitIfDue() {
	if r.unsubmitted && r.spent() >= r.nextSubmit {
		r.review()
	}
}

// review has the judge rate the best plan, and submits it if it is a better solution.
// If it is none, the last one that was takes its place.
func (r *incumbent) review() {
	before := r.spent()
	r.work += r.table.fill(r.best.plan)
	r.unsubmitted = false
	if r.table.violation > 0 {
		return
	}
	r.best.Score = r.ask(r.best.plan, r.table, reviewWork)
	if r.best.Violation == 0 && r.best.Beats(r.sure.Score) {
		r.work += checkWork * int64(len(r.operations))
		if r.judge.Submit() {
			r.sure.set(r.best.plan)
			r.sure.Score, r.refusals = r.best.Score, 0
		} else {
			r.best.Violation = unjudged
			r.refusals++
		}
	}
	if r.sure.Beats(r.best.Score) {
		r.best.set(r.sure.plan)
		r.best.Score = r.sure.Score
	}
	r.nextSubmit = r.spent() + submitPause*(r.spent()-before)
}

// adopt makes a solution the best plan, if it is better. The plan holds
// the operations at its starts only if it is the worse without that.
func (r *incumbent) adopt(values []int64) {
	r.judge.Load(values)
	r.forget()
	score := r.judge.Score()
	if !score.Beats(r.sure.Score) {
		return
	}
	p := r.planOf(values)
	r.work += sortWork * int64(len(p.list))
	r.sure.set(p)
	p.holds, p.prompt = nil, false
	r.work += r.table.fill(p)
	if r.table.violation == 0 && !score.Beats(r.ask(p, r.table, 0)) {
		r.sure.set(p)
	}
	r.sure.Score = score
	if score.Beats(r.best.Score) {
		r.best.set(r.sure.plan)
		r.best.Score = score
	}
	r.review()
}
