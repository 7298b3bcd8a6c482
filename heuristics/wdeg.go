package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Wdeg is wdeg: weighted degree.
func Wdeg() Ordering { return define("wdeg", "weighted degree", newWdeg, nil) }

// WdegDom is wdeg/dom: weighted degree over domain size.
func WdegDom(options ...WdegOption) Ordering {
	key := strategy.Switch(keyDecay, false, "each conflict multiplies all weights by 0.95")
	return with(define("wdeg/dom", "weighted degree over domain size", newWdegOverDom, nil, key), options)
}

// WdegOption is a setting of [WdegDom].
type WdegOption strategy.Setting

const keyDecay = "decay"

// Decay has each conflict multiply all weights by 0.95. It is off by default.
func Decay(on bool) WdegOption { return strategy.Set(keyDecay, on) }

// COS is cos: conflict ordering, then wdeg/dom.
func COS() Ordering {
	return define("cos", "conflict ordering, then wdeg/dom", newWdegOverDom, strategy.Settings{branch.KeyConflictOrder: "true", branch.KeyLastConflict: "0"})
}

// wdeg is the weighted degree: each future variable of a constraint that fails
// gains 1 in it, and a constraint counts while it has another unfixed variable.
type wdeg struct {
	*branch.Weights
	past     branch.Past
	overSize bool
	// With decays, each conflict fades all weights. Rather than shrink them, the gain grows.
	decays bool
	gain   float64
}

func newWdeg(f *branch.Frame, _ strategy.Settings) branch.Ordering { return weighted(f, 1, false) }

func newWdegOverDom(f *branch.Frame, s strategy.Settings) branch.Ordering {
	h := weighted(f, 1, true)
	h.decays = s.On(keyDecay)
	return h
}

func weighted(f *branch.Frame, initial float64, overSize bool) *wdeg {
	return &wdeg{Weights: branch.NewWeights(f, initial), past: branch.NewPast(f.Engine), overSize: overSize, gain: 1}
}

func (h *wdeg) Rank(vars []engine.Var, top *branch.Top) { h.RankDegrees(vars, top, 0, h.overSize) }

func (h *wdeg) Propagated(step strategy.Step) {
	h.past.Note(step)
	if c := h.Engine.Culprit(); step.Failed && c >= 0 {
		if h.decays {
			h.fade()
		}
		for i, x := range h.Scope(c) {
			if !h.past.Has(x) {
				h.AddAt(c, i, h.gain)
			}
		}
		h.Engine.Charge(3 * len(h.Scope(c)))
	}
}

func (h *wdeg) fade() {
	h.gain /= decay
	if h.gain > rescaleAbove {
		h.Divide(h.gain, 1/rescaleAbove) // denormal numbers are slow
		h.gain = 1
	}
}

func (h *wdeg) Restarted(forget bool) {
	if forget {
		h.Reset()
		h.gain = 1
	}
}
