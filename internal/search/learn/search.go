package learn

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// search is the complete strategy: a Solver that restarts, and exchanges facts with the board.
type search struct {
	*Solver
	running  bool
	hinted   bool
	followed *strategy.Solution // the best that it has taken account of
	costStep costStep
	policies policies
	cold     coldRestarts
}

// New returns a learning search over an engine that is at its root.
func New(env *strategy.Env, p *compile.Program, e *engine.Engine, b strategy.Brancher) strategy.Strategy {
	if env.Enumeration != nil {
		return &enumerator{Solver: NewSolver(env, p, e, b, 1), distinguishing: env.Distinguishing(p)}
	}
	return newSearch(env, p, e, b)
}

func newSearch(env *strategy.Env, p *compile.Program, e *engine.Engine, b strategy.Brancher) *search {
	s := &search{Solver: NewSolver(env, p, e, b, 0)}
	if s.activity != nil && p.Net.Vars() > deferringVars {
		s.deferRecording()
	}
	s.ShareClauses()
	return s
}

func (s *search) Run(work int64) strategy.Status {
	start := s.e.Work()
	defer func() { s.env.Stats.Work += s.e.Work() - start + 1 }()
	for {
		if !s.running && !s.begin() {
			return strategy.Failed(s.e)
		}
		// Short stretches, so that a bound from elsewhere is soon used.
		switch s.Search(min(start+work, s.e.Work()+stretchWork)) {
		case Interrupted:
			return strategy.Broken
		case Refuted:
			return strategy.Exhausted
		case Solved:
			s.env.Submit(s.program.Values(s.e))
			if s.program.Cost == engine.NoVar {
				return strategy.Exhausted
			}
			s.improved()
			s.policies.found(s.e.Work())
			s.costStep.succeeded(s.e.Min(s.program.Cost))
			if best := s.env.Port.Best(); best.Cost == s.e.Min(s.program.Cost) {
				s.followed = best
			}
		case Contradicted:
			s.costStep.refuted()
		case OutOfConflicts:
			s.costStep.undecided()
		case OutOfWork:
			if s.e.Work()-start >= work {
				return strategy.Paused
			}
			if s.env.Port.Best() == s.followed && !s.Crowded() && !s.policies.overdue(s.e.Work()) {
				continue
			}
		}
		s.Backtrack(0)
		s.running = false
		s.env.Stats.Restarts++
		if s.e.ClauseBytes() > MostClauseBytes {
			return strategy.Broken
		}
	}
}

// improved takes note of a better solution, whoever found it.
func (s *search) improved() {
	s.policies.solved = true
	s.cold.postpone(s.env.Stats.Conflicts)
}

func (s *search) begin() bool {
	if !s.e.Propagate() {
		return false
	}
	if best := s.env.Port.Best(); best != s.followed {
		s.improved()
		s.followed = best
		if s.activity != nil {
			s.activity.Follow(slices.All(best.Values))
		}
	} else if s.activity != nil && !s.hinted && len(s.env.Hint) > 0 {
		s.hinted = true
		s.activity.Follow(s.hints)
	}
	if !s.Exchange() {
		return false
	}
	if s.needsReduction() && !s.vivify() {
		return false
	}
	s.Tidy()
	if s.cold.due(s.env.Stats.Conflicts) {
		s.activity.forget(s.env.Rand)
	}
	s.Conflicts, s.running = s.beginPolicy(), true
	s.Assumptions = s.Assumptions[:0]
	if cost := s.program.Cost; cost != engine.NoVar {
		s.Assumptions = append(s.Assumptions, engine.LE(cost, s.costStep.limit(s.e.Min(cost), s.e.Max(cost))))
	}
	return true
}

func (s *search) hints(yield func(variable int, value int64) bool) {
	for _, a := range s.env.Hint {
		if !yield(a.Var, a.Value) {
			return
		}
	}
}

// costStep picks the cost that a run assumes it can reach. From above it asks for
// ever larger improvements while they come easily, which saves descending one
// unit at a time. From below it tries to refute ever larger steps of the bound.
type costStep struct {
	fromBelow bool
	step      int64
	last      int64
	streak    int
}

func (p *costStep) limit(lo, hi int64) int64 {
	p.step = min(p.step, (hi-lo)/2)
	if p.fromBelow {
		return lo + p.step
	}
	return hi - p.step
}

func (p *costStep) succeeded(cost int64) {
	p.streak++
	if p.streak > 2 && !p.fromBelow {
		p.step = max(2*p.step+1, (p.last-cost)/2)
	}
	p.last = cost
}

func (p *costStep) refuted() {
	if p.fromBelow {
		p.step = 2*p.step + 1
	} else {
		p.step /= 4
	}
}

func (p *costStep) undecided() {
	if p.fromBelow {
		p.step -= (p.step + 7) / 8
	} else {
		p.step, p.streak = p.step/4, min(p.streak, 1)
	}
}
