package learn

import "github.com/regatta-solver/regatta/internal/engine"

// These methods serve a caller that takes the decisions itself, instead of Search.

// Decide sets an open literal at a new level and propagates. After a conflict it
// learns and jumps back, so it ends at a fixpoint at that level or a lower one.
// It reports false if the search is over; see Ending.
func (s *Solver) Decide(l engine.Lit) bool {
	return s.decide(decision{lit: l, assumed: int32(s.assumed)})
}

// Recover does the same after a conflict that the caller has met at the present level.
func (s *Solver) Recover() bool {
	if s.e.Interrupted() {
		return false
	}
	s.env.CountConflict(s.program, s.e)
	s.Conflicts--
	return s.resolve()
}

// Ending says why Decide or Recover reported false: Refuted or Interrupted.
func (s *Solver) Ending() Outcome {
	if s.e.Interrupted() {
		return Interrupted
	}
	return Refuted
}
