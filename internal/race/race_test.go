package race

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

func problemOf(n int, most int64, bodies ...ir.Body) *ir.Problem {
	p := &ir.Problem{}
	for i := range n {
		p.Vars = append(p.Vars, ir.Variable{Name: fmt.Sprint("x", i), Domain: ir.Range(0, most)})
	}
	for _, b := range bodies {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: b, Kind: "intension"})
	}
	return p
}

// shortestRuler is the optimum of golomb(6).
const shortestRuler = 17

func golomb(marks int) *ir.Problem {
	distances := &constraint.AllDifferent[*ir.Expr]{}
	bodies := []ir.Body{distances}
	for i := 1; i < marks; i++ {
		bodies = append(bodies, ir.Apply(ir.OpLt, ir.Var(i-1), ir.Var(i)))
		for j := range i {
			distances.List = append(distances.List, ir.Apply(ir.OpSub, ir.Var(i), ir.Var(j)))
		}
	}
	p := problemOf(marks, int64(marks*marks), bodies...)
	p.Objectives = []ir.Objective{{Expr: ir.Var(marks - 1)}}
	return p
}

func queens(n int) *ir.Problem {
	var bodies []ir.Body
	for slope := -1; slope <= 1; slope++ {
		line := &constraint.AllDifferent[*ir.Expr]{}
		for i := range n {
			line.List = append(line.List, ir.Apply(ir.OpAdd, ir.Var(i), ir.Const(int64(slope*i))))
		}
		bodies = append(bodies, line)
	}
	return problemOf(n, int64(n-1), bodies...)
}

// skipLongAndSerial keeps a test out of the short run, which is the race detector's.
func skipLongAndSerial(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it is long, and runs one worker")
	}
}

func mustRun(t *testing.T, p *ir.Problem, config Config) *Result {
	t.Helper()
	result, err := Run(t.Context(), p, config)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// eachSchedule runs a test under each way of sharing out turns.
func eachSchedule(t *testing.T, test func(t *testing.T, config Config)) {
	for name, config := range map[string]Config{"one": {Workers: 1}, "free": {Workers: 4}, "rounds": {Workers: 4, Deterministic: true}} {
		t.Run(name, func(t *testing.T) { test(t, config) })
	}
}

// wantShortestRuler expects the optimum, and faults that contain the given texts.
func wantShortestRuler(t *testing.T, r *Result, faults ...string) {
	t.Helper()
	if r.Status != Optimum || r.Best.Objective != shortestRuler || r.Bound != shortestRuler {
		t.Errorf("status %d, best %+v, bound %d; faults %q", r.Status, r.Best, r.Bound, r.Faults)
	}
	if !slices.EqualFunc(r.Faults, faults, strings.Contains) {
		t.Errorf("the faults are %q, want %q", r.Faults, faults)
	}
}

func TestEveryCompleteKindProvesAnOptimum(t *testing.T) {
	for _, k := range List().Kinds {
		if k.Complete {
			t.Run(k.Name, func(t *testing.T) { wantShortestRuler(t, mustRun(t, golomb(6), Config{Mix: k.Name, Workers: 1})) })
		}
	}
}

func TestRacesShareOneSolver(t *testing.T) {
	solver, err := NewSolver(queens(8), true)
	if err != nil {
		t.Fatal(err)
	}
	var races sync.WaitGroup
	for column, want := range []int64{4, 8, 16, 18} {
		races.Go(func() {
			r, err := solver.Run(t.Context(), Config{Mix: "learn,chs", Workers: 3, All: true, Assume: []Assumption{{0, engine.OpEQ, int64(column)}}})
			if err != nil || !r.Complete || r.Solutions != want {
				t.Errorf("column %d: %+v, %v; want %d solutions", column, r, err, want)
			}
		})
	}
	races.Wait()
}

func TestDeterministicRacesRepeat(t *testing.T) {
	trace := func() (found []Solution, shares []Share) {
		r := mustRun(t, golomb(8), Config{Mix: "auto,lns,fac", Workers: 3, Seed: 7, Deterministic: true, ConflictLimit: 1500, OnSolution: func(s Solution) bool {
			s.Elapsed = 0
			found = append(found, s)
			return true
		}})
		for i := range r.Strategies {
			r.Strategies[i].Time = 0
		}
		return found, r.Strategies
	}
	found, shares := trace()
	if again, sharesAgain := trace(); len(found) == 0 || !reflect.DeepEqual(found, again) || !slices.Equal(shares, sharesAgain) {
		t.Errorf("the races differ:\n%v %v\n%v %v", found, shares, again, sharesAgain)
	}
}

func TestLimitsEndARaceWithoutAProof(t *testing.T) {
	eachSchedule(t, func(t *testing.T, config Config) {
		limited := config
		limited.ConflictLimit = 200
		if r := mustRun(t, golomb(12), limited); r.Complete || r.Conflicts < 200 {
			t.Errorf("complete %t after %d conflicts", r.Complete, r.Conflicts)
		}
		config.All, config.OnSolution = true, func(Solution) bool { return false }
		if r := mustRun(t, queens(8), config); r.Complete || r.Solutions != 1 || r.Status != Satisfiable {
			t.Errorf("complete %t with %d solutions", r.Complete, r.Solutions)
		}
	})
}

func TestLongSearchesStayRight(t *testing.T) {
	skipLongAndSerial(t)
	if r := mustRun(t, queens(9), Config{Mix: "learn:luby=2", Workers: 1, All: true}); !r.Complete || r.Solutions != 352 || r.Faults != nil {
		t.Errorf("%+v, want 352 solutions", r)
	}
	if r := mustRun(t, pigeons(9), Config{Mix: "learn", Workers: 1}); r.Status != Unsatisfiable || r.Faults != nil {
		t.Errorf("%+v, want no solution", r)
	}
}
