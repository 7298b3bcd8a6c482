package portfolio

import (
	"context"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// validated keeps a problem's solver, once a question has lasted long enough to make it.
type validated struct {
	problem  *ir.Problem
	presolve bool
	made     atomic.Pointer[solve.Solver]
}

// solver returns the error of ctx once that is done, unless the question has a hint: a
// valid hint is an answer even then, and only a validated problem can check it.
func (v *validated) solver(ctx context.Context, hinted bool) (*solve.Solver, error) {
	if v.made.Load() == nil {
		if hinted {
			ctx = context.WithoutCancel(ctx)
		}
		made, err := solve.NewUntil(ctx, v.problem, v.presolve)
		if err != nil {
			return nil, err
		}
		v.made.CompareAndSwap(nil, made)
	}
	return v.made.Load(), nil
}
