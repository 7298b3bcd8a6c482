package lagrange

import (
	"math"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

func TestNoPricesProveMoreThanTheOptimum(t *testing.T) {
	var raised, reached int
	for seed := range uint64(150) {
		m, optimum := flattest.Tardiness(seed), int64(math.MaxInt64)
		for _, solution := range flattest.Solutions(m) {
			optimum = min(optimum, solution[m.Cost])
		}
		r := New(structure.Of(m), m)
		if r == nil || optimum == math.MaxInt64 {
			continue
		}
		unpriced, _ := r.Step(m, optimum+1)
		best := unpriced
		for steps := 0; !r.Settled(); steps++ {
			if steps%50 == 49 {
				r.prices[steps%len(r.prices)] = [...]float64{math.NaN(), math.Inf(1), -1e9}[steps%3]
			}
			bound, _ := r.Step(m, optimum+1)
			best = max(best, bound)
		}
		switch {
		case best > optimum:
			t.Fatalf("seed %d: the bound is %d, and the optimum %d", seed, best, optimum)
		case unpriced < optimum && best == optimum:
			reached++
		case unpriced < best:
			raised++
		}
	}
	if reached < 30 {
		t.Errorf("prices closed only %d gaps, and narrowed %d", reached, raised)
	}
}
