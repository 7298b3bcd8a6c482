package shop

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// annealer improves plans, and offers them to the incumbent.
type annealer interface {
	begin(from *plan)
	// step does a little work at a heat from 0 to 1.
	step(heat float64)
	// effort is about the work of trying one move for each thing that can move.
	effort() int
	// end offers what it has held back.
	end()
}

// method is an annealer with its part of the work.
type method struct {
	annealer
	// credit falls with each run that finds no better plan.
	credit float64
}

// search is the proposer. It cannot know how much time it has, so it anneals
// again and again from the best plan, each round for longer than the last.
type search struct {
	*incumbent
	random *rand.Rand
	stop   *atomic.Bool

	rules     []rule // those not yet followed
	urgencies []urgency
	methods   []method
	walk      *walk
	tabu      *tabu
	adopted   []int64

	round   float64 // the work of a round
	current int     // the method that runs, or none
	began   int64
	length  float64 // of the run
	heat    float64 // at its start
	before  int     // the incumbent's improvements at its start
	// lastGain is the work at the last better plan.
	lastGain int64
}

func newSearch(sh *shop, judge *local.Judge, env *strategy.Env) *search {
	random := env.Rand
	r := newIncumbent(sh, judge)
	s := &search{incumbent: r, random: random, stop: env.Stop, rules: rules(), urgencies: sh.urgencies(), walk: newWalk(r, random), current: none}
	s.round = firstRound * float64(len(sh.order)) * math.Pow(roundGrowth, random.Float64())
	if f := newFlowShop(sh); f != nil {
		s.methods = append(s.methods, method{newFlow(f, r, random), 1})
	}
	if !sh.oneOrder {
		w := newSweep(r, random)
		s.methods = append(s.methods, method{w, 1})
		if !w.relinks {
			s.tabu = newTabu(w)
			s.methods = append(s.methods, method{s.tabu, 1})
		}
	}
	s.methods = append(s.methods, method{s.walk, 1})
	return s
}

// Adopt keeps the solution for the next run, so that copies of the search go their own ways until then.
func (s *search) Adopt(values []int64) {
	s.adopted = slices.Clone(values)
	s.refusals = min(s.refusals, mostRefusals-1)
	s.lastGain = s.spent()
}

func (s *search) Search(work int64) int64 {
	from := s.spent()
	for s.spent()-from < work && !s.resting() && !s.stop.Load() {
		switch progress := float64(s.spent()-s.began) / s.length; {
		case len(s.rules) > 0:
			s.construct()
		case s.current == none || progress >= 1:
			s.nextRun()
		default:
			s.methods[s.current].step(s.heat * (1 - progress))
		}
		s.submitIfDue()
	}
	return s.spent() - from
}

// construct follows the next rule. If that breaks loose lags, it also tries
// the jobs one after the other, in which order no job's lags can hinder another.
func (s *search) construct() {
	p, spent := s.dispatch(s.rules[0], s.urgencies, s.stop)
	s.work += spent
	if p == nil {
		return
	}
	s.rules = s.rules[1:]
	s.offer(p)
	if s.table.violation > 0 {
		s.gather(p, s.jobsIn(p))
		s.offer(p)
	}
}

// resting reports whether a cumulative resource binds, the judge is outmatched, or the shop is so small that more search is in vain.
func (s *search) resting() bool {
	n := float64(len(s.order) + smallShop)
	patience := barrenWork * n * n * n
	if s.doubt > 0 || s.early {
		patience *= doubtfulPatience
	}
	return s.refusals >= mostRefusals || s.judge.Outmatched() || !s.unsubmitted && float64(s.spent()-s.lastGain) > patience
}

func (s *search) nextRun() {
	if s.current != none {
		m := &s.methods[s.current]
		m.end()
		m.credit = max(m.credit*creditDecay, leastCredit)
		if s.improvements > s.before {
			m.credit, s.lastGain = 1, s.spent()
		}
	}
	s.review()
	if s.adopted != nil {
		s.adopt(s.adopted)
		s.adopted = nil
	}
	s.current++
	for s.current < len(s.methods) && s.share(s.methods[s.current]) == 0 {
		s.current++
	}
	if s.current == len(s.methods) {
		s.current, s.round = 0, min(s.round*roundGrowth, lastRound*float64(len(s.order)))
	}
	total := 0.0
	for _, m := range s.methods {
		total += s.share(m)
	}
	m := s.methods[s.current]
	s.began, s.before = s.spent(), s.improvements
	s.length, s.heat = s.round*s.share(m)/total, leastHeat+(1-leastHeat)*s.random.Float64()
	if m.credit <= leastCredit && s.random.IntN(2) == 0 {
		s.heat = stuckHeat
	}
	s.heat *= min(1, math.Log1p(s.length/float64(m.effort()))/math.Log(enoughTries))
	m.begin(s.best.plan)
}

// share returns a method's claim on a round. The tabu search and the walk make one move in the time
// of a pass, so theirs is small on a large shop, unless only the walk sees all that counts.
func (s *search) share(m method) float64 {
	switch {
	case m.annealer == s.tabu && (s.tabu.compete() || len(s.charged) == 0):
		return 0
	case m.annealer == s.tabu:
		return m.credit * min(1, tabuSize/float64(len(s.order)))
	case m.annealer != s.walk:
		return m.credit
	case s.doubt > 0 || s.best.Violation > 0 || s.walk.irregular:
		return m.credit * neededWalkShare
	case !s.oneOrder && (s.tabu == nil || s.tabu.compete()):
		return m.credit * polishingWalkShare
	}
	return m.credit * walkShare
}
