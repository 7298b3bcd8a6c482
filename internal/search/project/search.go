package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

type search struct {
	*generator
	trust
	genetic  *genetic
	annealer *annealer

	best *schedule // as far as is known
	// offered is the best that the judge has accepted, or that came from the board.
	offered   local.Score
	nextOffer int64 // the work before which no record is offered
	// barren counts the populations and the rounds of annealing since the last record.
	barren   int
	optional bool
}

func newSearch(p *project, judge *local.Judge, env *strategy.Env) *search {
	s := &search{generator: newGenerator(p, env.Rand), optional: env.Optional, trust: trust{judge: judge}, best: p.newSchedule(), offered: local.Worst()}
	s.best.Score = local.Worst()
	s.genetic, s.annealer = newGenetic(s), newAnnealer(s)
	return s
}

func (s *search) spent() int64 { return s.work + s.judge.Work() }

func (s *search) Search(work int64) int64 {
	begun := s.spent()
	if s.best.Score == local.Worst() {
		s.construct()
	}
	for s.spent()-begun < work && !s.rests() {
		barren := s.barren
		if s.anneals() {
			s.annealer.run(work / 4)
		} else {
			s.genetic.run(work / 4)
		}
		if s.barren > barren && s.judging && s.best.Violation > 0 {
			s.reweigh()
		}
		if s.spent() >= s.nextOffer || s.rests() {
			s.offer()
		}
	}
	return s.spent() - begun
}

// rests reports whether the search has nothing to do, is stuck or, unasked, has long failed to satisfy the judge.
func (s *search) rests() bool {
	if s.optional && s.judging && s.offered == local.Worst() && s.spent() > vainWork*int64(len(s.listed)) {
		return true
	}
	return !s.optimises && s.offered.Violation == 0 || s.barren > leastPatience+len(s.listed)/activitiesPerPatience
}

// anneals reports whether the cost lies on many times or on an order. Otherwise the two searches take turns
// once one is stuck with no solution, or with rules that only the judge knows.
func (s *search) anneals() bool {
	if s.early || s.setupTasks || s.lateOnes(s.best) > 1 {
		return true
	}
	return (s.best.Violation > 0 || s.judging || s.best.slots != nil) && s.barren%2 == 1
}

// construct makes a first schedule: the cheapest modes that the budgets allow, and the most urgent activity first.
func (s *search) construct() {
	first, order := s.newSchedule(), slices.Clone(s.listed)
	for _, a := range s.flexible {
		s.free[a] = true
	}
	s.pickModes(first, 0)
	s.findLatestStarts(first)
	s.sort(order)
	s.forward(first, order)
	s.evaluate(first, local.Worst())
	s.offer()
}

// findLatestStarts sets the keys to those that due dates, deadlines and lags allow, were there no resources.
func (s *search) findLatestStarts(modes *schedule) {
	for _, i := range slices.Backward(s.listed) {
		a, m := &s.activities[i], s.modeOf(modes, i)
		latest := min(m.last, s.horizon-m.length)
		if a.Cost != nil {
			latest = min(latest, m.Due)
		}
		for _, c := range a.after {
			latest = min(latest, s.keys[c.other]-c.least-int64(c.fromEnd)*m.length)
		}
		for _, l := range a.outOf {
			if l.ordered {
				latest = min(latest, s.keys[l.To]-l.Out[modes.modes[i]]-l.In[modes.modes[l.To]])
			}
		}
		s.keys[i] = latest
	}
}

func (s *search) Adopt(values []int64) {
	if !s.optimises {
		s.offered = local.Score{}
		return
	}
	found := local.Score{Cost: values[s.costVariable]}
	if !found.Beats(s.offered) {
		return
	}
	s.offered = found
	s.judge.Load(values)
	if !found.Beats(s.best.Score) {
		return
	}
	for i, a := range s.activities {
		s.setMode(s.best, int32(i), a.ModeIn(values))
		s.best.starts[i] = values[a.Start]
	}
	s.best.Score, s.barren = found, 0
	s.genetic.adopt(s.best)
}
