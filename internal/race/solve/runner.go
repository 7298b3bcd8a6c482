package solve

import (
	"context"
	"errors"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
)

// runner answers a problem's first objective, as race.Solver does.
type runner interface {
	Run(ctx context.Context, config race.Config) (*race.Result, error)
	CheckConfig(config race.Config) error
}

func newRunner(ctx context.Context, p *ir.Problem, presolve bool) (runner, error) {
	if p.IsOpen() {
		return newOpenSolver(ctx, p, presolve)
	}
	return newBoxSolver(ctx, p, presolve)
}

// unlessDone drops the error of ctx: a run that is stopped returns its best so far.
func unlessDone(ctx context.Context, err error) error {
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// newBoxSolver returns a solver for what lies within the problem's domains.
func newBoxSolver(ctx context.Context, p *ir.Problem, presolve bool) (*race.Solver, error) {
	p, err := ranges.Representable(ctx, p)
	if err != nil {
		return nil, err
	}
	return race.ForValid(p, presolve), nil
}

// requiring returns a copy of the problem that also requires the tests.
func requiring(p *ir.Problem, kind string, tests ...*ir.Expr) *ir.Problem {
	more := *p
	more.Constraints = slices.Clip(p.Constraints)
	for _, test := range tests {
		more.Constraints = append(more.Constraints, ir.Constraint{Body: test, Kind: kind})
	}
	return &more
}

// Assuming returns a copy of the problem with the assumptions as its last constraints.
func Assuming(p *ir.Problem, assumptions []race.Assumption) *ir.Problem {
	tests := make([]*ir.Expr, len(assumptions))
	for i, a := range assumptions {
		x, v := ir.Var(a.Var), ir.Const(a.Value)
		tests[i] = map[engine.Op]*ir.Expr{
			engine.OpEQ: ir.Apply(ir.OpEq, x, v), engine.OpNE: ir.Apply(ir.OpNe, x, v),
			engine.OpLE: ir.Apply(ir.OpLe, x, v), engine.OpGE: ir.Apply(ir.OpLe, v, x),
		}[a.Op]
	}
	return requiring(p, "assumption", tests...)
}

// betterThan returns a copy of the problem whose solutions beat the given one, if there is one.
func betterThan(p *ir.Problem, best *race.Solution) *ir.Problem {
	if best == nil || len(p.Objectives) == 0 {
		return p
	}
	o, value := p.Objectives[0], ir.Const(best.Objective)
	if o.Maximize {
		return requiring(p, "objective", ir.Apply(ir.OpLt, value, o.Expr))
	}
	return requiring(p, "objective", ir.Apply(ir.OpLt, o.Expr, value))
}
