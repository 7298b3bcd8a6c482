package lns

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// adoptionConflicts ends a search for the network's own form of a solution.
const adoptionConflicts = 1000

// adoptBest moves to the board's best if that is news. Local search knows nothing of
// presolve's choices, so the network may lack that solution; one near it then serves.
func (s *search) adoptBest() {
	best := s.env.Port.Best()
	if best == s.adopted || s.elite != nil && best.Cost >= s.cost(s.elite) {
		return
	}
	s.adopted = best
	s.remember()
	solved := s.reachExactly(best)
	if !solved && !s.e.Interrupted() {
		s.leave()
		solved = s.reachNearly(best)
	}
	cost := s.e.Min(s.program.Cost)
	if solved && (s.elite == nil || cost < s.cost(s.elite)) {
		s.keep()
		if cost < best.Cost {
			s.env.Submit(s.program.Values(s.e))
		}
	}
	if s.e.Interrupted() {
		return
	}
	s.leave()
	if s.chooser == nil && s.elite != nil {
		s.chooser = newChooser(s.env, s.program, s.e, s.current, s.pool, s.resources)
	}
}

// reachExactly opens level 1, and reports whether it took the engine to the solution.
func (s *search) reachExactly(solution *strategy.Solution) bool {
	s.e.Push()
	ok := true
	for i, x := range s.program.Vars {
		if ok && !s.program.Eliminated(i) {
			ok = s.e.Fix(x, solution.Values[i], engine.Given())
		}
	}
	return ok && s.e.Propagate() && s.complete()
}

// reachNearly is the same for any solution near it.
func (s *search) reachNearly(solution *strategy.Solution) bool {
	wanted := strategy.Minima(nil, s.e)
	for i, x := range s.program.Vars {
		if !s.program.Eliminated(i) {
			wanted[x] = solution.Values[i]
		}
	}
	s.guide.toward(wanted, 0)
	s.e.Push()
	return s.complete()
}

func (s *search) complete() bool {
	s.solver.Conflicts = adoptionConflicts
	return s.solver.Search(math.MaxInt64) == learn.Solved
}
