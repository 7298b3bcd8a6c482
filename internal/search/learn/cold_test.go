package learn

import (
	"slices"
	"testing"
)

func TestColdRestartsWaitEverLongerAndForSolutionsToDryUp(t *testing.T) {
	const latestSolution = 4000
	cold, never := coldRestarts{interval: firstColdRestart}, coldRestarts{}
	var made []int64
	for conflicts := int64(0); conflicts <= 30_000; conflicts += 250 {
		if conflicts == latestSolution {
			cold.postpone(conflicts)
		}
		if cold.due(conflicts) {
			made = append(made, conflicts)
		}
		if never.due(conflicts) {
			t.Fatal("the zero value is due")
		}
	}
	if want := []int64{9000, 16_500, 27_750}; !slices.Equal(made, want) {
		t.Errorf("cold restarts at %v, want %v", made, want)
	}
}

func TestAResetRankingKnowsOnlyLaterRewards(t *testing.T) {
	r := ranking{increment: 1}
	r.grow(4)
	for _, item := range []int32{0, 0, 0, 1, 1, 2} {
		r.bump(item)
		r.decay(0.5)
	}
	r.reset()
	for _, item := range []int32{0, 3, 3} {
		r.bump(item)
	}
	if !slices.Equal(r.heap, []int32{3, 0}) {
		t.Errorf("the heap is %v, want 3 and then 0", r.heap)
	}
}
