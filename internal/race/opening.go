package race

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// The opening searches the problem as it is written while another worker presolves it,
// so that presolve does not put off the first solution. Presolve may also drop the solutions
// near a hint that is partial or wrong, so the opening follows such a hint before the others start.

// addOpening gives the race a subsolver for the opening, if there is a hint to follow or a worker
// would be idle without.
func (r *race) addOpening() {
	size, first := r.solver.size(), r.subsolvers[0].entry
	spare := r.config.Workers > 1 && !r.config.Deterministic && !r.config.All
	slow := r.solver.presolve && size > quickToPresolve && r.solver.report(r.keep) == nil
	wanted := spare && slow && first.learning || r.hasOpenHint() && first.Kind.Complete
	if wanted && size <= largeProblem && bulk(r.extent) < 1 {
		first.Name, first.adaptive = "opening", false
		r.opening = &subsolver{entry: first}
		r.subsolvers = append(r.subsolvers, r.opening)
	}
}

// hasOpenHint reports whether there is a hint that is no solution, and that presolve may contradict.
func (r *race) hasOpenHint() bool {
	return len(r.config.Hint) > 0 && r.hinted == nil && r.keep == presolve.AnOptimum && !r.config.Cube
}

// followingHint reports whether the opening has the race to itself. It is called with the lock held.
func (a *attempt) followingHint() bool {
	sub := a.opening
	if sub == nil || sub.retired || sub.idleUntil > 0 || sub.breaks > 0 {
		return false
	}
	return a.hasOpenHint() && a.solutions == 0 && a.work < hintWork+hintWorkPerItem*int64(a.solver.size())
}

// nextOpening takes the opening's subsolver if it is to be played. It is called with the lock held.
func (a *attempt) nextOpening() *subsolver {
	sub := a.opening
	if sub == nil || sub.Busy || sub.retired || a.started == 0 && !a.followingHint() {
		return nil
	}
	if a.solver.report(a.keep) != nil && !a.followingHint() {
		sub.retired, sub.strategy = true, nil
		return nil
	}
	sub.started = true
	return sub
}

// asWritten compiles a network for the opening alone, which goes when that does.
func (a *attempt) asWritten(flavour compile.Flavour) *compile.Program {
	plan := compile.Prepare(a.solver.problem, presolve.AsWritten, &a.stop)
	if plan == nil {
		return nil
	}
	return plan.Compile(flavour, &a.stop)
}

// isolatedPort exchanges solutions and bounds only: its network's variables are its own.
type isolatedPort struct{ strategy.MutedPort }

func (isolatedPort) Receive(func(strategy.Fact)) {}
