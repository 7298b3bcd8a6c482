package solve

import (
	"context"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// stages presents a hint, and the races for several objectives, as one race.
type stages struct {
	series      // whose total has the current Best and Solutions
	settled int // how many objectives are proved optimal
}

// runStages heeds the goal only if that is Near. Any other is watched by the callbacks.
func (s *Solver) runStages(ctx context.Context, config race.Config, goal Goal) (*race.Result, error) {
	if err := s.first.CheckConfig(config); err != nil {
		return nil, err
	}
	st := &stages{series: series{problem: s.problem, presolve: s.presolve, caller: config, start: time.Now()}}
	st.takeHint(ctx)
	if st.total.Best != nil {
		st.total.Status, st.total.Winner, st.total.Complete = race.Satisfiable, race.ByHint, st.answered()
	}
	st.total.Elapsed = time.Since(st.start)
	if st.answered() || st.stopped {
		return &st.total, nil
	}
	settle := st.settle
	if goal.Near {
		settle = (&near{stages: st, goal: goal}).settle
	}
	for solver := s.first; ; {
		proved, err := settle(ctx, solver)
		if err != nil && !st.raced && st.total.Best == nil {
			return nil, err
		}
		if !proved || err != nil {
			return &st.total, err
		}
		st.settled++
		if st.settled == len(s.problem.Objectives) {
			st.total.Status, st.total.Complete = race.Optimum, true
			return &st.total, nil
		}
		if !st.mayGoOn(ctx) {
			return &st.total, nil
		}
		next := st.noWorse(st.settled + 1)
		next.Objectives = next.Objectives[st.settled:]
		solver, err = newRunner(ctx, next, s.presolve)
		if err != nil {
			return &st.total, unlessDone(ctx, err)
		}
	}
}

// settle races on the first objective that is not settled, and reports whether it now is.
func (st *stages) settle(ctx context.Context, solver runner) (proved bool, err error) {
	result, err := solver.Run(ctx, st.config(0))
	if result == nil {
		return false, err
	}
	st.add(result)
	return result.Status == race.Optimum, err
}

// config sets up a race that starts from the best solution. It gets what is left of the
// conflict limit, but no more than a budget that is not 0.
func (st *stages) config(budget int64) race.Config {
	config := st.caller
	config.OnSolution, config.OnProgress = st.onSolution, st.onProgress
	if best := st.total.Best; best != nil {
		config.Hint = asHint(best.Values)
	}
	if config.ConflictLimit > 0 {
		config.ConflictLimit = max(config.ConflictLimit-st.total.Conflicts, 1)
	}
	if budget > 0 && (config.ConflictLimit == 0 || budget < config.ConflictLimit) {
		config.ConflictLimit = budget
	}
	return config
}

// answered reports whether one solution was wanted, and there is one.
func (st *stages) answered() bool { return st.total.Best != nil && len(st.problem.Objectives) == 0 }

// noWorse returns the problem in which none of so many first objectives is worse than in the best solution.
func (st *stages) noWorse(objectives int) *ir.Problem {
	p := *st.problem
	p.Constraints, p.Hint = slices.Clip(p.Constraints), nil
	for i, cost := range Costs(st.problem, st.total.Best.Values)[:objectives] {
		o := st.problem.Objectives[i]
		keep := ir.Apply(ir.OpLe, o.Expr, ir.Const(cost))
		if i < st.settled {
			keep.Op = ir.OpEq
		} else if o.Maximize {
			slices.Reverse(keep.Args)
		}
		p.Constraints = append(p.Constraints, onObjective(o, keep))
	}
	return &p
}

// improve keeps a solution if it is the best so far.
func (st *stages) improve(s race.Solution) bool {
	if best := st.total.Best; best != nil && !Better(st.problem, s.Values, best.Values) {
		return false
	}
	if objectives := st.problem.Objectives; len(objectives) > 0 {
		s.Objective, _ = objectives[0].Expr.Eval(s.Values)
	}
	s.Elapsed = time.Since(st.start)
	st.total.Best = &s
	st.total.Solutions++
	return true
}

func (st *stages) onSolution(s race.Solution) bool {
	improved := st.improve(s)
	if !improved {
		return !st.stopped
	}
	return tell(&st.series, st.caller.OnSolution, *st.total.Best)
}

func (st *stages) onProgress(p race.Progress) bool {
	return tell(&st.series, st.caller.OnProgress, st.overall(p))
}

// overall adds the finished races to the progress of the current one.
func (st *stages) overall(p race.Progress) race.Progress {
	t := &st.total
	p.Elapsed, p.Best, p.Solutions = time.Since(st.start), t.Best, t.Solutions
	p.Decisions += t.Decisions
	p.Conflicts += t.Conflicts
	if st.settled > 0 {
		p.Bound, p.HasBound, p.BoundFinder = t.Best.Objective, true, t.BoundFinder
		p.Presolve = t.Presolve
	} else if t.HasBound && (!p.HasBound || (t.Bound < p.Bound) == st.problem.Objectives[0].Maximize) {
		p.Bound, p.HasBound, p.BoundFinder = t.Bound, true, t.BoundFinder
	}
	return p
}

func (st *stages) add(r *race.Result) {
	t := &st.total
	st.account(r, st.settled == 0)
	if r.Best != nil {
		st.improve(*r.Best)
	}
	t.Progress = st.overall(r.Progress)
	if t.Best != nil {
		t.Status, t.Complete = race.Satisfiable, st.answered()
	} else {
		t.Status, t.Complete = r.Status, r.Complete
	}
	if !r.Complete && t.Best != nil {
		t.Winner = t.Best.Finder
	}
}
