package model_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/testing/fleettest"
	"github.com/regatta-solver/regatta/portfolio"
)

// shown drops the reloads that Stops does.
func shown(p *fleettest.Problem, stops [][]int) (all [][]int) {
	for v, route := range stops {
		whole := slices.Compact(slices.Concat(p.Starts[v:v+1], route, p.Ends[v:v+1]))
		all = append(all, whole[min(1, len(whole)-1):len(whole)-1])
	}
	return all
}

func TestRandomFleets(t *testing.T) {
	const problems = 120
	solved := 0
	for seed := range uint64(problems) {
		p := fleettest.Random(seed)
		b, plans := p.Build(), p.Plans()
		var got, want []string
		for _, plan := range plans {
			want = append(want, fmt.Sprint(shown(p, plan.Stops)))
		}
		next, _ := b.Array("van_next")
		for s, err := range portfolio.All(t.Context(), b.Model, portfolio.Over(next...), portfolio.WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, fmt.Sprint(b.Routes.Stops(s.Value)))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, %+v:\ngot  %v\nwant %v", seed, p, got, want)
		}
		if len(plans) > 0 {
			solved++
			checkOptimum(t, b, slices.MinFunc(plans, func(a, b fleettest.Plan) int { return a.Cost - b.Cost }), seed)
		}
	}
	if solved < problems/2 {
		t.Errorf("only %d problems have routes", solved)
	}
}

func checkOptimum(t *testing.T, b *fleettest.Built, best fleettest.Plan, seed uint64) {
	t.Helper()
	b.Minimize(b.Cost)
	m := b.Model
	if seed%3 == 0 {
		m = writtenAndRead(t, m)
	}
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithMix([]string{"learn", "chs"}[seed/4%2]), portfolio.WithWorkers(1))
	if err != nil || result.Status != portfolio.Optimum || result.Best.Objective != int64(best.Cost) {
		t.Fatalf("seed %d: got %+v, %v, %+v; want %+v", seed, result, err, result.Best, best)
	}
}
