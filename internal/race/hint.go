package race

import (
	"slices"
)

// ByHint is the finder of a solution that a hint gave.
const ByHint = "hint"

// offerHint puts a hint that is a solution on the board, before any strategy starts.
func (a *attempt) offerHint() {
	vars := a.solver.problem.Vars
	if len(a.config.Hint) < max(len(vars), 1) {
		return
	}
	values, given := make([]int64, len(vars)), make([]bool, len(vars))
	for _, hint := range a.config.Hint {
		values[hint.Var], given[hint.Var] = hint.Value, vars[hint.Var].Domain.Contains(hint.Value)
	}
	if slices.Contains(given, false) || a.config.All {
		return
	}
	s, err := Checked(a.solver.problem, a.config.Assume, values, ByHint)
	if err == nil && a.bridge.Offer(s) { // a hint may be wrong
		a.mu.Lock()
		defer a.mu.Unlock()
		a.bridge.Flush()
		a.report(s)
	}
}
