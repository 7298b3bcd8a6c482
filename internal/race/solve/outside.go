package solve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
)

// nothingOutside tries to prove that no solution outside the box changes the
// answer of a complete race, which found so many.
func (r *openRun) nothingOutside(inside int64) (bool, error) {
	survey := ranges.NewSurvey(r.ctx, betterThan(r.problem, r.best))
	r.passable = survey.Passable
	if len(r.passable) == 0 || !r.enumerates && survey.Suffices() {
		return true, nil
	}
	relaxed, atAnEnd := survey.Relaxation()
	result, err := r.raceRelaxation(requiring(relaxed, "range", atAnEnd), race.Config{})
	if err != nil || result.Status == race.Unsatisfiable {
		return err == nil, err
	}
	if !r.enumerates {
		return false, nil
	}
	over := r.over()
	isOver := make([]bool, len(relaxed.Vars))
	for _, x := range over {
		isOver[x] = true
	}
	if slices.ContainsFunc(r.passable, func(end ranges.End) bool { return isOver[end.Var] }) {
		return false, nil
	}
	// Only hidden variables can be outside. The relaxation has every real solution,
	// so if it has no more than the box, neither has the problem.
	noMore := func(p race.Progress) bool { return p.Solutions <= inside }
	result, err = r.raceRelaxation(relaxed, race.Config{All: true, Over: over, OnProgress: noMore})
	return err == nil && result.Complete && result.Solutions == inside, err
}

// raceRelaxation returns an empty result if the race cannot be run.
func (r *openRun) raceRelaxation(p *ir.Problem, question race.Config) (*race.Result, error) {
	if !r.mayGoOn(r.ctx) {
		return &race.Result{}, nil
	}
	solver, err := newBoxSolver(r.ctx, p, r.presolve)
	if err != nil {
		return &race.Result{}, nil //nolint:nilerr // the attempt at a proof fails, not the run
	}
	c := r.caller
	config := r.further(race.Config{
		Workers: c.Workers, Seed: c.Seed, Deterministic: c.Deterministic, MemoryLimit: c.MemoryLimit, Remote: c.Remote,
		All: question.All, Over: question.Over,
	})
	config.OnProgress = func(p race.Progress) bool {
		wanted := question.OnProgress == nil || question.OnProgress(p)
		return r.onProgress(workOf(p)) && wanted
	}
	result, err := solver.Run(r.ctx, config)
	if err != nil {
		return nil, err
	}
	r.total.Progress = r.overall(workOf(result.Progress))
	r.total.Faults = append(r.total.Faults, result.Faults...)
	return result, nil
}

// workOf leaves out of a relaxation's progress what does not speak of the real problem.
func workOf(p race.Progress) race.Progress {
	return race.Progress{Decisions: p.Decisions, Conflicts: p.Conflicts, Running: p.Running}
}
