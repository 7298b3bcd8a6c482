package score

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/bench/internal/results"
)

func TestDuelsFollowTheChallenge(t *testing.T) {
	ran := func(status results.Status, cost int64, seconds float64) Run {
		run := Run{Record: results.Record{Claim: results.Claim{Status: status}, Seconds: seconds}}
		if run.HasSolution() {
			run.Cost = &cost
		}
		return run
	}
	none, wrong := ran(results.Unknown, 0, 10), ran(results.Optimum, 1, 1)
	wrong.Wrong = true
	b := &Board{Solvers: []string{"a", "b", "c"}}
	for _, runs := range [][]Run{
		{ran(results.Optimum, 5, 1), ran(results.Optimum, 5, 3), ran(results.Satisfiable, 5, 10)},
		{ran(results.Satisfiable, 7, 10), ran(results.Satisfiable, 7, 12), ran(results.Satisfiable, 6, 10)},
		{none, none, none},
		{wrong, ran(results.Satisfiable, 9, 10), none},
	} {
		b.Rows = append(b.Rows, Row{Sense: results.Minimize, Runs: runs})
	}
	want := []Duel{
		{"b", [2]float64{1.25, 1.75}, [2]int{1, 1}},
		{"c", [2]float64{1, 1}, [2]int{1, 0}},
		{BestRival, [2]float64{0.75, 2.25}, [2]int{1, 1}},
	}
	if got := b.Duels(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
