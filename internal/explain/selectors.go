package explain

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	mostStalls      = 2 // in a row, before a sweep goes on with races alone
	smallTable      = 256
	workPerConflict = 50_000 // ends a search whose conflicts are slow to come
	restartUnit     = 100
)

// selectors is a learning solver in which constraints hold only if their Boolean
// is assumed. What it learns in one test serves the next.
type selectors struct {
	always []int              // the constraints without a Boolean
	on     map[int]engine.Lit // by constraint
	order  []int              // the keys of on that are not yet settled at the root
	size   int                // of the core that it was built for

	env      *strategy.Env
	program  *compile.Program
	e        *engine.Engine
	activity *learn.Activity
	solver   *learn.Solver
	spent    bool // it can answer no more
}

// switchable reports whether a body propagates about as well under a condition.
func switchable(body ir.Body) bool {
	switch b := body.(type) {
	case *ir.Expr:
		return true
	case constraint.Listing[*ir.Expr]:
		_, tuples, _ := b.Listed()
		return len(tuples.Cells) <= smallTable
	case *ir.Conditional:
		return switchable(b.Then)
	case ir.All:
		return !slices.ContainsFunc(b, func(part ir.Body) bool { return !switchable(part) })
	}
	return false
}

// assume tests a subset of the core under assumptions. It is undecided if the
// subset leaves out a global, or the solver stalls.
func (s *shrinker) assume(ctx context.Context, subset []int) (v verdict) {
	left := without(s.core, subset)
	canSwitch := func(c int) bool { return s.standings[c] == open && switchable(s.problem.Constraints[c].Body) }
	if s.stalls >= mostStalls || !slices.ContainsFunc(s.core, canSwitch) ||
		slices.ContainsFunc(left, func(c int) bool { return !canSwitch(c) }) {
		return verdict{}
	}
	defer func() { // as in a race, a faulty solver is retired and the others go on
		if cause := recover(); cause != nil {
			s.fault(fmt.Sprint("the solver under assumptions was retired: ", cause))
			s.selectors, s.stalls, v = nil, mostStalls, verdict{}
		}
	}()
	stop := &atomic.Bool{}
	if s.selectors != nil && s.selectors.fits(s) {
		stop = s.selectors.env.Stop
	} else {
		s.selectors = nil
	}
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	if s.selectors == nil {
		if s.selectors = s.newSelectors(canSwitch, stop); s.selectors == nil {
			return verdict{}
		}
	}
	before := s.selectors.env.Stats.Conflicts
	v = s.selectors.test(s, subset, left)
	s.conflicts += s.selectors.env.Stats.Conflicts - before
	if s.problem.IsCurtailed() {
		v.core = nil
	}
	if s.stalls++; v.core != nil || v.solution != nil {
		s.stalls = 0
	}
	return v
}

// newSelectors returns nil if it is stopped.
func (s *shrinker) newSelectors(canSwitch func(c int) bool, stop *atomic.Bool) *selectors {
	t := &selectors{on: map[int]engine.Lit{}, size: len(s.core)}
	p := s.subproblem(s.core)
	for i, c := range s.core {
		if !canSwitch(c) {
			t.always = append(t.always, c)
			continue
		}
		t.order = append(t.order, c)
		p.Constraints[i].Body = &ir.Conditional{If: ir.Var(len(p.Vars)), Then: p.Constraints[i].Body}
		p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(0, 1), Hidden: true})
	}
	plan := compile.Prepare(p, presolve.Exactly(!s.config.NoPresolve), stop)
	if plan == nil {
		return nil
	}
	t.program = plan.Compile(compile.ForLearning, stop)
	if t.program == nil {
		return nil
	}
	for i, c := range t.order {
		t.on[c] = engine.GE(t.program.Vars[len(s.problem.Vars)+i], 1)
	}
	t.env = &strategy.Env{Problem: p, Stop: stop}
	t.e = t.env.NewEngine(t.program)
	t.activity = learn.NewActivity(t.program, t.e, restartUnit, nil)
	t.activity.Literals = true
	t.solver = learn.NewSolver(t.env, t.program, t.e, t.activity, 0)
	return t
}

// fits reports whether the solver still stands for the core, and is not mostly dead weight.
func (t *selectors) fits(s *shrinker) bool {
	return !t.spent && 4*len(s.core) > t.size &&
		!slices.ContainsFunc(t.always, func(c int) bool { return s.standings[c] == dropped })
}

// settle fixes for good the Booleans of constraints that are needed or dropped.
func (t *selectors) settle(standings []standing) bool {
	ok := true
	t.order = slices.DeleteFunc(t.order, func(c int) bool {
		switch standings[c] {
		case needed:
			ok = ok && t.e.Set(t.on[c], engine.Given())
		case dropped:
			ok = ok && t.e.Set(t.on[c].Not(), engine.Given())
		}
		return standings[c] != open
	})
	return ok
}

func (t *selectors) test(s *shrinker, subset, left []int) verdict {
	outcome := learn.Refuted
	if t.settle(s.standings) {
		assumed := t.solver.Assumptions[:0]
		for _, c := range left {
			assumed = append(assumed, t.on[c].Not())
		}
		for _, c := range without(t.order, left) {
			assumed = append(assumed, t.on[c])
		}
		t.solver.Assumptions = assumed
		outcome = t.search(s.allowance(s.budget))
	}
	var v verdict
	switch outcome {
	case learn.Solved:
		v.solution = t.program.Values(t.e)[:len(s.problem.Vars)]
		for _, c := range subset {
			if broken := &s.problem.Constraints[c]; !broken.Body.Holds(v.solution) {
				panic("its solution violates " + broken.Label())
			}
		}
	case learn.Contradicted:
		v.core = t.refine(s, subset, t.solver.Core())
	case learn.Refuted:
		v.core = t.refine(s, subset, nil)
	}
	if t.spent = outcome == learn.Refuted || outcome == learn.Interrupted; !t.spent {
		t.solver.Backtrack(0)
	}
	return v
}

// refine keeps of a subset what a refutation may have used.
func (t *selectors) refine(s *shrinker, subset []int, assumptions []engine.Lit) []int {
	used := map[engine.Var]bool{}
	for _, l := range assumptions {
		used[l.Var] = true
	}
	return slices.DeleteFunc(slices.Clone(subset), func(c int) bool {
		l, switched := t.on[c]
		return switched && s.standings[c] == open && !used[l.Var]
	})
}

// search restarts until the assumptions are decided, or the conflicts are spent.
func (t *selectors) search(conflicts int64) learn.Outcome {
	last, deadline := t.env.Stats.Conflicts+conflicts, t.e.Work()+conflicts*workPerConflict
	for {
		if !t.e.Propagate() {
			if strategy.Failed(t.e) == strategy.Broken {
				return learn.Interrupted
			}
			return learn.Refuted
		}
		t.solver.Tidy()
		t.solver.Conflicts = min(t.activity.Restarted(), last-t.env.Stats.Conflicts)
		outcome := t.solver.Search(deadline)
		if t.e.Stopped() { // a stopped propagator may have cut its work short
			return learn.Interrupted
		}
		if outcome != learn.OutOfConflicts || t.env.Stats.Conflicts >= last {
			return outcome
		}
		t.solver.Backtrack(0)
	}
}
