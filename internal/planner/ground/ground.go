// Package ground turns a PDDL problem into a task: it finds the actions that may
// ever apply, keeps those that may serve the goal, and measures time in whole ticks.
package ground

import (
	"context"
	"math/big"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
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
	// If the metric is the cost, the scale of Bounds is that of its costs.
	Plans, Bounds Timed
	// Snaps has the plans that Plans lacks.
	Snaps Snaps
	// Decisive says that the problem has no plan if Plans has none, though Bounds differs.
	Decisive bool
	// Floor is a value of the metric that no plan is below.
	Floor *big.Rat

	offset *big.Rat // from a task's value to the problem's
}

// Bound turns a bound on the task of Bounds into one on the problem's metric.
func (r *Result) Bound(value int64) *big.Rat {
	return new(big.Rat).Add(r.Bounds.Bound(value), r.offset)
}

// Ground returns the tasks of a problem. Its errors are *ir.Error, or the context's.
func Ground(ctx context.Context, p *pddl.Problem, model pddl.TimeModel) (*Result, error) {
	if err := model.Admits(p); err != nil {
		return nil, err
	}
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
	g.ending = g.end()
	if g.ending == nil {
		return &Result{Unsolvable: true}, g.err
	}
	g.variants = g.variantsOf(strict)
	costs := g.measureCosts(g.variants)
	if g.err != nil {
		return nil, g.err
	}
	whole := g.build(g.variants, strict)
	r := &Result{Floor: new(big.Rat), offset: new(big.Rat).Neg(g.tail())}
	if len(g.timed) == 0 { // a task has none
		r.Plans.Task = task.Simplify(g.ctx, whole)
	}
	if r.Plans.Task != nil {
		r.Plans.Scale = g.measureTask(r.Plans.Task)
	}
	switch {
	case g.err != nil || g.ctx.Err() != nil:
	case g.snaps && g.isPartial:
		g.relaxed = g.variantsOf(loose)
		costs = g.measureCosts(g.relaxed)
		g.relax(r, g.snapProblem(g.relaxed, loose))
	case g.snaps:
		g.relax(r, g.snapProblem(g.variants, strict))
	case g.model == pddl.Standard && g.isPartial && g.hasRivals(r, whole):
		g.relaxed = g.variantsOf(loose)
		costs = g.measureCosts(g.relaxed)
		g.loosen(r)
	default:
		r.Bounds, r.Unsolvable = r.Plans, r.Plans.Task == nil
	}
	if initial := g.problem.InitialCost; initial != nil {
		r.Bounds.Scale, r.Floor, r.offset = costs, initial, initial
	}
	return r, g.err
}
