package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// IBS is ibs: greatest impact.
func IBS() Ordering {
	return define("ibs", "greatest impact", newImpact, strategy.Settings{branch.KeyValue: "own"})
}

// leastRemainder keeps a score finite when every value of a variable always fails.
const leastRemainder = 1e-12

// impact is impact-based search. The impact of x = a is the share of the search
// space that it removes; the variable whose values leave the least comes first.
type impact struct {
	*branch.Frame
	averages
	reductions *branch.Reductions
	degree     []float64
}

func newImpact(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	h := &impact{f, newAverages(f), branch.NewDecisiveReductions(f), f.Scores()}
	f.Degrees(h.degree)
	h.Restarted(true)
	return h
}

func (h *impact) Rank(vars []engine.Var, top *branch.Top) {
	for _, x := range vars {
		top.Offer(x, 1, max(h.remainder(x), leastRemainder))
	}
}

// remainder sums 1 - impact over the values of x.
func (h *impact) remainder(x engine.Var) float64 {
	_, impacts := h.survey(x)
	return h.Size(x) - impacts
}

func (h *impact) Propagated(step strategy.Step) {
	switch {
	case step.Refutation:
	case step.Failed:
		h.observe(step.Lit, 1)
	default:
		left := 1.0
		for _, before := range h.reductions.Of(step) {
			left *= h.Size(before.Var) / float64(before.Size)
			if left < leastRemainder {
				break
			}
		}
		h.observe(step.Lit, 1-left)
	}
}

// Restarted forgets by going back to impacts that order as domain size / degree does.
func (h *impact) Restarted(forget bool) {
	if !forget {
		return
	}
	for x, degree := range h.degree {
		means := h.of(engine.Var(x))
		for i := range means {
			means[i] = 1 - 1/degree
		}
	}
}
