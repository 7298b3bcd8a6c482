package annotation

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

// Scores is what the variable choices read.
type Scores struct {
	*branch.Weights
	// Remainder sums 1 - impact over the values of x. Only the choice "impact" calls it.
	Remainder func(x engine.Var) float64
}

// VariableChoice is one of FlatZinc's ways to pick among vars, of which the first is unfixed.
type VariableChoice func(h *Scores, vars []engine.Var) engine.Var

func variableChoices() map[string]VariableChoice {
	const none = math.MinInt64
	random := byLeast(-1, func(h *Scores, _ engine.Var) int64 { return h.Env.Rand.Int64() })
	return map[string]VariableChoice{
		"input_order":      func(_ *Scores, vars []engine.Var) engine.Var { return vars[0] },
		"first_fail":       byLeast(2, func(h *Scores, x engine.Var) int64 { return domainSize(h.Engine, x) }),
		"anti_first_fail":  byLeast(none, func(h *Scores, x engine.Var) int64 { return -domainSize(h.Engine, x) }),
		"smallest":         byLeast(none, func(h *Scores, x engine.Var) int64 { return h.Engine.Min(x) }),
		"largest":          byLeast(none, func(h *Scores, x engine.Var) int64 { return -h.Engine.Max(x) }),
		"smallest_largest": byLeast(none, func(h *Scores, x engine.Var) int64 { return h.Engine.Max(x) }),
		"largest_smallest": byLeast(none, func(h *Scores, x engine.Var) int64 { return -h.Engine.Min(x) }),
		"occurrence":       byLeast(none, func(h *Scores, x engine.Var) int64 { return -h.Constraints(x) }),
		"max_regret": byLeast(none, func(h *Scores, x engine.Var) int64 {
			return h.Engine.Min(x) - h.Engine.Next(x, h.Engine.Min(x))
		}),
		"most_constrained": byLeast(none, func(h *Scores, x engine.Var) int64 {
			return min(domainSize(h.Engine, x), 1<<31)<<31 - h.Constraints(x)
		}),
		"impact":       byLeast(-1, func(h *Scores, x engine.Var) float64 { return h.Remainder(x) }),
		"dom_w_deg":    (*Scores).leastSizeOverWeight,
		"random":       random,
		"random_order": random,
	}
}

func byLeast[K int64 | float64](floor K, key func(*Scores, engine.Var) K) VariableChoice {
	return func(h *Scores, vars []engine.Var) engine.Var {
		return least(h.Engine, vars, floor, func(x engine.Var) K { return key(h, x) })
	}
}

func (h *Scores) leastSizeOverWeight(vars []engine.Var) engine.Var {
	best := math.Inf(1)
	return least(h.Engine, vars, 0, func(x engine.Var) float64 {
		size := float64(domainSize(h.Engine, x))
		if size >= best*h.Bound(x) {
			return math.Inf(1)
		}
		ratio := size / h.Degree(x)
		best = min(best, ratio)
		return ratio
	})
}

// least returns the first unfixed variable with the least key. No key is below floor.
func least[K int64 | float64](e *engine.Engine, vars []engine.Var, floor K, key func(engine.Var) K) engine.Var {
	best, bestKey, i := vars[0], key(vars[0]), 1
	for ; i < len(vars) && bestKey > floor; i++ {
		if x := vars[i]; !e.Fixed(x) {
			if k := key(x); k < bestKey {
				best, bestKey = x, k
			}
		}
	}
	e.Charge(2 * i)
	return best
}
