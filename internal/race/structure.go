package race

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// structureFor returns that of the lifted model, or nil if the attempt stops first, or there is no room for it.
func (a *attempt) structureFor(sub *subsolver) *structure.Structure {
	if a.lifted.built.Load() == nil && !a.room(flatteningBytes*int64(a.solver.size())) {
		a.noRoomFor(sub)
		return nil
	}
	s := a.lifted.get(a.done, func() *structure.Structure {
		problem := assuming(a.solver.problem, a.config.Assume)
		if a.solver.presolve {
			return compile.Lift(problem, &a.stop)
		}
		plan := compile.Prepare(problem, presolve.AsWritten, &a.stop)
		if plan == nil {
			return nil
		}
		return structure.Of(plan.Model)
	})
	if s != nil {
		sub.turn.summary = s.Summary()
	}
	return s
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
