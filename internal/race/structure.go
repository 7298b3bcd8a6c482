package race

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// structure returns that of the lifted model, or nil if the attempt stops first.
func (a *attempt) structure() *structure.Structure {
	return a.lifted.get(a.done, func() *structure.Structure {
		return compile.Lift(assuming(a.solver.problem, a.config.Assume), &a.stop)
	})
}

// assuming returns the problem with the assumptions as constraints.
func assuming(p *ir.Problem, assumptions []Assumption) *ir.Problem {
	narrowed := *p
	narrowed.Constraints = slices.Clip(p.Constraints)
	for _, a := range assumptions {
		test := ir.In(ir.Var(a.Var), flat.Accepted(flat.Lit{Op: a.Op, Value: a.Value}))
		narrowed.Constraints = append(narrowed.Constraints, ir.Constraint{Body: test})
	}
	return &narrowed
}
