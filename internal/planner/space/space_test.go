package space

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestSuccessorsAreTheApplicableActions(t *testing.T) {
	for seed, simple := range plantest.WithObjects(t, 100) {
		successors := NewSuccessors(simple.Atoms, simple.Actions)
		states, _ := plantest.Distances(simple)
		for _, s := range states {
			found, _ := successors.Applicable(nil, s.Set())
			slices.Sort(found)
			if want := plantest.Applicable(simple, s); !slices.Equal(found, want) {
				t.Fatalf("seed %d, state %b: got %v, want %v", seed, s, found, want)
			}
		}
	}
}

func TestNoStateHasTwoAtomsOfAMutexGroup(t *testing.T) {
	large := 0
	for seed, simple := range plantest.WithObjects(t, 300) {
		states, _ := plantest.Distances(simple)
		groups := MutexGroups(simple)
		if len(task.Union(groups...)) != simple.Atoms {
			t.Fatalf("seed %d: %v leave an atom out", seed, groups)
		}
		for _, group := range groups {
			large += min(len(group)-1, 1)
			for _, s := range states {
				if holding := uint64(s) & task.NewSet(64, group...)[0]; holding&(holding-1) != 0 {
					t.Fatalf("seed %d: state %b has two of %v", seed, s, group)
				}
			}
		}
	}
	if large < 50 {
		t.Errorf("only %d groups have several atoms", large)
	}
}

func TestSymmetricStatesAreEquallyFarFromTheGoal(t *testing.T) {
	merged := 0
	for seed, simple := range plantest.WithObjects(t, 600) {
		store := NewStore[int64](simple.Atoms, FindSymmetry(simple, plantest.Costs(simple), plantest.Meter()))
		states, distances := plantest.Distances(simple)
		for _, s := range states {
			number, isNew := store.Add(s.Set())
			if isNew {
				*store.Node(number) = distances[s]
				continue
			}
			merged++
			if *store.Node(number) != distances[s] {
				t.Fatalf("seed %d: state %b costs %d, and %b costs %d", seed, s, distances[s], store.State(number), *store.Node(number))
			}
		}
	}
	if merged < 1000 {
		t.Errorf("only %d states were merged", merged)
	}
}

// Some action that is kept must start a cheapest plan, and among those a shortest, or
// free actions could lead round in a circle.
func TestStubbornSetsKeepACheapestPlan(t *testing.T) {
	pruned := 0
	for seed, simple := range plantest.WithObjects(t, 600) {
		if simple.HasEffects() {
			continue
		}
		for a := range simple.Actions {
			simple.Actions[a].Cost = 100*simple.Actions[a].Cost + 1
		}
		states, distances := plantest.Distances(simple)
		for _, s := range states {
			applicable := plantest.Applicable(simple, s)
			kept, _ := NewStubborn(simple).Prune(applicable, s.Set())
			pruned += len(applicable) - len(kept)
			isBest := func(a int32) bool {
				return simple.Actions[a].Cost+distances[s.After(&simple.Actions[a])] == distances[s]
			}
			if distances[s] > 0 && distances[s] < task.Never && !slices.ContainsFunc(kept, isBest) {
				t.Fatalf("seed %d: in state %b, none of %v starts a cheapest plan", seed, s, kept)
			}
		}
	}
	if pruned < 1000 {
		t.Errorf("only %d actions were pruned", pruned)
	}
}
