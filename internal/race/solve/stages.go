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
	problem *ir.Problem
	caller  race.Config
	start   time.Time
	settled int         // how many objectives are proved optimal
	total   race.Result // of the finished races, but Best and Solutions are current
	stopped bool        // by a callback
}

func (s *Solver) runStages(ctx context.Context, config race.Config) (*race.Result, error) {
	if err := s.first.CheckConfig(config); err != nil {
		return nil, err
	}
	st := &stages{problem: s.problem, caller: config, start: time.Now()}
	st.takeHint(ctx)
	if st.total.Best != nil {
		st.total.Status, st.total.Winner, st.total.Complete = race.Satisfiable, race.ByHint, st.answered()
		config.Hint = asHint(st.total.Best.Values)
	}
	if st.answered() || st.stopped {
		st.total.Elapsed = time.Since(st.start)
		return &st.total, nil
	}
	config.OnSolution, config.OnProgress = st.onSolution, st.onProgress
	for solver := s.first; ; {
		if limit := st.caller.ConflictLimit; limit > 0 {
			config.ConflictLimit = max(limit-st.total.Conflicts, 1)
		}
		result, err := solver.Run(ctx, config)
		if result == nil {
			return nil, err
		}
		st.add(result)
		if result.Status != race.Optimum || err != nil {
			return &st.total, err
		}
		if st.settled++; st.settled == len(s.problem.Objectives) {
			st.total.Status, st.total.Complete = race.Optimum, true
			return &st.total, nil
		}
		if !st.mayGoOn(ctx) {
			return &st.total, nil
		}
		// A bridge speaks of the first objective, so it has no part in later races.
		config.Hint, config.Bridge = nil, nil
		if solver, err = newRunner(st.next(), s.presolve); err != nil {
			return nil, err
		}
	}
}

// answered reports whether one solution was wanted, and there is one.
func (st *stages) answered() bool { return st.total.Best != nil && len(st.problem.Objectives) == 0 }

func (st *stages) mayGoOn(ctx context.Context) bool {
	limit := st.caller.ConflictLimit
	return !st.stopped && ctx.Err() == nil && (limit == 0 || st.total.Conflicts < limit)
}

// next returns the problem of the first objective that is not settled.
func (st *stages) next() *ir.Problem {
	p, best := *st.problem, st.total.Best.Values
	p.Constraints, p.Objectives = slices.Clip(p.Constraints), p.Objectives[st.settled:]
	for i, cost := range Costs(st.problem, best)[:st.settled+1] {
		o := st.problem.Objectives[i]
		keep := ir.Apply(ir.OpLe, o.Expr, ir.Const(cost))
		if i < st.settled {
			keep.Op = ir.OpEq
		} else if o.Maximize {
			slices.Reverse(keep.Args)
		}
		p.Constraints = append(p.Constraints, onObjective(o, keep))
	}
	p.Hint = asHint(best)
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
	if st.improve(s) && st.caller.OnSolution != nil && !st.caller.OnSolution(*st.total.Best) {
		st.stopped = true
	}
	return !st.stopped
}

func (st *stages) onProgress(p race.Progress) bool {
	if st.caller.OnProgress != nil && !st.caller.OnProgress(st.overall(p)) {
		st.stopped = true
	}
	return !st.stopped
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
	}
	return p
}

func (st *stages) add(r *race.Result) {
	t := &st.total
	if r.Best != nil {
		st.improve(*r.Best)
	}
	t.Progress = st.overall(r.Progress)
	if t.Best != nil {
		t.Status, t.Complete = race.Satisfiable, st.answered()
	} else {
		t.Status, t.Complete = r.Status, r.Complete
	}
	if r.Winner != "" {
		t.Winner = r.Winner
	}
	if st.settled == 0 {
		t.FAC, t.Blame = r.FAC, r.Blame
	} else {
		addBlame(t, r)
	}
	addShares(t, r)
}
