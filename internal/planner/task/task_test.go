package task_test

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestSimplifyKeepsTheOptimum(t *testing.T) {
	refuted, shrunk := 0, 0
	for seed := range uint64(300) {
		whole := plantest.Random(seed)
		optimum, simple := plantest.Optimum(whole), task.Simplify(t.Context(), plantest.Random(seed))
		if simple == nil {
			refuted++
			if optimum != task.Never {
				t.Fatalf("seed %d: refuted, but the optimum is %d", seed, optimum)
			}
			continue
		}
		if len(simple.Actions) < len(whole.Actions) {
			shrunk++
		}
		if kept, bound := plantest.Optimum(simple), simple.SimpleBounds().Makespan; kept != optimum || bound > optimum {
			t.Fatalf("seed %d: the optimum %d became %d, with the bound %d", seed, optimum, kept, bound)
		}
	}
	if refuted < 10 || shrunk < 10 {
		t.Errorf("only %d tasks were refuted, and %d shrank", refuted, shrunk)
	}
}

func TestTidyDropsNeedlessStepsAndWaiting(t *testing.T) {
	adding := func(atom int32, duration int64, pre ...int32) task.Action {
		return task.Action{Duration: duration, Pre: pre, Add: []int32{atom}}
	}
	tea := &task.Task{Atoms: 4, Goal: []int32{2}, Actions: []task.Action{adding(0, 5), adding(1, 2), adding(2, 3, 0, 1), adding(3, 9)}}
	got := tea.Tidy([]task.Step{{Action: 3}, {Action: 0}, {Action: 1}, {Action: 2}})
	if want := []task.Step{{Action: 0}, {Action: 1}, {Action: 2, Start: 5}}; got.Makespan != 8 || !slices.Equal(got.Steps, want) {
		t.Errorf("got %v", got)
	}
	if got := tea.Tidy([]task.Step{{Action: 0}, {Action: 2}}); got.Makespan != task.Never {
		t.Errorf("a sequence that misses the goal takes %d", got.Makespan)
	}
}
