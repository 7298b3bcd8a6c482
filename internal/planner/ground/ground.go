// Package ground turns a PDDL problem into a task: it finds the actions that may
// ever apply, keeps those that may serve the goal, and measures time in whole ticks.
package ground

import (
	"context"
	"fmt"
	"math/big"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// The limits of grounding, which it reaches in seconds.
const (
	MaxActions  = 300_000
	MaxLiterals = 10_000_000  // the conditions and effects of all the ground actions
	MaxAttempts = 100_000_000 // at matching a condition or filling a parameter
)

// Timed is a task with the length of its ticks.
type Timed struct {
	Task *task.Task
	Scale
}

// Result is a ground problem.
type Result struct {
	// Unsolvable says that there is plainly no plan. Nothing else then counts.
	Unsolvable bool
	// Plans is a task whose plans are plans of the problem, and Bounds one whose
	// bounds hold for it. They may be the same, and either may have no Task.
	Plans, Bounds Timed
	// Floor is a makespan that no plan is below.
	Floor *big.Rat
}

// Ground returns the tasks of a problem. Its errors are *ir.Error, or the context's.
func Ground(ctx context.Context, p *pddl.Problem, model pddl.TimeModel) (*Result, error) {
	r, err := newGrounder(ctx, p, model).ground()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return r, err
}

// ground returns nothing of use if the context ends.
func (g *grounder) ground() (*Result, error) {
	g.reach()
	if g.err != nil {
		return nil, g.err
	}
	t := g.build()
	if t == nil {
		return &Result{Unsolvable: true}, nil
	}
	goal := t.Goal
	t = task.Simplify(g.ctx, t)
	r := &Result{Plans: Timed{Task: t}, Floor: new(big.Rat)}
	if t != nil {
		r.Plans.Scale = g.measureTask(t)
	}
	if g.snaps && g.err == nil && g.ctx.Err() == nil {
		g.relax(r, g.snapProblem(goal))
	} else {
		r.Bounds, r.Unsolvable = r.Plans, t == nil
	}
	return r, g.err
}

func (g *grounder) refuse(s *schema, limit int, of string) {
	cause := fmt.Sprintf("the problem is too large: grounding passes its limit of %d %s at the action %s", limit, of, s.Name)
	g.err = &ir.Error{Source: g.problem.Domain.Source, Line: s.Line, Cause: cause, Unsupported: true}
}
