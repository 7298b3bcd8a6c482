package relaxed

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// outcome is how a piece of search ended. Its caller checks for an interruption first.
type outcome uint8

const (
	// paused is out of work, and can go on.
	paused outcome = iota
	// ended leaves the engine at some level, from which the caller backtracks.
	ended
	// refuted is a proof that what holds at ground has no solution.
	refuted
)

// searcher is an engine that learns, with a relaxation.
type searcher struct {
	env      *strategy.Env
	program  *compile.Program
	e        *engine.Engine
	ground   int
	learner  *learn.Solver
	activity *learn.Activity
	lp       *lp.Propagator
	brancher

	followed          *strategy.Solution // the best that it has taken account of
	found             bool               // it has submitted a solution
	foundAt           int64              // the work when a dive or a neighbourhood last did
	solved            bool               // the relaxation has a solution at this node
	cuttingRoot       bool               // cutting at the root is not over, so the others wait
	cuts              bool
	nodeWork, cutWork int64
	cutHere           bool // cuts have been sought at this node
}

func newSearcher(env *strategy.Env, p *compile.Program, ground int, o options) *searcher {
	e := env.NewEngine(p)
	s := &searcher{env: env, program: p, e: e, ground: ground, cuts: o.cuts, cuttingRoot: o.cuts}
	s.activity = learn.NewActivity(p, e, lubyUnit, nil)
	s.activity.Literals, s.activity.Guided = true, true
	s.learner = learn.NewSolver(env, p, e, s.activity, ground)
	s.lp = lp.New(e)
	s.lp.Distort = o.distort
	s.costs, s.fractionalShare = new(pseudoCosts), 1
	return s
}

func (s *searcher) backtrack(level int) {
	s.learner.Backtrack(level)
	s.taken, s.cutHere = branch{}, false
}

// followBest makes the board's best the target of branching. The engine is at its root.
func (s *searcher) followBest() {
	if best := s.env.Port.Best(); best != s.followed {
		s.followed = best
		s.activity.Follow(slices.All(best.Values))
	}
}

// outdated reports whether the search should return to ground, to use a better
// solution or to delete clauses.
func (s *searcher) outdated() bool { return s.env.Port.Best() != s.followed || s.learner.Crowded() }

// seeks reports whether a search by the rule is after a solution, and not a proof.
func (s *searcher) seeks(r rule) bool { return r >= byLargestFraction || s.ground > 0 }

// overtaken is outdated for a search by the rule. One that seeks a solution goes on while it can
// still beat the best: a stream of small improvements would else end it before it gets anywhere.
func (s *searcher) overtaken(r rule) bool {
	if best := s.env.Port.Best(); best != nil && s.seeks(r) && s.lp.Optimises() && s.lp.Objective() <= float64(best.Cost-1) {
		return s.learner.Crowded()
	}
	return s.outdated()
}

// gap returns the distance from a cost to the greatest that is still allowed.
func (s *searcher) gap(cost float64) float64 {
	if s.program.Cost == engine.NoVar {
		return 0
	}
	return max(float64(s.e.RootMax(s.program.Cost))-cost, 0)
}

func (s *searcher) solveAtGround(deadline int64) outcome {
	verdict := s.lp.Propagate(deadline)
	if verdict == lp.Conflict {
		return refuted
	}
	if s.ground == 0 && s.program.Cost != engine.NoVar && !s.e.Stopped() {
		s.env.Port.Prove(s.e.Min(s.program.Cost))
	}
	s.solved = verdict == lp.Solved
	if verdict == lp.Unfinished {
		return paused
	}
	return ended
}

// solveNode propagates the relaxation, with a round of cuts if there is work to spare
// for one, and learns what the last branch has cost.
func (s *searcher) solveNode(deadline int64) lp.Verdict {
	start := s.e.Work()
	verdict := s.lp.Propagate(deadline)
	s.nodeWork += s.e.Work() - start
	switch verdict {
	case lp.Solved:
		s.observe(s.lp.Objective())
	case lp.Conflict:
		s.observe(math.Inf(1))
	}
	for round := 0; round < subtourRounds && verdict == lp.Solved && s.cuts && s.lp.SeparateSubtours() > 0; round++ {
		verdict = s.lp.Propagate(deadline)
	}
	if verdict == lp.Solved && s.cuts && !s.cutHere && float64(s.cutWork) < cutShare*float64(s.nodeWork) {
		start := s.e.Work()
		s.cutHere = true
		if s.lp.Separate(false) > 0 {
			verdict = s.lp.Propagate(deadline)
		}
		s.cutWork += s.e.Work() - start
	}
	s.solved = verdict == lp.Solved
	return verdict
}

// step is what became of a decision.
type step uint8

const (
	deeper     step = iota // it holds, one level down
	jumpedBack             // it failed, and a learned clause has been asserted
	submitted              // it led to a solution
	over                   // the ground has failed, or the engine was interrupted
)

func (s *searcher) decide(b branch) step {
	level := s.e.Level()
	s.taken, s.cutHere = b, false
	if !s.learner.Decide(b.lit) {
		return over
	}
	if s.e.Level() > level {
		return deeper
	}
	s.observe(math.Inf(1))
	return jumpedBack
}

func (s *searcher) submit() {
	s.activity.Solved()
	s.env.Submit(s.program.Values(s.e))
	s.found = true
}

// descend is the loop of clause learning, with the relaxation solved at each node. It
// ends at a solution, or when the learner has had its conflicts.
func (s *searcher) descend(r rule, deadline int64) outcome {
	for s.learner.Conflicts > 0 && !s.overtaken(r) {
		if s.e.Work() >= deadline || s.e.Stopped() {
			return paused
		}
		s.cutHere = s.cutHere || s.seeks(r) // cuts serve a proof
		switch s.solveNode(deadline) {
		case lp.Unfinished:
			return paused
		case lp.Conflict:
			if !s.learner.Recover() {
				return refuted
			}
			continue
		}
		switch s.branchOrFollow(r) {
		case over:
			return refuted
		case submitted:
			return ended
		}
	}
	return ended
}

func (s *searcher) branchOrFollow(r rule) step {
	b, fractional := s.choose(r)
	if !fractional {
		return s.follow()
	}
	if s.seeks(r) && s.onlyFine() {
		result, decided := s.roundFine()
		if decided {
			return result
		}
	}
	return s.decide(b)
}
