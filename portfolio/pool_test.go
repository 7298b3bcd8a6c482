package portfolio_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/model"
	. "github.com/regatta-solver/regatta/portfolio"
)

func distance(a, b []int64) (n int) {
	for i := range a {
		if a[i] != b[i] {
			n++
		}
	}
	return n
}

// Each solution must be the best that brute force finds far enough from those before it.
func TestPoolAgainstBruteForce(t *testing.T) {
	const items = 6
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		weights, profits, apart, size := random.Perm(items), random.Perm(items), 1+int(seed%4), 2+random.IntN(8)
		m := model.New()
		take := m.Bools("take", items)
		m.Bool("ignored")
		m.Add(model.Le(model.Dot(weights, take), 7))
		m.Maximize(model.Dot(profits, take))
		pool, err := SolvePool(t.Context(), m, size, WithDistance(apart), Over(take...), WithWorkers(1))
		if err != nil || !pool.Complete {
			t.Fatalf("seed %d: got %+v, %v", seed, pool, err)
		}
		bestAfter := func(before []*Solution) int64 {
			best := -1
			for bits := range 1 << items {
				values, weight, profit := make([]int64, items), 0, 0
				for i := range values {
					bit := bits >> i & 1
					values[i], weight, profit = int64(bit), weight+bit*weights[i], profit+bit*profits[i]
				}
				near := func(s *Solution) bool { return distance(s.Values(take), values) < apart }
				if weight <= 7 && !slices.ContainsFunc(before, near) {
					best = max(best, profit)
				}
			}
			return int64(best)
		}
		for i, s := range pool.Solutions {
			if want := bestAfter(pool.Solutions[:i]); s.Objective != want {
				t.Errorf("seed %d: solution %d has the profit %d, want %d", seed, i, s.Objective, want)
			}
		}
		if n := len(pool.Solutions); n > size || n < size && bestAfter(pool.Solutions) >= 0 {
			t.Errorf("seed %d: %d of %d solutions", seed, n, size)
		}
	}
}

func requireApart(t *testing.T, pool *Pool, x []model.Expr, least int) {
	t.Helper()
	for i, a := range pool.Solutions {
		for _, b := range pool.Solutions[:i] {
			if distance(a.Values(x), b.Values(x)) < least || a.Objective < b.Objective {
				t.Errorf("%v follows %v", a.Values(x), b.Values(x))
			}
		}
	}
}

func TestPoolWithoutAnObjective(t *testing.T) {
	m, x := permutations(4)
	solver, err := NewSolver(m, WithWorkers(2))
	if err != nil {
		t.Fatal(err)
	}
	// Permutations that differ everywhere are the rows of a Latin square.
	for _, c := range []struct{ size, apart, want int }{{5, 1, 5}, {99, 1, 24}, {9, 4, 4}} {
		pool, err := solver.SolvePool(t.Context(), c.size, WithDistance(c.apart))
		if err != nil || !pool.Complete || len(pool.Solutions) != c.want || pool.Faults != nil {
			t.Fatalf("%+v: got %+v, %v", c, pool, err)
		}
		requireApart(t, pool, x, c.apart)
	}
}

func TestPoolSharesItsLimit(t *testing.T) {
	m, marks := golomb(14)
	pool, err := SolvePool(t.Context(), m, 3, WithDistance(4), WithConflictLimit(2000), WithTimeLimit(time.Minute), WithWorkers(1))
	if err != nil || pool.Complete || len(pool.Solutions) == 0 {
		t.Fatalf("got %+v, %v", pool, err)
	}
	requireApart(t, pool, marks, 4)

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if pool, err := SolvePool(ended, m, 3); err != nil || pool.Complete || len(pool.Solutions) > 0 {
		t.Errorf("after the context's end, got %+v, %v", pool, err)
	}
}

func TestPoolRefusesNonsense(t *testing.T) {
	m, _ := permutations(2)
	if _, err := SolvePool(t.Context(), m, 0); err == nil {
		t.Error("a size of 0 is accepted")
	}
	if _, err := SolvePool(t.Context(), m, 2, WithDistance(0)); err == nil {
		t.Error("a distance of 0 is accepted")
	}
}
