package race

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// The opening searches the problem as it is written while another worker presolves it,
// so that presolve does not put off the first solution.

// quickToPresolve is the most variables and constraints that need no opening.
const quickToPresolve = 500

// addOpening gives the race an arm for the opening, if a worker would be idle without.
func (r *race) addOpening() {
	size, first := r.solver.size(), r.arms[0].entry
	spare := r.config.Workers > 1 && !r.config.Deterministic && !r.config.All
	slow := r.solver.presolve && size > quickToPresolve && size <= largeProblem && r.solver.report(r.keep) == nil
	if spare && slow && first.learning {
		first.name, first.adaptive = "opening", false
		r.opening = &arm{entry: first}
		r.arms = append(r.arms, r.opening)
	}
}

// nextOpening takes the opening's arm if it is to be played. It is called with the lock held.
func (h *heat) nextOpening() *arm {
	a := h.opening
	if a == nil || a.busy || a.retired || h.started == 0 {
		return nil
	}
	if h.solver.report(h.keep) != nil {
		a.retired, a.strategy = true, nil
		return nil
	}
	a.started, a.busy = true, true
	return a
}

// asWritten compiles a network for the opening alone, which goes when that does.
func (h *heat) asWritten(flavour compile.Flavour) *compile.Program {
	plan := compile.Prepare(h.solver.problem, presolve.AsWritten, &h.stop)
	if plan == nil {
		return nil
	}
	return plan.Compile(flavour, &h.stop)
}

// lonePort exchanges solutions and bounds only: its network's variables are its own.
type lonePort struct{ strategy.MutedPort }

func (lonePort) Receive(func(strategy.Fact)) {}
