package project

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/search/local"
)

// annealer is simulated annealing on one order. Its moves sweep from the front to the back, so
// the timelines of what lies before a move grow a little at a time, and only the rest is generated.
type annealer struct {
	*search
	current, candidate *genome
	// elite is the best of this search's own, in the form that it was found in.
	elite   *genome
	delayed *schedule
	spare   []int32
	moved   []bool // by activity; all false between moves

	rule    int       // the next dispatch rule
	efforts []float64 // by activity, for those rules

	prefix []timeline
	at     int // how many activities the prefix holds

	temperature, penalty float64
	step, steps          int // of the round
	running              bool
}

// genome is an order, what goes with it, and its schedule before any delay.
type genome struct {
	*schedule
	list   []int32
	waits  []int64
	free   []bool
	energy float64
}

func (s *search) newGenome() *genome {
	n := len(s.activities)
	return &genome{schedule: s.newSchedule(), list: slices.Clone(s.listed), waits: slices.Repeat([]int64{never}, n), free: make([]bool, n)}
}

func (g *genome) become(other *genome) {
	g.schedule.become(other.schedule)
	copy(g.list, other.list)
	copy(g.waits, other.waits)
	copy(g.free, other.free)
	g.energy = other.energy
}

func newAnnealer(s *search) *annealer {
	return &annealer{search: s, steps: firstSteps * max(len(s.listed), leastActivities), penalty: 1}
}

func (a *annealer) forget() {
	if a.elite != nil {
		a.generate(a.elite, local.Worst())
		a.generate(a.current, local.Worst())
		a.rewind()
	}
}

func (a *annealer) run(work int64) {
	if a.elite == nil {
		a.prepare()
	}
	end := a.spent() + work
	for a.rule < dispatchRules {
		if a.spent() > end {
			return
		}
		a.dispatch()
	}
	if !a.running {
		a.restart()
	}
	for a.spent() <= end && a.running {
		a.advance(a.random.IntN(2 * sweepStride))
		for k := 0; a.coarse() && k < mostJoined && len(a.activities[a.current.list[a.at]].before) > 0; k++ {
			a.advance(1)
		}
		a.try()
		a.step++
		if a.step%len(a.listed) == 0 {
			a.adjustPenalty()
		}
		if a.step >= a.steps {
			a.running, a.barren, a.steps = false, a.barren+1, min(int(float64(a.steps)*stepGrowth), mostSteps*len(a.listed))
		}
	}
}

// coarse reports whether the round is in its first part, in which whole jobs move.
func (a *annealer) coarse() bool { return float64(a.step) < coarsePart*float64(a.steps) }

// restart begins a round from the best schedule.
func (a *annealer) restart() {
	g := a.current
	g.become(a.elite)
	if a.best.Beats(a.elite.Score) {
		g.schedule.become(a.best)
		clear(g.free)
		copy(a.keys, g.starts)
		a.sort(g.list)
		for i := range g.waits {
			g.waits[i] = never
		}
		a.generate(g, local.Worst())
	}
	a.step, a.running = 0, true
	a.rewind()
}

func (a *annealer) rewind() {
	for i, line := range a.prefix {
		a.work += line.become(a.empty[i])
	}
	a.at = 0
}

// advance adds activities to the prefix, and starts a new sweep at the end.
func (a *annealer) advance(count int) {
	g := a.current
	if a.at+count >= len(g.list) {
		a.rewind()
		return
	}
	book := func(i int32) { a.book(a.prefix, a.modeOf(g.schedule, i), g.starts[i]) }
	for _, i := range g.list[a.at : a.at+count] {
		a.eachSetup(a.modeOf(g.schedule, i), book)
		book(i)
	}
	a.at += count
}

// load begins a pass over a genome, of which the prefix holds the first activities, if any stay.
func (a *annealer) load(g *genome, keep int) {
	copy(a.waits, g.waits)
	copy(a.free, g.free)
	a.energy = g.energy
	lines := a.prefix
	if keep == 0 {
		lines = a.empty
	}
	a.begin(g.schedule, lines, g.list[:keep])
}

// generate makes and scores the whole schedule of a genome.
func (a *annealer) generate(g *genome, rival local.Score) {
	a.load(g, 0)
	a.extend(g.list)
	a.conclude(g, rival)
}

