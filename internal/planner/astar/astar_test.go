package astar

import (
	"fmt"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func requireAnswer(t *testing.T, seed uint64, simple *task.Task, optimum int64) {
	t.Helper()
	for _, h := range Kind().Keys[0].Choices {
		bound, best := plantest.Solve(Kind(), strategy.Settings{"h": h}, simple)
		if bound != optimum || best != optimum {
			t.Fatalf("seed %d, %s: the bound is %d and the best plan %d, but the optimum is %d", seed, h, bound, best, optimum)
		}
	}
}

func TestFindsTheLeastCost(t *testing.T) {
	for seed, simple := range plantest.WithObjects(t, 400) {
		states, distances := plantest.Distances(simple)
		requireAnswer(t, seed, simple, distances[states[0]])
	}
}

// fewestSteps tries every set of actions in every state, breadth first.
func fewestSteps(t *task.Task) int64 {
	states, _ := plantest.Distances(t)
	depth := map[plantest.State]int64{states[0]: 0}
	for queue := states[:1]; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if s.Set().HasAll(t.Goal) {
			return depth[s]
		}
		steps := [][]task.Action{nil}
		for _, a := range plantest.Applicable(t, s) {
			for _, step := range steps {
				if !slices.ContainsFunc(step, func(b task.Action) bool { return b.Interferes(&t.Actions[a]) }) {
					steps = append(steps, append(slices.Clip(step), t.Actions[a]))
				}
			}
		}
		for _, step := range steps {
			next := s
			for _, a := range step {
				next = next.After(&a)
			}
			if _, seen := depth[next]; !seen {
				depth[next], queue = depth[s]+1, append(queue, next)
			}
		}
	}
	return task.Never
}

func TestFindsTheFewestParallelSteps(t *testing.T) {
	for seed, simple := range plantest.WithObjects(t, 400) {
		if !simple.HasEffects() {
			simple.Metric = task.Makespan
			requireAnswer(t, seed, simple, fewestSteps(simple))
		}
	}
}

func TestBoundsTheMakespanOfDurativeActions(t *testing.T) {
	tight := 0
	for seed := range uint64(600) {
		simple := task.Simplify(t.Context(), plantest.Random(seed))
		if simple == nil {
			continue
		}
		optimum := plantest.Optimum(simple)
		bound, best := plantest.Solve(Kind(), nil, simple)
		if bound > optimum || best < optimum || (best == task.Never) != (bound == task.Never) || IsSequential(simple) && bound != best {
			t.Fatalf("seed %d: the bound is %d and the best plan takes %d, but the optimum is %d", seed, bound, best, optimum)
		}
		if bound == best {
			tight++
		}
	}
	if tight < 10 {
		t.Errorf("only %d bounds were tight", tight)
	}
}

// There are too many steps to list, and without symmetry too many states for the work allowed.
func TestRefutesAShortageBySymmetry(t *testing.T) {
	const parts, slots = 19, 20
	kit := &task.Task{Atoms: parts + 2*slots, Locks: parts + 2*slots}
	for slot := range int32(slots) {
		empty, filled := parts+slot, parts+slots+slot
		kit.Init, kit.Goal = append(kit.Init, empty), append(kit.Goal, filled)
		for part := range int32(parts) {
			needs, name := []int32{part, empty}, fmt.Sprintf("(fit p%d s%d)", part, slot)
			kit.Init = task.Union(kit.Init, needs)
			kit.Actions = append(kit.Actions, task.Action{Name: name, Duration: 1, Pre: needs, Del: needs, Uses: needs, Upsets: needs, Add: []int32{filled}})
		}
	}
	requireAnswer(t, 0, task.Simplify(t.Context(), kit), task.Never)
}

func TestLeavesAtItsMemoryLimitWithATrueBound(t *testing.T) {
	left := 0
	for seed, simple := range plantest.WithObjects(t, 100) {
		cramped, isFull := Kind(), false
		cramped.Run = func(env *search.Env, s strategy.Settings) {
			env.Memory = 5000
			run(env, s)
			isFull = env.OutOfMemory
		}
		bound, best := plantest.Solve(cramped, nil, simple)
		states, distances := plantest.Distances(simple)
		if bound > distances[states[0]] || bound < best && !isFull {
			t.Fatalf("seed %d: the bound is %d and the best plan costs %d, but the optimum is %d", seed, bound, best, distances[states[0]])
		}
		if isFull && bound > 0 {
			left++
		}
	}
	if left == 0 {
		t.Error("no search ran out of memory on its way")
	}
}
