package pipe

import (
	"context"
	"fmt"

	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

type pool struct {
	Complete  bool       `json:"complete"`
	Solutions []response `json:"solutions,omitempty"`
}

func (x *exchange) pool(ctx context.Context, m *cpsat.Model) (answer, error) {
	handle := ir.NewHandle(m.Problem)
	vars := make([]model.Expr, len(m.Problem.Vars))
	for i := range vars {
		vars[i] = model.Expr(ir.NewTerm(handle, ir.Var(i)))
	}
	options, err := x.poolOptions(vars[:m.Variables])
	if err != nil {
		return answer{}, err
	}
	found, err := portfolio.SolvePool(ctx, (*model.Model)(handle), x.PoolSize, options...)
	if err != nil {
		return answer{}, err
	}
	p := &pool{Complete: found.Complete}
	for _, s := range found.Solutions {
		values := s.Values(vars)
		p.Solutions = append(p.Solutions, response{Status: feasible, Solution: values[:m.Variables], Objective: m.Objective(values)})
	}
	return answer{Pool: p, Warnings: found.Faults}, nil
}

func (x *exchange) poolOptions(vars []model.Expr) ([]portfolio.Option, error) {
	c := x.config()
	options := []portfolio.Option{
		portfolio.WithMix(c.Mix), portfolio.WithWorkers(c.Workers), portfolio.WithSeed(c.Seed), portfolio.WithDistance(x.Distance),
		portfolio.WithConflictLimit(c.ConflictLimit), portfolio.WithMemoryLimit(c.MemoryLimit),
	}
	if c.Deterministic {
		options = append(options, portfolio.Deterministic())
	}
	if x.Over == nil {
		return options, nil
	}
	var over []model.Expr
	for _, i := range x.Over {
		if i < 0 || i >= len(vars) {
			return nil, fmt.Errorf("over: the model has no variable %d", i)
		}
		over = append(over, vars[i])
	}
	return append(options, portfolio.Over(over...)), nil
}
