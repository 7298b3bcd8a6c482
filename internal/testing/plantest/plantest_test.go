package plantest

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func action(duration int64, pre, add, del []int32) task.Action {
	return task.Action{Duration: duration, Pre: pre, Add: add, Del: del, Uses: task.Union(pre, add), Upsets: del}
}

func TestOptimumOfKnownTasks(t *testing.T) {
	type list = []int32
	first := action(2, list{0}, list{1}, nil)
	for name, c := range map[string]struct {
		second task.Action
		want   int64
	}{
		"side by side":                  {action(3, list{0}, list{2}, nil), 3},
		"one needs the other":           {action(3, list{1}, list{2}, nil), 5},
		"one deletes the other's need":  {action(3, nil, list{2}, list{0}), 5},
		"one deletes the other's atoms": {action(3, nil, list{2}, list{0, 1}), task.Never},
		"a need that nothing adds":      {action(3, list{3}, list{2}, nil), task.Never},
	} {
		problem := &task.Task{Atoms: atoms, Locks: atoms, Init: list{0}, Goal: list{1, 2}, Actions: []task.Action{first, c.second}}
		if got := Optimum(problem); got != c.want {
			t.Errorf("%s: the optimum is %d, want %d", name, got, c.want)
		}
	}
}

func TestRandomTasksNeedAPlanAndOftenHaveOne(t *testing.T) {
	solvable := 0
	for seed := range uint64(50) {
		switch Optimum(Random(seed)) {
		case 0:
			t.Errorf("seed %d: the goal holds at first", seed)
		case task.Never:
		default:
			solvable++
		}
	}
	if solvable < 15 || solvable == 50 {
		t.Errorf("%d of 50 tasks have a plan", solvable)
	}
}

func TestSolveReportsWhatASearchProves(t *testing.T) {
	kind := search.Kind{
		Keys: []strategy.Key{{Name: "low", Default: "2"}, {Name: "high", Default: "3"}},
		Run: func(env *search.Env, s strategy.Settings) {
			env.Prove(int64(s.Int("low") * s.Int("high")))
			env.Prove(1)
		},
	}
	bound, best := Solve(kind, strategy.Settings{"high": "7"}, Random(1))
	if bound != 14 || best != task.Never {
		t.Errorf("the bound is %d and the best %d, want 14 and none", bound, best)
	}
}
