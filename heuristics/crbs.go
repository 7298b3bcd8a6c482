package heuristics

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// CRBS is crbs: correlation with other variables, over domain size.
func CRBS() Ordering {
	return define("crbs", "correlation with other variables, over domain size", newCorrelation, nil)
}

const (
	futureShare = 0.1
	maxPartners = 128
)

// correlation is crbs-sum. After a decision on x that holds, its correlation with
// each reduced variable rises by 1, and with every other, itself too, falls by 1.
// After one that fails, all of them rise by 1, and its own by 2. The score is the
// correlation with fixed variables plus a tenth of the rest, over the domain size.
//
// The matrix is never stored: a(x,y) = drift(x) + drift(y) + 2 × reduced(x,y).
type correlation struct {
	*branch.Frame
	reductions  *branch.Reductions
	vars        []engine.Var
	drift, self []float64
	partners    [][]partner
	// Sums over all variables, by their share; redone as often as the search can afford.
	shares, drifts float64
	summedAt       int64
}

type partner struct {
	x       engine.Var
	reduced float32
}

func newCorrelation(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	vars := slices.Compact(slices.Sorted(slices.Values(f.Program.Vars)))
	return &correlation{
		Frame: f, reductions: branch.NewDecisiveReductions(f), vars: vars, summedAt: -int64(len(vars)),
		drift: f.Scores(), self: f.Scores(), partners: make([][]partner, f.Program.Net.Vars()),
	}
}

func (h *correlation) share(x engine.Var) float64 {
	if h.Engine.Fixed(x) {
		return 1
	}
	return futureShare
}

func (h *correlation) Rank(vars []engine.Var, top *branch.Top) {
	if e, n := h.Engine, len(h.vars); n <= 1<<10 || e.Work()-h.summedAt >= int64(n) {
		h.shares, h.drifts = 0, 0
		for _, y := range h.vars {
			h.shares += h.share(y)
			h.drifts += h.share(y) * h.drift[y]
		}
		e.Charge(n)
		h.summedAt = e.Work()
	}
	for _, x := range vars {
		score := h.drift[x]*h.shares + h.drifts + futureShare*(h.self[x]-2*h.drift[x])
		for _, p := range h.partners[x] {
			score += 2 * float64(p.reduced) * h.share(p.x)
		}
		h.Engine.Charge(len(h.partners[x]))
		top.Offer(x, score, h.Size(x))
	}
}

func (h *correlation) Propagated(step strategy.Step) {
	x, reduced := step.Lit.Var, h.reductions.Of(step)
	if step.Failed {
		h.drift[x]++
		h.self[x] += 2
		return
	}
	h.drift[x]--
	h.self[x]--
	for _, d := range reduced {
		if d.Var != x {
			h.link(x, d.Var)
			h.link(d.Var, x)
		}
	}
}

func (h *correlation) link(x, y engine.Var) {
	row := h.partners[x]
	h.Engine.Charge(len(row) / 4)
	if i := slices.IndexFunc(row, func(p partner) bool { return p.x == y }); i >= 0 {
		row[i].reduced++
	} else if len(row) < maxPartners {
		h.partners[x] = append(row, partner{y, 1})
	}
}

func (h *correlation) Restarted(forget bool) {
	if forget {
		clear(h.drift)
		clear(h.self)
		for x := range h.partners {
			h.partners[x] = h.partners[x][:0]
		}
	}
}
