package planning

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/ground"
	"github.com/regatta-solver/regatta/internal/planner/race"
	"github.com/regatta-solver/regatta/internal/race/machine"
)

// Solve looks for a plan of the least makespan or, if that is the problem's metric,
// the least total cost. When ctx ends it returns the best so far,
// and no error. Errors are a wrong option, or a problem that is beyond the
// limits of grounding or of memory, or has a duration that is not positive.
func Solve(ctx context.Context, p *Problem, options ...Option) (*Result, error) {
	s, err := settingsOf(options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := machine.Within(ctx, s.race.MemoryLimit)
	defer cancel()
	grounded, err := ground.Ground(ctx, p.pddl, pddl.TimeModel(s.model))
	switch {
	case err != nil && memoryError(ctx) != nil:
		return nil, fmt.Errorf("%s: the problem is too large to ground: %w", p.pddl.Source, memoryError(ctx))
	case err != nil && errors.Is(err, ctx.Err()):
		return &Result{Status: Unknown, MinimizesCost: p.pddl.InitialCost != nil}, nil
	case err != nil:
		return nil, err
	}
	a := newAnswerer(p.pddl, pddl.TimeModel(s.model), grounded)
	if grounded.Unsolvable {
		return a.result(), nil
	}
	ended, err := s.run(ctx, a)
	if err != nil {
		return nil, err
	}
	r := a.finalResult(ended, ctx.Err() != nil)
	if err := memoryError(ctx); err != nil && !a.isSettled() {
		r.Notes = append(r.Notes, err.Error())
	}
	if ended.OutOfMemory && !ended.Finished && ctx.Err() == nil && !a.isSettled() {
		r.Notes = append(r.Notes, "a search over states stopped, since it needs more memory than the limit allows")
	}
	return r, nil
}

// memoryError returns the error of the memory limit if that ended ctx.
func memoryError(ctx context.Context) error {
	if full, isFull := errors.AsType[*machine.LimitError](context.Cause(ctx)); isFull {
		return full
	}
	return nil
}

// progressBacklog is how many reports may wait for a slow callback. The oldest are then dropped.
const progressBacklog = 64

// run races on other goroutines, so that a callback's panic reaches the caller of Solve.
func (s settings) run(ctx context.Context, a *answerer) (ended *race.Result, err error) {
	reports := make(chan *Result, progressBacklog)
	s.race.Check = a.check
	s.race.Advanced = func(by string, now race.Standing) bool {
		a.mutex.Lock()
		defer a.mutex.Unlock()
		improved := a.update(by, now)
		if improved && s.onProgress != nil {
			pushOut(reports, a.result())
		}
		return a.isSettled()
	}
	tasks := race.Tasks{Plans: a.grounded.Plans.Task, Bounds: a.grounded.Bounds.Task}
	tasks.Overlap = a.overlapSearch(ctx, exact(cmp.Or(s.epsilon, DefaultEpsilon)))
	go func() {
		defer close(reports)
		ended, err = race.Run(ctx, tasks, s.race)
	}()
	for r := range reports {
		if ctx.Err() == nil || len(reports) == 0 { // a backlog must not delay the answer
			s.onProgress(r)
		}
	}
	return ended, err
}

// pushOut sends without waiting, for the only sender.
func pushOut(reports chan *Result, r *Result) {
	if len(reports) == cap(reports) {
		select {
		case <-reports:
		default:
		}
	}
	reports <- r
}
