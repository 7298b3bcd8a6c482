package heuristics

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
)

// variableChoice is one of FlatZinc's ways to pick among vars, of which the first is unfixed.
type variableChoice func(h *annotated, vars []engine.Var) engine.Var

func variableChoices() map[string]variableChoice {
	const none = math.MinInt64
	random := byLeast(-1, func(h *annotated, _ engine.Var) int64 { return h.Env.Rand.Int64() })
	return map[string]variableChoice{
		"input_order":      func(_ *annotated, vars []engine.Var) engine.Var { return vars[0] },
		"first_fail":       byLeast(2, func(h *annotated, x engine.Var) int64 { return domainSize(h.Engine, x) }),
		"anti_first_fail":  byLeast(none, func(h *annotated, x engine.Var) int64 { return -domainSize(h.Engine, x) }),
		"smallest":         byLeast(none, func(h *annotated, x engine.Var) int64 { return h.Engine.Min(x) }),
		"largest":          byLeast(none, func(h *annotated, x engine.Var) int64 { return -h.Engine.Max(x) }),
		"smallest_largest": byLeast(none, func(h *annotated, x engine.Var) int64 { return h.Engine.Max(x) }),
		"largest_smallest": byLeast(none, func(h *annotated, x engine.Var) int64 { return -h.Engine.Min(x) }),
		"occurrence":       byLeast(none, func(h *annotated, x engine.Var) int64 { return -h.Constraints(x) }),
		"max_regret": byLeast(none, func(h *annotated, x engine.Var) int64 {
			return h.Engine.Min(x) - h.Engine.Next(x, h.Engine.Min(x))
		}),
		"most_constrained": byLeast(none, func(h *annotated, x engine.Var) int64 {
			return min(domainSize(h.Engine, x), 1<<31)<<31 - h.Constraints(x)
		}),
		"impact": byLeast(-1, func(h *annotated, x engine.Var) float64 {
			_, impacts := h.impact.survey(x)
			return h.Size(x) - impacts
		}),
		"dom_w_deg":    (*annotated).leastSizeOverWeight,
		"random":       random,
		"random_order": random,
	}
}

func byLeast[K int64 | float64](floor K, key func(*annotated, engine.Var) K) variableChoice {
	return func(h *annotated, vars []engine.Var) engine.Var {
		return least(h.Engine, vars, floor, func(x engine.Var) K { return key(h, x) })
	}
}

func (h *annotated) leastSizeOverWeight(vars []engine.Var) engine.Var {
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
