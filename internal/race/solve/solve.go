// Package solve answers a whole problem with races: one for each objective in
// turn, ended early at a goal, and more where a range is only assumed. The
// library and the commands share it.
package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// Solver solves one problem any number of times, also concurrently.
type Solver struct {
	problem  *ir.Problem
	presolve bool
	first    runner
}

// New validates the problem, which nobody may change afterwards.
func New(p *ir.Problem, presolve bool) (*Solver, error) {
	return NewUntil(context.Background(), p, presolve)
}

// NewUntil is New, but returns the error of ctx once that is done.
func NewUntil(ctx context.Context, p *ir.Problem, presolve bool) (*Solver, error) {
	if len(p.Objectives) > 1 {
		p = withDefinedObjectives(p)
	}
	first, err := newRunner(ctx, p, presolve)
	if err != nil {
		return nil, err
	}
	return &Solver{problem: p, presolve: presolve, first: first}, nil
}

// withDefinedObjectives rules out assignments that leave a later objective
// undefined, since a race looks only at the first.
func withDefinedObjectives(p *ir.Problem) *ir.Problem {
	defined := *p
	defined.Constraints = slices.Clip(p.Constraints)
	for _, o := range p.Objectives[1:] {
		if bounds, safe := o.Expr.Bounds(p.Hull); p.IsOpen() {
			defined.Constraints = append(defined.Constraints, onObjective(o, ir.Apply(ir.OpEq, o.Expr, o.Expr)))
		} else if safe {
			defined.Constraints = append(defined.Constraints, onObjective(o, ir.In(o.Expr, ir.Domain{bounds})))
		}
	}
	return &defined
}

func onObjective(o ir.Objective, body *ir.Expr) ir.Constraint {
	return ir.Constraint{Body: body, Kind: "objective", Line: o.Line}
}

// Run is race.Solver.Run over every objective. Objective values and bounds, in
// the callbacks and the result, are those of the first. Blame may be longer
// than the problem's list of constraints.
//
// A hint that gives every variable that is not hidden, and is valid, is the first
// solution, even if ctx has ended. No answer is worse than it.
func (s *Solver) Run(ctx context.Context, config race.Config, goal Goal) (*race.Result, error) {
	goal.Near = goal.Near && len(s.problem.Objectives) > 1
	if len(s.problem.Objectives) > 0 && !goal.Near {
		goal.watch(&config, s.problem.Objectives[0].Maximize)
	}
	enumerates := config.All && len(s.problem.Objectives) == 0
	hinted := len(config.Hint) > 0 || len(s.problem.Hint) > 0
	if len(s.problem.Objectives) > 1 || hinted && !enumerates {
		return s.runStages(ctx, config, goal)
	}
	return s.first.Run(ctx, config)
}

// Goal is a solution that is good enough. The zero Goal asks for the optimum.
type Goal struct {
	Target *int64  // a value of the first objective
	Gap    float64 // as [race.Gap] measures it
	// Near says that the last objective counts changes from the hint, and is to be kept
	// low even if those before it are never proved optimal.
	Near bool
}

// reached reports whether the best solution is good enough.
func (g Goal) reached(p race.Progress, maximize bool) bool {
	if p.Best == nil {
		return false
	}
	best := p.Best.Objective
	if g.Target != nil && (best == *g.Target || (best > *g.Target) == maximize) {
		return true
	}
	// A closed gap is a proof, which the race must be left to report.
	return p.HasBound && p.Bound != best && race.Gap(best, p.Bound) <= g.Gap
}

// watch makes the callbacks end the race at the goal.
func (g Goal) watch(config *race.Config, maximize bool) {
	if g.Target == nil && g.Gap == 0 {
		return
	}
	var seen race.Progress
	onSolution, onProgress := config.OnSolution, config.OnProgress
	config.OnSolution = func(s race.Solution) bool {
		seen.Best = &s
		return (onSolution == nil || onSolution(s)) && !g.reached(seen, maximize)
	}
	config.OnProgress = func(p race.Progress) bool {
		if p.HasBound {
			seen.Bound, seen.HasBound = p.Bound, true
		}
		return (onProgress == nil || onProgress(p)) && !g.reached(seen, maximize)
	}
}

// Costs returns the value of each objective in a solution.
func Costs(p *ir.Problem, values []int64) []int64 {
	costs := make([]int64, len(p.Objectives))
	for i, o := range p.Objectives {
		costs[i], _ = o.Expr.Eval(values)
	}
	return costs
}

// Compare orders solutions lexicographically by their costs, the better first.
func Compare(p *ir.Problem, a, b []int64) int {
	for _, o := range p.Objectives {
		if order := cmp.Compare(o.Cost(a), o.Cost(b)); order != 0 {
			return order
		}
	}
	return 0
}

// Better reports whether solution a is lexicographically better than b.
func Better(p *ir.Problem, a, b []int64) bool { return Compare(p, a, b) < 0 }
