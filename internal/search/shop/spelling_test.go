package shop_test

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/testing/schedtest"
	"github.com/regatta-solver/regatta/portfolio"
)

// These have the many ways to write modes, lags and costs. A crew is for another search.
func TestAloneItFindsTheOptimumOfEachSpelling(t *testing.T) {
	solved := 0
	for seed := range uint64(350) {
		drawn := schedtest.Draw(seed, 4, 14, 1+int(seed%2)*99)
		if !drawn.Has("no crew") {
			continue
		}
		want, err := portfolio.Solve(t.Context(), drawn.Model, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
		if err != nil {
			t.Fatal(err)
		}
		if want.Best == nil {
			continue
		}
		solved++
		got, err := portfolio.Solve(t.Context(), drawn.Model, portfolio.WithMix("shop"), portfolio.WithWorkers(1))
		if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != want.Best.Objective {
			t.Errorf("seed %d, %q: got %+v, %v, %v; want the cost %d", seed, drawn.Spelling, got.Best, got.Faults, err, want.Best.Objective)
		}
	}
	if solved < 60 {
		t.Errorf("only %d models have a solution", solved)
	}
}
