package task_test

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestDroppingDeadEndsKeepsTheLeastCost(t *testing.T) {
	for seed := range uint64(300) {
		states, distances := plantest.Distances(plantest.RandomWithObjects(seed))
		want, got := distances[states[0]], task.Never
		if simple := task.Simplify(t.Context(), plantest.RandomWithObjects(seed)); simple != nil {
			states, distances = plantest.Distances(simple)
			got = distances[states[0]]
		}
		if got != want {
			t.Fatalf("seed %d: the least cost is %d, and %d once simplified", seed, want, got)
		}
	}
}

func TestAnActionThatLeadsToADeadEndIsDropped(t *testing.T) {
	const open, inside, shut, outside = 0, 1, 2, 3
	door := task.Simplify(t.Context(), &task.Task{Atoms: 4, Init: []int32{open, outside}, Goal: []int32{inside, shut}, Actions: []task.Action{
		{Name: "enter", Pre: []int32{open, outside}, Add: []int32{inside}, Del: []int32{outside}},
		{Name: "pull", Pre: []int32{open, inside}, Add: []int32{shut}, Del: []int32{open}},
		{Name: "push", Pre: []int32{open, outside}, Add: []int32{shut}, Del: []int32{open}},
	}})
	if len(door.Actions) != 2 || slices.ContainsFunc(door.Actions, func(a task.Action) bool { return a.Name == "push" }) {
		t.Errorf("the actions are %v", door.Actions)
	}
}
