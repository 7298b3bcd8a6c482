package race

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// ByHint is the finder of a solution that a hint gave.
const ByHint = "hint"

// hintedSolution returns the hint if that is a solution, and else nil.
func (r *race) hintedSolution() *strategy.Solution {
	vars := r.solver.problem.Vars
	if len(r.config.Hint) < max(len(vars), 1) || r.config.All {
		return nil
	}
	values, given := make([]int64, len(vars)), make([]bool, len(vars))
	for _, hint := range r.config.Hint {
		values[hint.Var], given[hint.Var] = hint.Value, vars[hint.Var].Domain.Contains(hint.Value)
	}
	if slices.Contains(given, false) {
		return nil
	}
	s, _ := Checked(r.solver.problem, r.config.Assume, values, ByHint) // a hint may be wrong
	return s
}

// offerHint puts a hint that is a solution on the board, before any strategy starts.
func (a *attempt) offerHint() {
	if a.hinted != nil && a.bridge.Offer(a.hinted) {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.bridge.Flush()
		a.report(a.hinted)
	}
}
