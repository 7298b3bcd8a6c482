package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// EWdegDom is e-wdeg/dom: weights from the explanations of conflicts, over domain size.
func EWdegDom() Ordering {
	return define("e-wdeg/dom", "weights from the explanations of conflicts, over domain size", newExplained, nil)
}

// explained is e-wdeg, from Hebrard and Siala, CPAIOR 2017: a conflict weighs the
// variables of its explanation rather than the whole scope.
type explained struct {
	decaying
	lits   []engine.Lit
	vars   []engine.Var
	bumped []bool
}

func newExplained(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	if e := f.Engine; !e.Recording() && e.Level() == 0 {
		e.Record(0)
	}
	return &explained{decaying: newDecaying(f), bumped: make([]bool, f.Program.Net.Vars())}
}

func (h *explained) Propagated(step strategy.Step) {
	if !step.Failed {
		return
	}
	h.fade()
	conflict := h.conflictSet()
	for _, member := range conflict {
		for _, x := range h.Owners(member) {
			if !h.bumped[x] {
				h.bumped[x] = true
				h.weight[x] += h.unit
			}
		}
	}
	for _, member := range conflict {
		for _, x := range h.Owners(member) {
			h.bumped[x] = false
		}
	}
	h.Engine.Charge(6 * len(conflict))
}

// conflictSet leaves out what an explanation cites from the initial domains.
func (h *explained) conflictSet() []engine.Var {
	e := h.Engine
	h.vars = h.vars[:0]
	if e.Explaining() {
		h.lits = e.AppendConflict(h.lits[:0])
		if !h.citesWholeScope() {
			for _, l := range h.lits {
				if e.Position(l) >= 0 {
					h.vars = append(h.vars, l.Var)
				}
			}
		}
	}
	if len(h.vars) == 0 {
		h.vars = e.AppendCulpritScope(h.vars)
	}
	return h.vars
}

// citesWholeScope recognises the engine's fallback for a propagator that has no
// explanation of its own: the state of each variable of its scope, in order.
func (h *explained) citesWholeScope() bool {
	e := h.Engine
	c := e.Culprit()
	if c < 0 || c >= e.Network().Propagators() {
		return false
	}
	if _, explains := e.Propagator(c).(engine.Explainer); explains {
		return false
	}
	missing := e.Network().Scope(c)
	for _, l := range h.lits {
		if len(missing) > 0 && l.Var == missing[0] {
			missing = missing[1:]
		}
	}
	return len(missing) == 0
}
