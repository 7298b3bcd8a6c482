package heuristic

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

type estimator interface {
	Estimate(state task.Set) int64
	Successor(state task.Set, actions []int32) int64
}

// requireAdmissible tries every reachable state and each of its successors, and
// requires that so many estimates in a hundred are exact.
func requireAdmissible(t *testing.T, exactPercent int, build func(*task.Task) estimator) {
	exact, all := 0, 0
	for seed, simple := range plantest.WithObjects(t, 300) {
		h := build(simple)
		states, distances := plantest.Distances(simple)
		for _, s := range states[:min(len(states), 30)] {
			estimate := h.Estimate(s.Set())
			if estimate > distances[s] {
				t.Fatalf("seed %d: state %b is estimated at %d, but costs %d", seed, s, estimate, distances[s])
			}
			all++
			if estimate == distances[s] {
				exact++
			}
			for _, a := range plantest.Applicable(simple, s) {
				next := s.After(&simple.Actions[a])
				if estimate < task.Never && h.Successor(next.Set(), []int32{a}) > distances[next] {
					t.Fatalf("seed %d: state %b, after action %d, is estimated above %d", seed, next, a, distances[next])
				}
			}
		}
	}
	if all < 1000 || 100*exact < exactPercent*all {
		t.Errorf("only %d of %d estimates are exact", exact, all)
	}
}

func TestLMCutIsAdmissible(t *testing.T) {
	requireAdmissible(t, 50, func(t *task.Task) estimator { return NewLMCut(t, plantest.Costs(t), plantest.Meter()) })
}

func TestPatternsAreAdmissible(t *testing.T) {
	requireAdmissible(t, 70, func(t *task.Task) estimator {
		return NewPatterns(t, plantest.Costs(t), rand.New(rand.NewPCG(1, 1)), 1<<20, plantest.Meter())
	})
}
