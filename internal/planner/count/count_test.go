package count

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestRefutesOnlyTasksWithoutAPlan(t *testing.T) {
	refuted := 0
	for seed, simple := range plantest.WithObjects(t, 3000) {
		bound, _ := plantest.Solve(Kind(), nil, simple)
		if bound == 0 {
			continue
		}
		refuted++
		states, distances := plantest.Distances(simple)
		if distances[states[0]] != task.Never {
			t.Fatalf("seed %d has a plan", seed)
		}
	}
	if refuted == 0 {
		t.Error("none was refuted")
	}
}

// Each slot takes two neighbouring parts, and no two objects are interchangeable.
func TestRefutesAShortage(t *testing.T) {
	const slots = 20
	for parts, want := range map[int32]int64{2*slots - 1: task.Never, 2 * slots: 0} {
		kit := &task.Task{Atoms: int(parts + slots)}
		for part := range parts {
			kit.Init = append(kit.Init, part)
			for slot := range int32(slots) {
				needs := task.Union([]int32{part, (part + 1) % parts})
				kit.Goal = task.Union(kit.Goal, []int32{parts + slot})
				kit.Actions = append(kit.Actions, task.Action{Duration: 1, Pre: needs, Del: needs, Add: []int32{parts + slot}})
			}
		}
		if bound, _ := plantest.Solve(Kind(), nil, task.Simplify(t.Context(), kit)); bound != want {
			t.Errorf("with %d parts the bound is %d", parts, bound)
		}
	}
}
