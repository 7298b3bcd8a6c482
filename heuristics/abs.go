package heuristics

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// ABS is abs: activity over domain size.
func ABS() Ordering {
	return define("abs", "activity over domain size", newActivity, strategy.Settings{branch.KeyValue: "own"})
}

// activity is activity-based search. At each node activities decay, and each
// reduced variable gains 1. A value's activity is how many variables it reduces.
type activity struct {
	decaying
	averages
	reductions *branch.Reductions
}

func newActivity(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	return &activity{newDecaying(f), newAverages(f), branch.NewDecisiveReductions(f)}
}

func (h *activity) Propagated(step strategy.Step) {
	h.fade()
	reduced := h.reductions.Of(step)
	for _, d := range reduced {
		h.weight[d.Var] += h.unit
	}
	if !step.Refutation {
		h.observe(step.Lit, float64(len(reduced)))
	}
}

func (h *activity) Restarted(forget bool) {
	h.decaying.Restarted(forget)
	if forget {
		clear(h.means)
	}
}
