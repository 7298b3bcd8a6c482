package greedy

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestFindsAPlanWhereThereIsOne(t *testing.T) {
	planned := 0
	for seed := range uint64(300) {
		simple := task.Simplify(t.Context(), plantest.Random(seed))
		if simple == nil {
			continue
		}
		optimum := plantest.Optimum(simple)
		bound, best := plantest.Solve(Kind(), nil, simple)
		if bound > optimum || best < optimum || (best == task.Never) != (bound == task.Never) {
			t.Fatalf("seed %d: the bound is %d and the best plan takes %d, but the optimum is %d", seed, bound, best, optimum)
		}
		if best < task.Never {
			planned++
		}
	}
	if planned < 100 {
		t.Errorf("only %d tasks had a plan", planned)
	}
}

// Any two of the goals can hold together, so only running out of states shows that all three cannot.
func TestProvesThatThereIsNoPlan(t *testing.T) {
	juggle := &task.Task{Atoms: 3, Locks: 3, Goal: []int32{0, 1, 2}}
	for dropped := range int32(3) {
		held := task.Union([]int32{(dropped + 1) % 3, (dropped + 2) % 3})
		juggle.Actions = append(juggle.Actions, task.Action{Duration: 1, Add: held, Uses: held, Del: []int32{dropped}, Upsets: []int32{dropped}})
	}
	if bound, best := plantest.Solve(Kind(), nil, task.Simplify(t.Context(), juggle)); bound != task.Never || best != task.Never {
		t.Errorf("the bound is %d, and the best plan takes %d", bound, best)
	}
}

func TestImprovesTheCost(t *testing.T) {
	optimal, planned := 0, 0
	for seed, simple := range plantest.WithObjects(t, 200) {
		states, distances := plantest.Distances(simple)
		optimum := distances[states[0]]
		bound, best := plantest.Solve(Kind(), nil, simple)
		if bound > optimum || best < optimum || (best == task.Never) != (bound == task.Never) {
			t.Fatalf("seed %d: the bound is %d and the best plan costs %d, but the optimum is %d", seed, bound, best, optimum)
		}
		if best < task.Never {
			planned++
			if best == optimum {
				optimal++
			}
		}
	}
	if planned < 50 || optimal < planned*9/10 {
		t.Errorf("%d of %d plans are optimal", optimal, planned)
	}
}
