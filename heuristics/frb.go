package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// FRBDom is frb/dom: failure rate over domain size.
func FRBDom() Ordering {
	return define("frb/dom", "failure rate over domain size", newFailureRate(false), nil)
}

// FRBADom is frba/dom: failure rate plus recency, over domain size.
func FRBADom() Ordering {
	return define("frba/dom", "failure rate plus recency, over domain size", newFailureRate(true), nil)
}

// recency is A(x) = 1 / (failures since the last that x caused + 1), from Li, Yin
// and Li, CP 2021. Only an assignment causes a failure, but the clock counts all.
type recency struct {
	clock       float64
	lastFailure []float64
}

func (r *recency) note(step strategy.Step) {
	if step.Failed {
		r.clock++
		if !step.Refutation {
			r.lastFailure[step.Lit.Var] = r.clock
		}
	}
}

// age returns 1 / A(x).
func (r *recency) age(x engine.Var) float64 { return r.clock - r.lastFailure[x] + 1 }

func (r *recency) clear() {
	r.clock = 0
	clear(r.lastFailure)
}

// failureRate is FRB, failure rate / domain size, and FRBA, (failure rate +
// recency) / domain size.
type failureRate struct {
	*branch.Frame
	recency
	withRecency bool
	counts      []struct{ failures, assignments float64 } // beyond the initial 0.5 and 1
}

func newFailureRate(withRecency bool) builder {
	return func(f *branch.Frame, _ strategy.Settings) branch.Ordering {
		counts := make([]struct{ failures, assignments float64 }, f.Program.Net.Vars())
		return &failureRate{f, recency{lastFailure: f.Scores()}, withRecency, counts}
	}
}

func (h *failureRate) Rank(vars []engine.Var, top *branch.Top) {
	for _, x := range vars {
		num, den := h.counts[x].failures+0.5, h.counts[x].assignments+1
		if h.withRecency {
			num, den = num*h.age(x)+den, den*h.age(x)
		}
		top.Offer(x, num, den*h.Size(x))
	}
}

func (h *failureRate) Propagated(step strategy.Step) {
	h.note(step)
	if count := &h.counts[step.Lit.Var]; !step.Refutation {
		count.assignments++
		if step.Failed {
			count.failures++
		}
	}
}

func (h *failureRate) Restarted(forget bool) {
	if forget {
		h.clear()
		clear(h.counts)
	}
}
