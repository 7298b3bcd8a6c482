package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// PickDom is pick/dom: variables picked in failing propagations, over domain size.
func PickDom(options ...PickOption) Ordering {
	return with(define("pick/dom", "variables picked in failing propagations, over domain size", newPick, nil, modeKey()), options)
}

// PickOption is a setting of [PickDom] or [Rotate].
type PickOption strategy.Setting

// PickMode says what a pick earns: 1 in mode 0, its removals in mode 1, their share in
// mode 2, or that share weighted by depth in mode 3, the default.
func PickMode(mode int) PickOption { return strategy.Set(modeKey().Name, mode) }

func modeKey() strategy.Key {
	return strategy.Key{Name: "mode", About: "what a pick earns: 1, its removals, their share, or that share by depth", Default: "3", Max: 3}
}

// pick is pick/dom, from Audemard, Lecoutre and Prud'homme, CP 2023: each variable
// whose pick removed values in a propagation that failed earns a pick degree. As in
// the paper, only values of the problem's own variables count.
type pick struct {
	*branch.Frame
	mode   int
	degree []float64
}

func newPick(f *branch.Frame, s strategy.Settings) branch.Ordering {
	f.Engine.TracePicks(true)
	f.Engine.CountRemovalsOf(f.Decisive())
	return &pick{f, s.Int(modeKey().Name), f.Scores()}
}

func (h *pick) Rank(vars []engine.Var, top *branch.Top) { h.RankOverSize(h.degree, vars, top) }

func (h *pick) Propagated(step strategy.Step) {
	if !step.Failed {
		return
	}
	picks, removed := h.Engine.Picks(), 0.0
	for _, p := range picks {
		removed += float64(p.Removed)
	}
	perRemoval := 1.0
	if h.mode >= 2 {
		perRemoval = 100 / removed
	}
	if n := len(h.Program.Vars); h.mode == 3 {
		perRemoval *= float64(max(n-step.Depth, 1)) / float64(max(n, 1)) // splits go deeper than n
	}
	for _, p := range picks {
		increment := 1.0
		if h.mode > 0 {
			increment = perRemoval * float64(p.Removed)
		}
		owners := h.Owners(p.Var)
		for _, x := range owners {
			h.degree[x] += increment / float64(len(owners))
		}
	}
	h.Engine.Charge(4 * len(picks))
}

func (h *pick) Restarted(forget bool) {
	h.Engine.TracePicks(true)
	if forget {
		clear(h.degree)
	}
}