func (a *annealer) conclude(g *genome, rival local.Score) {
	a.finish(g.list)
	shown := g.schedule
	if a.early {
		clear(a.free)
		a.delayed.become(shown)
		a.spare = append(a.spare[:0], g.list...)
		if a.delay(a.delayed, a.spare) {
			shown = a.delayed
		}
	}
	a.evaluate(shown, rival)
	g.Score = shown.Score
}

// changes reports whether the pass has so far placed an activity otherwise than a schedule has it.
func (a *annealer) changes(old *schedule, keep int) bool {
	return a.kept < keep || slices.ContainsFunc(a.order[keep:], func(i int32) bool {
		return a.s.starts[i] != old.starts[i] || a.s.modes[i] != old.modes[i]
	})
}

// extendWhileHopeful places the rest of an order. It gives up, and reports false, once the cost has risen
// by more than the room, and by more than the remaining activities are likely to make up for.
func (a *annealer) extendWhileHopeful(g, old *genome, from, to int, room float64) bool {
	if a.early || a.judging || old.Violation > 0 || len(a.loose) > 0 {
		a.extend(g.list[to:])
		return true
	}
	var rise, squares, seen float64
	for ; to < len(g.list); to = min(to+lookEvery, len(g.list)) {
		for _, i := range a.order[from:] {
			if cost := a.activities[i].Cost; cost != nil {
				change := float64(cost(int(g.modes[i]), g.starts[i]) - cost(int(old.modes[i]), old.starts[i]))
				rise, squares, seen = rise+change, squares+change*change, seen+1
			}
		}
		from = len(a.order)
		left := float64(len(a.charged)*(len(g.list)-from)) / float64(len(g.list))
		if seen >= leastSeen && rise-room > hope*math.Sqrt(left*squares/seen) {
			a.abandon()
			return false
		}
		a.extend(g.list[to:min(to+lookEvery, len(g.list))])
	}
	return true
}

// try makes a move, and keeps it by the rule of Metropolis.
func (a *annealer) try() {
	old, g := a.current, a.candidate
	g.become(old)
	a.work += int64(len(g.list) / 4)
	keep, end := a.move(g)
	a.load(g, keep)
	a.extend(g.list[keep:end])
	if !a.changes(old.schedule, keep) && len(a.order) == end && len(a.raised) == 0 {
		copy(g.list, a.order)
		a.accept(keep)
		return
	}
	room := a.temperature * a.random.ExpFloat64()
	if !a.extendWhileHopeful(g, old, keep, end, room) {
		a.cool(false)
		return
	}
	stayed := a.kept
	a.conclude(g, local.Score{Violation: old.Violation, Cost: old.Cost + int64(min(room, -float64(never)))})
	rise := float64(g.Cost-old.Cost) + a.penalty*(g.Violation-old.Violation)
	if rise > 0 {
		a.cool(rise <= room)
	}
	if rise <= room {
		a.accept(stayed)
	}
}

// cool makes the temperature follow the part of the uphill moves that should be kept, which falls during the round.
func (a *annealer) cool(kept bool) {
	a.temperature *= 1 + cooling
	if kept {
		done := float64(a.step) / float64(a.steps)
		wanted := firstUphill * math.Pow(lastUphill/firstUphill, (done-coarsePart)/(1-coarsePart))
		if a.coarse() {
			wanted = firstCoarse * math.Pow(lastCoarse/firstCoarse, done/coarsePart)
		}
		a.temperature *= math.Exp(-cooling / wanted)
	}
}

// accept makes the candidate current. So many of its first activities are as they were.
func (a *annealer) accept(stayed int) {
	a.current, a.candidate = a.candidate, a.current
	if a.current.Beats(a.elite.Score) {
		a.elite.become(a.current)
	}
	if at := a.at; stayed < at {
		a.rewind()
		a.advance(at)
	}
}

// adjustPenalty makes a violation dearer while there is one, and cheaper while there is none.
func (a *annealer) adjustPenalty() {
	if a.current.Violation == 0 {
		a.penalty = max(a.penalty/penaltyFall, 1)
		return
	}
	a.penalty = min(a.penalty*penaltyRise, mostPenalty)
}
