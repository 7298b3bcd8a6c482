package learn

import (
	"math"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Outcome is why Solver.Search returned.
type Outcome uint8

const (
	// OutOfWork leaves the search where it is, to go on from.
	OutOfWork Outcome = iota
	// OutOfConflicts does too.
	OutOfConflicts
	// Solved leaves every variable fixed.
	Solved
	// Refuted is a proof that what holds at ground has no solution.
	Refuted
	// Contradicted is a proof that the assumptions cannot all hold; see Core.
	Contradicted
	// Interrupted leaves the engine of no more use.
	Interrupted
)

// Solver is the conflict-driven loop over one engine. Its caller decides when to
// restart, and what holds at ground.
type Solver struct {
	// Assumptions are decided first, in order. Change them only at ground.
	Assumptions []engine.Lit
	// Conflicts is how many more the search may take.
	Conflicts int64
	// Learned, if set, sees each clause before it is added.
	Learned func(clause []engine.Lit, glue int)

	env      *strategy.Env
	program  *compile.Program
	e        *engine.Engine
	brancher strategy.Brancher
	activity *Activity // the brancher, if it is one
	analysis analysis
	vivifier vivifier

	ground    int
	deferring bool
	decisions []decision
	assumed   int // leading assumptions known to hold
	keep      int // clauses that the next reduction spares
	keepMore  int // and each later one
}

type decision struct {
	lit     engine.Lit
	assumed int32 // before it
	chosen  bool
}

// NewSolver returns a solver whose ground is the given level. The engine is at its root.
func NewSolver(env *strategy.Env, p *compile.Program, e *engine.Engine, b strategy.Brancher, ground int) *Solver {
	e.Record(ground)
	s := NewForgetful(env, p, e, b, ground)
	s.activity, _ = b.(*Activity)
	s.analysis = analysis{e: e}
	return s
}

// NewForgetful returns a solver that learns nothing, and answers a conflict by
// refuting its last decision. It is faster where explanations are long and weak.
func NewForgetful(env *strategy.Env, p *compile.Program, e *engine.Engine, b strategy.Brancher, ground int) *Solver {
	s := &Solver{env: env, program: p, e: e, brancher: b, ground: ground, keep: firstKept, keepMore: keptStep}
	if env.Audit != nil {
		s.keep, s.keepMore = auditedKept, auditedKept
	}
	return s
}

// deferRecording has the search record nothing until its first conflict, at which it starts
// again. Events are most of its memory, and an easy problem needs none. Until then
// there is no Core.
func (s *Solver) deferRecording() {
	s.deferring = true
	s.e.Record(math.MaxInt)
}

// ShareClauses publishes the good clauses that it learns from now on. Its ground is the root.
func (s *Solver) ShareClauses() {
	s.Learned = func(clause []engine.Lit, glue int) { s.env.Publish(s.program, clause, glue) }
}

// Exchange is strategy.Env.Exchange, for clauses as long as those that it shares.
func (s *Solver) Exchange() bool { return s.env.Exchange(s.program, s.e, strategy.SharedSize) }

// Backtrack undoes the levels above target, which may be below ground.
func (s *Solver) Backtrack(target int) {
	if kept := max(target-s.ground, 0); kept < len(s.decisions) {
		s.assumed, s.decisions = int(s.decisions[kept].assumed), s.decisions[:kept]
	}
	if target <= s.ground {
		s.assumed = 0
	}
	if target >= s.e.Level() {
		return
	}
	if s.activity != nil {
		s.activity.backtrack(target)
	} else {
		s.e.Backtrack(target)
	}
}

// Tidy deletes idle clauses when there are many. The engine is at a fixpoint at ground.
func (s *Solver) Tidy() {
	if !s.needsReduction() {
		return
	}
	s.e.Reduce(s.keep)
	if s.e.LearnedWords() < mostKeptWords {
		s.keep = min(s.keep+s.keepMore, mostKept)
	}
}

func (s *Solver) needsReduction() bool { return s.e.Deletable() > 2*s.keep }

// Crowded reports whether a restart is due for Tidy's sake.
func (s *Solver) Crowded() bool { return s.e.Deletable() > 3*s.keep }

// Search goes on from a fixpoint until the engine's Work reaches the deadline.
func (s *Solver) Search(deadline int64) Outcome {
	for {
		switch {
		case s.e.Stopped():
			return Interrupted
		case s.Conflicts <= 0:
			return OutOfConflicts
		case s.e.Work() >= deadline:
			return OutOfWork
		}
		for s.assumed < len(s.Assumptions) && s.e.IsTrue(s.Assumptions[s.assumed]) {
			s.assumed++
		}
		next := decision{assumed: int32(s.assumed)}
		if s.assumed < len(s.Assumptions) {
			next.lit = s.Assumptions[s.assumed]
			if s.e.IsFalse(next.lit) {
				return Contradicted
			}
		} else {
			next.lit, next.chosen = s.brancher.Branch()
			if !next.chosen {
				s.brancher.Solved()
				return Solved
			}
		}
		if !s.decide(next) {
			return s.Ending()
		}
	}
}

// decide takes a branch, and learns until it is at a fixpoint again.
func (s *Solver) decide(d decision) bool {
	s.e.Push()
	s.decisions = append(s.decisions, d)
	ok := s.e.Set(d.lit, engine.Decided())
	return s.propagate(ok, d, false) || s.resolve()
}

// resolve answers a conflict, and those that follow from it. It reports false
// if the search has ended.
func (s *Solver) resolve() bool {
	for ok := false; !ok; {
		switch {
		case s.e.Interrupted() || s.e.Level() == s.ground:
			return false
		case s.deferring:
			s.Backtrack(s.ground)
			s.e.Record(s.ground)
			s.deferring, ok = false, true
		case s.analysis.e == nil:
			last := s.decisions[len(s.decisions)-1]
			s.Backtrack(s.e.Level() - 1)
			ok = s.propagate(s.e.Set(last.lit.Not(), engine.Given()), last, true)
		case s.analysis.run():
			ok = s.assert()
		default:
			return false
		}
	}
	return true
}

func (s *Solver) propagate(ok bool, d decision, refutation bool) bool {
	s.env.Stats.Decisions++
	ok = ok && s.e.Propagate()
	if s.e.Interrupted() {
		return false
	}
	if !ok {
		s.env.CountConflict(s.program, s.e)
		s.Conflicts--
	}
	if d.chosen {
		s.brancher.Propagated(strategy.Step{Lit: d.lit, Refutation: refutation, Failed: !ok, Depth: len(s.decisions)})
	}
	return ok
}

// assert jumps back to where the learned clause implies its first literal.
func (s *Solver) assert() bool {
	a := &s.analysis
	if s.activity != nil {
		s.activity.reward(a)
		if s.activity.modes.conflict(a.glue) {
			s.Conflicts = 0
		}
	}
	if s.Learned != nil {
		s.Learned(a.clause, a.glue)
	}
	last := s.decisions[len(s.decisions)-1]
	s.Backtrack(max(a.backjump, s.ground))
	return s.propagate(s.e.Assert(a.clause, a.glue), last, true)
}

// Core returns, after Contradicted, assumptions that cannot all hold.
func (s *Solver) Core() []engine.Lit {
	failed := s.Assumptions[s.assumed]
	return s.analysis.appendDecisions([]engine.Lit{failed}, append(s.analysis.stack[:0], failed.Not()), func(level int) engine.Lit {
		return s.decisions[level-s.ground-1].lit
	})
}
