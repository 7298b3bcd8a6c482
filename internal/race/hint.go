package race

import (
	"errors"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// ByHint is the finder of a solution that a hint gave.
const ByHint = "hint"

// CheckSolution returns why the values are not a solution under the assumptions, or nil.
func CheckSolution(p *ir.Problem, assumptions []Assumption, values []int64) error {
	if err := p.Check(values); err != nil {
		return err
	}
	for _, a := range assumptions {
		if !(engine.Lit{Op: a.Op, Value: a.Value}).Accepts(values[a.Var]) {
			return errors.New("an assumption on " + p.Vars[a.Var].Name + " is violated")
		}
	}
	return nil
}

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
	if !slices.Contains(given, false) {
		_ = a.submitForeign(values, ByHint) // a hint may be wrong
	}
}
