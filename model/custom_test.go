package model_test

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
)

// sorted looks its values up in a list, and so would panic on one outside 0..9.
func sorted(propagates bool) model.Definition {
	digits := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	def := model.Definition{Name: "sorted", Holds: func(values []int64) bool {
		return slices.IsSortedFunc(values, func(a, b int64) int { return digits[a] - digits[b] })
	}}
	if propagates {
		def.Propagate = func(d model.Domains) bool {
			return d.SetMin(1, d.Min(0)) && d.SetMax(0, d.Max(1)) && (d.Has(1, d.Min(1)) || d.Remove(1, d.Min(1)))
		}
	}
	return def
}

func TestRandomCustomConstraints(t *testing.T) {
	againstBruteForce(t, 24, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		x, at := m.Ints("x", 4, 0, 2), random.Perm(4)
		third := random.IntN(4)
		c := model.Custom(sorted(random.IntN(2) == 0), x[at[0]], model.Add(x[at[1]], x[at[2]]), x[third])
		holds := func(v []int) bool { return v[at[0]] <= v[at[1]]+v[at[2]] && v[at[1]]+v[at[2]] <= v[third] }
		switch random.IntN(3) {
		case 0:
			m.Add(model.If(x[at[3]], c))
			return x, 3, func(v []int) bool { return v[at[3]] == 0 || holds(v) }
		case 1:
			m.Add(model.Eq(m.Soft("soft", 1, c), 1))
			return x, 3, func(v []int) bool { return !holds(v) }
		}
		m.Add(c)
		return x, 3, holds
	})
}

func TestACustomConstraintUnderEachKindOfSearch(t *testing.T) {
	for _, mix := range []string{"learn", "chs", "sls", "fac", "lp,lns", "auto"} {
		for _, propagates := range []bool{false, true} {
			m := model.New()
			x, total := m.Ints("x", 3, 0, 9), m.Int("total", 0, 9)
			m.Add(model.Eq(total, model.Sum(x...)), model.Custom(sorted(propagates), x[0], x[1], x[2], total))
			m.Maximize(model.Sub(x[0], x[2]))
			result, err := portfolio.Solve(t.Context(), m, portfolio.WithMix(mix), portfolio.WithTarget(0))
			if err != nil || result.Best == nil || len(result.Faults) > 0 || result.Best.Value(x[0]) != result.Best.Value(x[2]) {
				t.Errorf("%s, propagates %t: got %+v, %v", mix, propagates, result, err)
			}
		}
	}
}

func TestACustomConstraintIsExplained(t *testing.T) {
	m := model.New()
	x := m.Ints("x", 3, 0, 9)
	m.Add(model.Ne(x[1], 4), model.Custom(sorted(true), x...), model.Gt(x[0], x[2]))
	why, err := portfolio.Explain(t.Context(), m)
	if err != nil || len(why.Constraints) != 2 || why.Constraints[0].Text != "sorted(x[0], x[1], x[2])" {
		t.Errorf("got %+v, %v", why, err)
	}
}

func TestACustomConstraintTooLargeToListIsRefused(t *testing.T) {
	m := model.New()
	c := model.Custom(sorted(false), m.Ints("x", 20, 0, 9)...)
	m.Add(c)
	if err := xcsp3.Write(io.Discard, m); err == nil || !strings.Contains(err.Error(), "sorted is defined by code") {
		t.Errorf("writing gives %v", err)
	}
	m.Soft("soft", 1, c)
	if err := m.Err(); err == nil || !strings.Contains(err.Error(), "too large to decompose") {
		t.Errorf("Soft gives %v", err)
	}
}
