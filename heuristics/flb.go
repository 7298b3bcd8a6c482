package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// FLBDom is flb/dom: short failures over domain size.
func FLBDom() Ordering {
	return define("flb/dom", "short failures over domain size", newFailureLength(false), nil)
}

// FLBADom is flba/dom: short failures times recency, over domain size.
func FLBADom() Ordering {
	return define("flba/dom", "short failures times recency, over domain size", newFailureLength(true), nil)
}

// failureLength is FLB and FLBA, from Li, Yin and Li, CP 2021: the sum of 1 / depth
// over the failures that x caused, times its recency for FLBA, over its domain size.
type failureLength struct {
	*branch.Frame
	recency
	withRecency bool
	accumulated []float64
}

func newFailureLength(withRecency bool) builder {
	return func(f *branch.Frame, _ strategy.Settings) branch.Ordering {
		return &failureLength{f, recency{lastFailure: f.Scores()}, withRecency, f.Scores()}
	}
}

func (h *failureLength) Rank(vars []engine.Var, top *branch.Top) {
	if !h.withRecency {
		h.RankOverSize(h.accumulated, vars, top)
		return
	}
	for _, x := range vars {
		top.Offer(x, h.accumulated[x], h.age(x)*h.Size(x))
	}
}

func (h *failureLength) Propagated(step strategy.Step) {
	h.note(step)
	if step.Failed && !step.Refutation {
		h.accumulated[step.Lit.Var] += 1 / float64(max(step.Depth, 1))
	}
}

func (h *failureLength) Restarted(forget bool) {
	if forget {
		h.clear()
		clear(h.accumulated)
	}
}
