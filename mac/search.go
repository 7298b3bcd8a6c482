package mac

import (
	"math"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// search is a depth-first search that can pause at any node.
type search struct {
	env      *strategy.Env
	program  *compile.Program
	e        *engine.Engine
	brancher strategy.Brancher

	path    []decision
	depth   int   // positive branches on the path
	running bool  // a run, or a part of an enumeration, is under way
	left    int64 // conflicts until the run ends
	clause  []engine.Lit
	leaper  leaper
	// scripted is set when the model dictates the search, which then takes no leap.
	scripted bool

	distinguishing []bool // set when enumerating
}

// decision is a branch taken, or its refutation once its subtree is closed.
type decision struct {
	lit     engine.Lit
	refuted bool
}

// newSearch returns a search over an engine that is at its root.
func newSearch(env *strategy.Env, p *compile.Program, e *engine.Engine, brancher strategy.Brancher) *search {
	s := &search{env: env, program: p, e: e, brancher: brancher, distinguishing: env.Distinguishing(p)}
	if b, ok := brancher.(interface{ Scripted() bool }); ok {
		s.scripted = b.Scripted()
	}
	return s
}

// Run searches, run after run, for about the given work.
func (s *search) Run(work int64) strategy.Status {
	for end := s.env.Stats.Work + work; ; {
		status, _ := s.Dive(end - s.env.Stats.Work)
		if status != strategy.Paused || s.env.Stats.Work >= end || s.e.Stopped() {
			return status
		}
	}
}

// Dive is Run, but it also returns when a run ends, with the engine at its root.
func (s *search) Dive(work int64) (status strategy.Status, runEnded bool) {
	start := s.e.Work()
	defer func() { s.env.Stats.Work += s.e.Work() - start + 1 }()
	if !s.running {
		status = s.begin()
	}
	for status == strategy.Paused && s.running && s.e.Work()-start < work && !s.e.Stopped() {
		status = s.step()
	}
	return status, !s.running
}

func (s *search) begin() strategy.Status {
	if !s.e.Propagate() || !s.env.Exchange(s.program, s.e, receivedSize) {
		return strategy.Failed(s.e)
	}
	if s.e.Deletable() > 2*keptNogoods {
		s.e.Reduce(keptNogoods)
	}
	if cost := s.program.Cost; cost != engine.NoVar {
		s.leaper.floor = s.e.Min(cost)
	}
	s.left = s.brancher.Restarted()
	if s.distinguishing != nil {
		s.left = math.MaxInt64
		if status := s.env.EnterCube(s.e); status != strategy.Paused {
			return status
		}
	}
	s.running = true
	return strategy.Paused
}

func (s *search) step() strategy.Status {
	lit, open := s.leaper.take(s.e, s.program.Cost)
	if !open {
		lit, open = s.brancher.Branch()
	}
	if !open {
		return s.solved()
	}
	s.e.Push()
	s.depth++
	ok := s.e.Set(lit, engine.Decided())
	s.path = append(s.path, decision{lit: lit})
	if s.propagate(ok, lit, false) {
		return strategy.Paused
	}
	return s.refute()
}

// propagate finishes a branch whose own change succeeded or not.
func (s *search) propagate(ok bool, lit engine.Lit, refutation bool) bool {
	s.env.Stats.Decisions++
	ok = ok && s.e.Propagate()
	if s.e.Interrupted() {
		return false
	}
	if !ok {
		s.env.CountConflict(s.program, s.e)
		s.left--
	}
	s.brancher.Propagated(strategy.Step{Lit: lit, Refutation: refutation, Failed: !ok, Depth: s.depth})
	return ok
}

// undo takes back the last decision, and the refutations under it.
func (s *search) undo() engine.Lit {
	last := len(s.path) - 1
	for s.path[last].refuted {
		last--
	}
	undone := s.path[last].lit
	s.path = s.path[:last]
	s.depth--
	s.e.Backtrack(s.e.Level() - 1)
	return undone
}

// refute closes subtrees until a refutation holds, and ends the run if it is due.
func (s *search) refute() strategy.Status {
	for !s.e.Interrupted() && s.depth > 0 {
		lit := s.undo()
		s.path = append(s.path, decision{lit: lit, refuted: true})
		if s.propagate(s.e.Set(lit.Not(), engine.Given()) && s.env.ImposeBest(s.program, s.e), lit, true) {
			if s.left <= 0 || s.leaper.overdue(s.env.Stats.Conflicts) {
				s.leaper.cutOff(s.env.Stats.Conflicts)
				return s.restart()
			}
			return strategy.Paused
		}
	}
	if status := strategy.Failed(s.e); s.distinguishing == nil || status == strategy.Broken {
		return status
	}
	s.e.Backtrack(0)
	s.path, s.running = s.path[:0], false
	s.env.Enumeration.Done()
	return strategy.Paused
}

func (s *search) solved() strategy.Status {
	if s.e.Stopped() {
		return strategy.Paused // a propagator may have cut its work short
	}
	s.env.Submit(s.program.Values(s.e))
	s.brancher.Solved()
	switch {
	case s.distinguishing != nil:
		// Other ways to complete the same solution do not count.
		for last := len(s.path) - 1; s.depth > 0 && !s.distinguishing[s.path[last].lit.Var]; last = len(s.path) - 1 {
			if s.path[last].refuted {
				s.path = s.path[:last]
			} else {
				s.undo()
			}
		}
	case s.program.Cost == engine.NoVar:
		return strategy.Exhausted
	default:
		leaps := !s.scripted && s.leaper.solved(s.e.Min(s.program.Cost), s.env.Stats.Conflicts)
		if leaps || s.restarts() {
			return s.restart()
		}
	}
	return s.refute()
}

// restarts reports whether the run has a cutoff.
func (s *search) restarts() bool { return s.left < math.MaxInt64/4 }
