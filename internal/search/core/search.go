package core

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// stage is one kind of question to the solver.
type stage interface {
	// ask sets the assumptions and the conflicts of the next run.
	ask(s *search)
	// hear takes the run's outcome, with the solver back at a fixpoint at the
	// root. It reports false if the root has failed.
	hear(s *search, a answer) bool
}

// answer is how a run ended: Solved, Contradicted or OutOfConflicts.
type answer struct {
	outcome learn.Outcome
	core    []engine.Lit
	work    int64
}

// search is the strategy. It goes from stage to stage: extraction finds a core,
// minimisation shrinks it, and exhaustion raises the bound of its total.
type search struct {
	*workspace
	options
	env      *strategy.Env
	exchange strategy.Env // env, deaf to bounds on the cost
	program  *compile.Program
	summands []engine.Var // of the objective before it was rewritten

	objective  flat.Sum
	totals     []total
	hardenedAt *strategy.Solution // the best solution that objectiveRow knows, or nil if the row is out of date

	stage      stage
	extraction extraction
	credit     int64 // the work that minimisation and exhaustion may still take

	isRunning bool
	runStart  int64
	pastWork  int64 // of earlier workspaces
}

func newSearch(env *strategy.Env, p *compile.Program, o flat.Sum, options options) *search {
	s := &search{env: env, exchange: *env, program: p, objective: o, options: options, credit: initialCredit}
	s.objective.Terms = slices.Clone(o.Terms) // it rewrites them, and others read the original
	s.exchange.Port = boundlessPort{env.Port, p.Structure.Cost().Copies}
	for _, t := range o.Terms {
		s.summands = append(s.summands, t.Var)
	}
	s.workspace = newWorkspace(env, p, s.summands, min(len(o.Terms), maxSpares))
	s.extraction = newExtraction(s)
	s.stage = &s.extraction
	return s
}

// boundlessPort hides what others have proved of the cost. With a bound above
// this search's own, all terms together would be a core, and a useless one.
type boundlessPort struct {
	strategy.Port
	costs []engine.Var
}

func (boundlessPort) Bound() int64 { return math.MinInt64 }

func (p boundlessPort) Receive(take func(strategy.Fact)) {
	p.Port.Receive(func(f strategy.Fact) {
		if !slices.ContainsFunc(f.Lits, func(l engine.Lit) bool { return slices.Contains(p.costs, l.Var) }) {
			take(f)
		}
	})
}

func (s *search) work() int64 { return s.pastWork + s.e.Work() }

// Run implements strategy.Strategy.
func (s *search) Run(work int64) strategy.Status {
	start := s.work()
	defer func() { s.env.Stats.Work += s.work() - start + 1 }()
	for s.work()-start < work {
		if !s.isRunning && !s.begin() {
			return strategy.Failed(s.e)
		}
		a := answer{outcome: s.Search(start + work - s.pastWork)}
		switch a.outcome {
		case learn.Interrupted:
			return strategy.Broken
		case learn.Refuted:
			return strategy.Exhausted
		case learn.OutOfWork:
			return strategy.Paused
		case learn.Solved:
			s.env.Submit(s.program.Values(s.e))
		case learn.Contradicted:
			a.core = s.Core()
		}
		s.Backtrack(0)
		s.isRunning = false
		s.env.Stats.Restarts++
		a.work = s.work() - s.runStart
		if !s.stage.hear(s, a) {
			return strategy.Failed(s.e)
		}
		if s.e.ClauseBytes() > learn.MostClauseBytes {
			return strategy.Broken
		}
	}
	return strategy.Paused
}

// begin trades with the board, and starts the next run.
func (s *search) begin() bool {
	s.runStart = s.work()
	if !s.e.Propagate() || !s.exchange.Exchange(s.program, s.e, strategy.SharedSize) || !s.hardenObjective() {
		return false
	}
	if s.stage == &s.extraction {
		s.env.Port.Prove(s.lowerBound())
	}
	s.Tidy()
	s.Assumptions = s.Assumptions[:0]
	s.stage.ask(s)
	s.isRunning = true
	return true
}

func (s *search) hardenObjective() bool {
	best := s.env.Port.Best()
	if !s.harden || best == nil || best == s.hardenedAt {
		return true
	}
	s.hardenedAt = best
	return s.setRow(s.objectiveRow, s.objective.Terms, best.Cost-1-s.objective.Offset)
}

func (s *search) lowerBound() int64 {
	bound := s.objective.Offset
	for _, t := range s.objective.Terms {
		bound += t.Coef * strategy.Cheapest(s.e, t)
	}
	s.e.Charge(len(s.objective.Terms))
	return bound
}

// grow moves to a workspace with more spare variables. The learned clauses stay behind.
func (s *search) grow() bool {
	old := s.workspace
	s.pastWork += old.e.Work()
	s.workspace = newWorkspace(s.env, s.program, s.summands, min(spareGrowth*old.spares(), maxSpares))
	s.hardenedAt = nil
	return !s.e.Stopped() && s.inherit(old, s.totals)
}
