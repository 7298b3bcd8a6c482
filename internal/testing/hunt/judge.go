package hunt

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// errUnfinished is a race that ran out of time with nothing wrong so far.
var errUnfinished = errors.New("the race did not finish")

// judge runs one race, and compares all that it says with the known solutions.
func (t *Tally) judge(p *ir.Problem, s setup, known [][]int64, patience time.Duration) error {
	known = slices.DeleteFunc(slices.Clone(known), func(values []int64) bool {
		return slices.ContainsFunc(s.Assume, func(a race.Assumption) bool {
			return !engine.Lit{Op: a.Op, Value: a.Value}.Accepts(values[a.Var])
		})
	})
	if len(p.Objectives) > 0 {
		slices.SortStableFunc(known, func(a, b []int64) int { return cmp.Compare(cost(p, a), cost(p, b)) })
	}
	solver, err := race.NewSolver(p, s.presolve)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	a := &auditor{solutions: known, completed: map[*compile.Program][][]int64{}}
	defer context.AfterFunc(ctx, func() { a.stop.Store(true) })()
	var found []race.Solution
	var progress []race.Progress
	s.Audit = a.audit
	s.OnSolution = func(s race.Solution) bool { found = append(found, s); return true }
	s.OnProgress = func(p race.Progress) bool { progress = append(progress, p); return true }
	result, err := solver.Run(ctx, s.Config)
	if err != nil {
		return err
	}
	t.Races++
	t.Clauses += a.clauses
	t.Conflicts += result.Conflicts
	if len(result.Faults) > 0 {
		return fmt.Errorf("faults: %s", result.Faults)
	}
	verdict, bounds := judgeVerdict(p, s, known, found, result), judgeBounds(p, known, append(progress, result.Progress))
	if errors.Is(verdict, errUnfinished) {
		verdict = cmp.Or(bounds, verdict)
	}
	return cmp.Or(a.err, judgeSolutions(p, s, found), verdict, bounds)
}

// oriented turns an objective value into one to minimise.
func oriented(p *ir.Problem, objective int64) int64 {
	if p.Objectives[0].Maximize {
		return -objective
	}
	return objective
}

func cost(p *ir.Problem, values []int64) int64 { return p.Objectives[0].Cost(values) }

// visible is what tells one solution from another.
func visible(p *ir.Problem, values []int64) string {
	var key []byte
	for i, v := range values {
		if !p.Vars[i].Hidden {
			key = binary.AppendVarint(key, v)
		}
	}
	return string(key)
}

func judgeBounds(p *ir.Problem, known [][]int64, progress []race.Progress) error {
	for _, at := range progress {
		if at.HasBound && len(known) > 0 && oriented(p, at.Bound) > cost(p, known[0]) {
			return fmt.Errorf("the solution %v beats the bound %d", known[0], at.Bound)
		}
	}
	return nil
}

func judgeSolutions(p *ir.Problem, s setup, found []race.Solution) error {
	seen := map[string]bool{}
	for i, each := range found {
		switch key := visible(p, each.Values); {
		case p.Check(each.Values) != nil:
			return fmt.Errorf("%v is no solution", each.Values)
		case s.All && seen[key]:
			return fmt.Errorf("%v was listed twice", each.Values)
		case s.All:
			seen[key] = true
		case len(p.Objectives) == 0:
		case oriented(p, each.Objective) != cost(p, each.Values):
			return fmt.Errorf("%v does not have the objective %d", each.Values, each.Objective)
		case i > 0 && cost(p, each.Values) >= cost(p, found[i-1].Values):
			return fmt.Errorf("%v is no improvement", each.Values)
		}
	}
	return nil
}

func judgeVerdict(p *ir.Problem, s setup, known [][]int64, found []race.Solution, result *race.Result) error {
	want := race.Satisfiable
	if len(known) == 0 {
		want = race.Unsatisfiable
	} else if len(p.Objectives) > 0 {
		want = race.Optimum
	}
	switch {
	case result.Solutions != int64(len(found)) || (result.Best == nil) != (len(found) == 0):
		return fmt.Errorf("%d solutions were counted, but %d reported", result.Solutions, len(found))
	case !result.Complete && result.Status != [...]race.Status{race.Unknown, race.Satisfiable}[min(len(found), 1)]:
		return fmt.Errorf("an unfinished race with %d solutions has the status %d", len(found), result.Status)
	case !result.Complete:
		return fmt.Errorf("%w, after %d conflicts", errUnfinished, result.Conflicts)
	case result.Status != want:
		return fmt.Errorf("the status is %d, want %d; the solutions begin %v", result.Status, want, known[:min(len(known), 1)])
	case want == race.Optimum && cost(p, result.Best.Values) != cost(p, known[0]):
		return fmt.Errorf("the optimum %v is not as good as %v", result.Best.Values, known[0])
	case !s.All:
		return nil
	}
	listed, wanted := map[string]bool{}, map[string]bool{}
	for _, each := range found {
		listed[visible(p, each.Values)] = true
	}
	for _, values := range known {
		key := visible(p, values)
		if wanted[key] = true; !listed[key] {
			return fmt.Errorf("the solution %v was lost", values)
		}
	}
	if len(listed) != len(wanted) {
		return fmt.Errorf("%d solutions were listed, but the oracle has %d", len(listed), len(wanted))
	}
	return nil
}
