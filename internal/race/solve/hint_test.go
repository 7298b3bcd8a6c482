package solve

import (
	"context"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// A cluster may have no worker, or a job that began without the hint.
func TestARemoteRaceIsNeverWorseThanTheHint(t *testing.T) {
	p := &ir.Problem{
		Vars:        []ir.Variable{{Name: "x", Domain: ir.Range(0, 9)}, {Domain: ir.Range(0, 99), Hidden: true}},
		Constraints: []ir.Constraint{{Body: ir.Apply(ir.OpEq, ir.Var(1), ir.Apply(ir.OpMul, ir.Var(0), ir.Var(0)))}},
		Objectives:  []ir.Objective{{Expr: ir.Var(1)}},
	}
	solver, err := New(p, true)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ found, want []int64 }{{nil, []int64{25}}, {[]int64{8, 6}, []int64{25}}, {[]int64{8, 5, 2}, []int64{25, 4}}} {
		var costs []int64
		config := race.Config{Hint: []ir.Assignment{{Var: 0, Value: 5}}}
		config.OnSolution = func(s race.Solution) bool { costs = append(costs, s.Objective); return true }
		config.Remote = func(_ context.Context, _ *ir.Problem, _ bool, sent race.Config) (*race.Result, error) {
			if len(costs) != 1 || !slices.Equal(sent.Hint, asHint([]int64{5, 25})) {
				t.Errorf("the race began after the costs %v, with the hint %v", costs, sent.Hint)
			}
			result := &race.Result{}
			for _, x := range c.found {
				result.Status, result.Best = race.Satisfiable, &race.Solution{Values: []int64{x, x * x}, Objective: x * x}
				sent.OnSolution(*result.Best)
			}
			return result, nil
		}
		r, err := solver.Run(t.Context(), config, Goal{})
		if err != nil || r.Status != race.Satisfiable || !slices.Equal(costs, c.want) || r.Best.Objective != c.want[len(c.want)-1] {
			t.Errorf("%v: got %v and %+v, %v", c.found, costs, r, err)
		}
	}
}
