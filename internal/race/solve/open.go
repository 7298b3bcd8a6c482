package solve

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
)

// openSolver solves a problem with assumed ranges. A race covers only the box
// that they make. Its proof counts once inference, or a race on a relaxation,
// shows that nothing outside the box could change the answer. Otherwise the box
// is widened, once, and the same is tried again.
type openSolver struct {
	problem  *ir.Problem
	presolve bool
	first    *race.Solver
}

func newOpenSolver(ctx context.Context, p *ir.Problem, presolve bool) (*openSolver, error) {
	first, err := newBoxSolver(ctx, p, presolve)
	if err != nil && ctx.Err() == nil { // constraints may have been added since the ranges were chosen
		p = resettled(ctx, p, ranges.UsualReach)
		first, err = newBoxSolver(ctx, p, presolve)
	}
	return &openSolver{p, presolve, first}, err
}

func resettled(ctx context.Context, p *ir.Problem, reach int64) *ir.Problem {
	settled := *p
	settled.Vars = slices.Clone(p.Vars)
	ranges.Settle(ctx, &settled, reach)
	return &settled
}

// CheckConfig is race.Solver.CheckConfig.
func (s *openSolver) CheckConfig(config race.Config) error { return s.first.CheckConfig(config) }

// Run is race.Solver.Run. Bounds and verdicts hold for the problem without its assumed ranges.
func (s *openSolver) Run(ctx context.Context, config race.Config) (*race.Result, error) {
	if err := s.CheckConfig(config); err != nil {
		return nil, err
	}
	r := &openRun{ctx: ctx, enumerates: config.All && len(s.problem.Objectives) == 0}
	r.series = series{problem: Assuming(s.problem, config.Assume), presolve: s.presolve, caller: config, start: time.Now()}
	survey := ranges.NewSurvey(ctx, r.problem)
	switch {
	case survey.Refuted:
		return &race.Result{Status: race.Unsatisfiable, Complete: true, Winner: byInference, Progress: race.Progress{Elapsed: time.Since(r.start)}}, nil
	case len(survey.Passable) == 0:
		return s.first.Run(ctx, config)
	case len(s.problem.Objectives) > 0:
		r.derivedBound, r.hasDerivedBound = survey.Bound(s.problem.Objectives[0])
	case r.enumerates && config.OnSolution != nil:
		r.listed = newListed(r.over())
	}
	err := r.answer(s.first)
	if !r.raced {
		return nil, err
	}
	return r.result(), err
}

// openRun presents the races of one question as one.
type openRun struct {
	series     // whose problem has the assumptions, and the box that is searched now
	ctx        context.Context
	enumerates bool
	listed     *listed // nil unless solutions are listed

	derivedBound    int64
	hasDerivedBound bool
	confined        bool  // every solution that matters is in the box, so a race's bound holds
	surveyedAt      int64 // how many solutions there were at the last attempt to show that

	best     *race.Solution
	found    int64 // solutions that improved, or were new
	proved   bool
	passable []ranges.End // why there is no proof
}

func (r *openRun) answer(first *race.Solver) error {
	settled, err := r.searchAndProve(first, r.caller)
	if settled || err != nil || !r.mayGoOn(r.ctx) || r.listed.overflowed() {
		return err
	}
	rest := r.problem
	if !r.enumerates { // an enumeration starts again, as hidden variables may repeat a solution
		rest = requiring(betterThan(rest, r.best), "range", ranges.Outside(rest))
	}
	wide := resettled(r.ctx, rest, ranges.WidestReach)
	solver, err := newBoxSolver(r.ctx, wide, r.presolve)
	if err != nil {
		return nil //nolint:nilerr // what lies further out cannot be represented, so there is no verdict
	}
	r.problem = wide
	_, err = r.searchAndProve(solver, r.further(r.caller))
	return err
}

// searchAndProve races in the box. It reports false if the race was complete,
// but the answer may lie outside.
func (r *openRun) searchAndProve(solver *race.Solver, config race.Config) (settled bool, err error) {
	config.OnProgress = r.onProgress
	if config.OnSolution != nil || !r.enumerates {
		config.OnSolution = r.onSolution
	}
	result, err := solver.Run(r.ctx, config)
	if result == nil {
		return false, err
	}
	r.add(result)
	if !result.Complete || err != nil {
		return true, err
	}
	oneIsEnough := r.best != nil && !r.enumerates && len(r.problem.Objectives) == 0
	r.proved = oneIsEnough || r.confined
	if !r.proved {
		r.proved, err = r.nothingOutside(result.Solutions)
	}
	return r.proved, err
}

// further limits a race after the first, which might otherwise never end.
func (r *openRun) further(config race.Config) race.Config {
	_, timed := r.ctx.Deadline()
	switch {
	case r.caller.ConflictLimit > 0:
		config.ConflictLimit = r.caller.ConflictLimit - r.total.Conflicts
	case !timed:
		config.ConflictLimit = leastFurtherConflicts + furtherPerFirst*r.total.Conflicts
	}
	return config
}

// over returns the variables that tell solutions apart.
func (r *openRun) over() []int {
	if r.caller.Over != nil {
		return r.caller.Over
	}
	return race.Shown(r.problem)
}

func (r *openRun) result() *race.Result {
	t := &r.total
	t.Elapsed, t.Best, t.Complete = time.Since(r.start), r.best, r.proved
	t.Conclude(len(r.problem.Objectives) > 0)
	if !r.proved && len(r.passable) > 0 {
		t.Faults = append(t.Faults, r.reason())
	}
	return t
}

// reason says why a complete search gave no verdict.
func (r *openRun) reason() string {
	shown := slices.IndexFunc(r.passable, func(end ranges.End) bool { return !r.problem.Vars[end.Var].Hidden })
	end := r.passable[max(shown, 0)]
	side := "lower"
	if end.Upper {
		side = "upper"
	}
	name, caveat := r.problem.Vars[end.Var].Name, "a solution may lie outside the range that was searched"
	switch {
	case r.best == nil:
	case r.enumerates:
		caveat = "another solution may lie outside the range that was searched"
	case r.bestIsAtAnEnd():
		caveat = "the objective reached an assumed bound, so the problem may be unbounded"
	default:
		caveat = "a better solution may lie outside the range that was searched"
	}
	return fmt.Sprintf("no verdict: %s has no %s bound, and %s; declare its bounds", name, side, caveat)
}

func (r *openRun) bestIsAtAnEnd() bool {
	return slices.ContainsFunc(r.passable, func(end ranges.End) bool {
		hull, v := r.problem.Hull(end.Var), r.best.Values[end.Var]
		return end.Upper && v >= hull.Hi || !end.Upper && v <= hull.Lo
	})
}
