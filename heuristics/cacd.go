package heuristics

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// CACD is cacd: weighted degree, by current arity and current domains.
func CACD() Ordering {
	return define("cacd", "weighted degree, by current arity and current domains", newCACD, nil)
}

// cacdInitial lets the degree order the variables until there is a conflict, and no longer.
const cacdInitial = 0x1p-36

// cacd is wdeg in which a future variable x of the failed constraint gains
// 1 / (number of future variables × (1 + |dom(x)|)).
type cacd struct{ *wdeg }

func newCACD(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	return cacd{weighted(f, cacdInitial, false)}
}

func (h cacd) Propagated(step strategy.Step) {
	h.past.Note(step)
	c := h.Engine.Culprit()
	if !step.Failed || c < 0 {
		return
	}
	arity := 0.0
	for _, x := range h.Scope(c) {
		if !h.past.Has(x) {
			arity++
		}
	}
	for i, x := range h.Scope(c) {
		switch {
		case h.past.Has(x):
		case x == h.Engine.Wiped():
			h.AddAt(c, i, 1/arity)
		default:
			h.AddAt(c, i, 1/(arity*(1+h.Size(x))))
		}
	}
	h.Engine.Charge(5 * len(h.Scope(c)))
}
