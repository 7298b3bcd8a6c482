package solve

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/infer"
)

// takeHint makes the hint the first solution, if it is one or extends to one. Values that
// follow from the given ones need no search, so nothing is compiled for them.
func (st *stages) takeHint(ctx context.Context) {
	p, hint := st.problem, slices.Concat(st.problem.Hint, st.caller.Hint)
	if len(hint) == 0 || slices.ContainsFunc(p.Vars, func(x ir.Variable) bool { return len(x.Domain) == 0 }) {
		return
	}
	known := infer.From(ctx, p, hint)
	if known.Whole() {
		st.offer(known.Values)
		return
	}
	shown, missing := 0, 0
	for x, v := range p.Vars {
		if !v.Hidden {
			shown++
		}
		if !v.Hidden && !known.Known(x) {
			missing++
		}
	}
	switch {
	case missing == 0:
		known.Guess()
		st.offer(known.Values)
		st.completeHint(ctx, hint, hiddenConflicts) // a guess may be wrong, or not the best
	case 2*missing <= shown || known.Routed():
		st.completeHint(ctx, hint, partialConflicts)
	}
}

// offer takes values from a hint, if they are a solution.
func (st *stages) offer(values []int64) {
	_, err := race.Checked(st.problem, st.caller.Assume, values, race.ByHint)
	// The problem's ranges may be too wide to rule out overflow, or only assumed.
	if err == nil && st.problem.ValidateAt(values) == nil {
		st.onSolution(race.Solution{Values: values, Finder: race.ByHint})
	}
}

// completeHint searches, in this process, for the best solution that has the hint's values.
func (st *stages) completeHint(ctx context.Context, hint []ir.Assignment, conflicts int64) {
	if st.answered() || !st.mayGoOn(ctx) {
		return
	}
	fixed := *st.problem
	fixed.Vars, fixed.Hint = slices.Clone(fixed.Vars), nil
	for _, a := range hint {
		if x := &fixed.Vars[a.Var]; st.problem.Vars[a.Var].Admits(a.Value) {
			x.Domain, x.OpenBelow, x.OpenAbove = ir.DomainOf(a.Value), false, false
		}
	}
	solver, err := New(&fixed, false)
	if err != nil {
		return // the hint's values overflow, so it is no solution
	}
	c := st.caller
	if c.ConflictLimit > 0 {
		conflicts = min(conflicts, (c.ConflictLimit+1)/2)
	}
	result, _ := solver.Run(ctx, race.Config{ // Run has checked the settings
		Mix: "learn", Workers: 1, Seed: c.Seed, Assume: c.Assume, ConflictLimit: conflicts, MemoryLimit: c.MemoryLimit,
		OnSolution: func(s race.Solution) bool { return st.onSolution(race.Solution{Values: s.Values, Finder: race.ByHint}) },
		OnProgress: func(p race.Progress) bool { return st.onProgress(workOf(p)) },
	}, Goal{})
	if result != nil {
		st.total.Progress = st.overall(workOf(result.Progress))
	}
}

// asHint returns a value for each variable as a hint.
func asHint(values []int64) []ir.Assignment {
	hint := make([]ir.Assignment, len(values))
	for x, v := range values {
		hint[x] = ir.Assignment{Var: x, Value: v}
	}
	return hint
}
