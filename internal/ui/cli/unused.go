package cli

import (
	"fmt"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// unusedVariables returns the variables that the user sees and that nothing
// mentions: no constraint, no objective, and no flag of this run.
func unusedVariables(p *ir.Problem, config race.Config) []int {
	used := make([]bool, len(p.Vars))
	mark := func(x int) { used[x] = true }
	for i := range p.Constraints {
		for _, e := range ir.Operands(p.Constraints[i].Body) {
			e.EachVar(mark)
		}
	}
	for _, o := range p.Objectives {
		o.Expr.EachVar(mark)
	}
	for _, x := range config.Over {
		mark(x)
	}
	for _, a := range config.Assume {
		mark(a.Var)
	}
	var unused []int
	for x := range p.Vars {
		// One without a value is the reason that there is no solution.
		if !used[x] && !p.Vars[x].Hidden && len(p.Vars[x].Domain) > 0 {
			unused = append(unused, x)
		}
	}
	return unused
}

// leaveOut fixes the variables and hides them, so that solutions neither show
// them nor differ by them.
func leaveOut(p *ir.Problem, unused []int) {
	for _, x := range unused {
		v := &p.Vars[x]
		v.Domain, v.Hidden = ir.DomainOf(v.Domain.Min()), true
		v.OpenBelow, v.OpenAbove = false, false
	}
}

// unusedRemark says what becomes of the unused variables.
func unusedRemark(count int, leftOut bool) string {
	what := fmt.Sprintf("%d variables are", count)
	if count == 1 {
		what = "1 variable is"
	}
	if leftOut {
		return what + " in no constraint, and left out"
	}
	return what + " in no constraint, which multiplies the count; --skip-unused leaves such variables out"
}
