package portfolio

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/model"
)

// Pool is several solutions of one model.
type Pool struct {
	// Solutions come best first.
	Solutions []*Solution
	// Complete says that each is proved the best of those far enough from the ones
	// before it and, if there are fewer than were asked for, that no other is far enough.
	Complete bool
	// Faults is as in [Result].
	Faults []string
}

// WithDistance makes every two solutions of a [Pool] differ in at least n
// variables, of those that [Over] names. The default is 1.
func WithDistance(n int) Option {
	return setting("WithDistance", n >= 1, "a number from 1 up", func(q *question) { q.distance = n })
}

// SolvePool finds the best size solutions or, without an objective, any. With
// [WithDistance] it takes the best, then the best that is far enough from that one,
// and so on.
//
// Each solution takes a race. Limits, and the context's deadline, are for all of
// them together: a race that has had its share, and has a solution, makes way for the next.
func SolvePool(ctx context.Context, m *model.Model, size int, options ...Option) (*Pool, error) {
	s, err := NewSolver(m)
	if err != nil {
		return nil, err
	}
	return s.SolvePool(ctx, size, options...)
}

// SolvePool is the function [SolvePool] on the solver's model.
func (s *Solver) SolvePool(ctx context.Context, size int, options ...Option) (*Pool, error) {
	if size < 1 {
		return nil, errors.New("a pool needs a size of 1 or more")
	}
	q, err := s.question(options)
	if err == nil && q.near != nil {
		err = q.stayNear()
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := q.begin(ctx)
	defer cancel()
	f := &filling{first: q, size: size, over: q.config.Over, start: time.Now(), pool: Pool{Complete: true}}
	if f.over == nil {
		f.over = race.Shown(q.solver.problem)
	}
	if len(q.solver.problem.Objectives) == 0 && q.distance == 1 {
		return f.enumerate(ctx)
	}
	return f.fill(ctx)
}

// filling is a pool on its way.
type filling struct {
	first     *question
	size      int
	over      []int
	start     time.Time
	conflicts int64
	pool      Pool
	apart     []ir.Constraint // from each solution in the pool
	spares    []*Solution     // the latest that races have passed on their way
}

// enumerate takes the first solutions that one race lists.
func (f *filling) enumerate(ctx context.Context) (*Pool, error) {
	q := f.first
	q.config.All = true
	q.config.OnSolution = func(s race.Solution) bool {
		if len(f.pool.Solutions) < f.size {
			f.pool.Solutions = append(f.pool.Solutions, q.solver.solution(&s))
		}
		return len(f.pool.Solutions) < f.size
	}
	result, err := q.run(ctx)
	if err != nil {
		return nil, err
	}
	f.pool.Complete, f.pool.Faults = result.Complete || len(f.pool.Solutions) == f.size, result.Faults
	return &f.pool, nil
}

func (f *filling) fill(ctx context.Context) (*Pool, error) {
	for len(f.pool.Solutions) < f.size {
		if limit := f.first.config.ConflictLimit; ctx.Err() != nil || limit > 0 && f.conflicts >= limit {
			f.pool.Complete = false
			break
		}
		result, err := f.next(ctx).run(ctx)
		if err != nil {
			return nil, err
		}
		f.conflicts += result.Conflicts
		f.pool.Faults = append(f.pool.Faults, result.Faults...)
		f.pool.Complete = f.pool.Complete && result.Complete
		if result.Best == nil {
			break
		}
		f.add(f.adopt(result.Best.values, result.Best.Finder))
	}
	for spare := f.bestSpare(); spare != nil && len(f.pool.Solutions) < f.size; spare = f.bestSpare() {
		f.add(spare)
	}
	slices.SortStableFunc(f.pool.Solutions, f.compare)
	return &f.pool, nil
}

// next returns the question whose answer is the next solution.
func (f *filling) next(ctx context.Context) *question {
	q, found := *f.first, len(f.pool.Solutions)
	if found > 0 {
		last := f.pool.Solutions[found-1]
		q.solver = q.solver.extended(slices.Concat(f.apart, f.noBetterThan(last)))
		q.hint, q.config.Hint = nil, last.assignments(nil)
		if spare := f.bestSpare(); spare != nil {
			q.config.Hint = spare.assignments(nil)
		}
	}
	if q.config.ConflictLimit > 0 {
		q.config.ConflictLimit -= f.conflicts
	}
	f.share(ctx, &q.config)
	return &q
}

// noBetterThan states what the races so far have proved, so that the next need not prove it again.
func (f *filling) noBetterThan(last *Solution) []ir.Constraint {
	objectives := f.first.solver.problem.Objectives
	if len(objectives) == 0 || !f.pool.Complete {
		return nil
	}
	body := ir.Apply(ir.OpLe, ir.Const(last.Objective), objectives[0].Expr)
	if objectives[0].Maximize {
		slices.Reverse(body.Args)
	}
	return []ir.Constraint{{Body: body, Kind: "objective"}}
}

// share ends a race that has a solution and has used its part of what is left.
// An earlier race gets more, since it also finds the region for the later ones.
func (f *filling) share(ctx context.Context, config *race.Config) {
	part := 2 / float64(f.size-len(f.pool.Solutions)+1)
	conflicts := part * float64(config.ConflictLimit)
	var seconds float64
	if deadline, set := ctx.Deadline(); set {
		seconds = part * time.Until(deadline).Seconds()
	}
	onSolution, onProgress := config.OnSolution, config.OnProgress
	config.OnSolution = func(s race.Solution) bool {
		f.spares = append(f.spares[max(len(f.spares)-2*f.size, 0):], f.adopt(s.Values, s.Finder))
		return onSolution == nil || onSolution(s)
	}
	config.OnProgress = func(p race.Progress) bool {
		spent := seconds > 0 && p.Elapsed.Seconds() > seconds || conflicts > 0 && float64(p.Conflicts) > conflicts
		return (onProgress == nil || onProgress(p)) && (p.Best == nil || !spent)
	}
}

// adopt makes a solution of the user's model from that of one race.
func (f *filling) adopt(values []int64, finder string) *Solution {
	s := &Solution{Finder: finder, Elapsed: time.Since(f.start), solver: f.first.solver, values: values}
	if costs := s.Objectives(); len(costs) > 0 {
		s.Objective = costs[0]
	}
	return s
}

func (f *filling) add(s *Solution) {
	farEnough := ir.Apply(ir.OpLe, ir.Const(int64(f.first.distance)), differences(s.assignments(f.over)))
	f.pool.Solutions = append(f.pool.Solutions, s)
	f.apart = append(f.apart, ir.Constraint{Body: farEnough, Kind: "distance"})
	f.spares = slices.DeleteFunc(f.spares, func(spare *Solution) bool { return !farEnough.Holds(spare.values) })
}

func (f *filling) bestSpare() *Solution {
	if len(f.spares) == 0 {
		return nil
	}
	return slices.MinFunc(f.spares, f.compare)
}

func (f *filling) compare(a, b *Solution) int {
	return solve.Compare(f.first.solver.problem, a.values, b.values)
}

// assignments returns the values of the variables or, for nil, of all.
func (s *Solution) assignments(vars []int) []ir.Assignment {
	var list []ir.Assignment
	for x, value := range s.values {
		if _, chosen := slices.BinarySearch(vars, x); chosen || vars == nil {
			list = append(list, ir.Assignment{Var: x, Value: value})
		}
	}
	return list
}
