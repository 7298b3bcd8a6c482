package heuristics

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Rotate takes [PickDom], [WdegDom], [FRBADom] and [CACD] by turns at restarts.
func Rotate(options ...PickOption) Ordering {
	defaults := strategy.Settings{branch.KeyValue: "rotate"}
	return with(define("rotate", "pick/dom, wdeg/dom, frba/dom and cacd by turns", newRotation, defaults, modeKey()), options)
}

// rotation changes its ordering at each restart. Each learns only in its own runs.
type rotation struct {
	branch.Ordering
	frame    *branch.Frame
	settings strategy.Settings
	all      [4]branch.Ordering // each is made at its first turn, which an easy problem never reaches
	owed     [4]bool            // a forgetting, which waits for the ordering's turn
	runs     int
}

func newRotation(f *branch.Frame, s strategy.Settings) branch.Ordering {
	first := newPick(f, s)
	return &rotation{Ordering: first, frame: f, settings: s, all: [4]branch.Ordering{first}}
}

func (h *rotation) Restarted(forget bool) {
	if forget {
		h.owed = [...]bool{true, true, true, true}
	}
	turn := h.runs % len(h.all)
	h.runs++
	if h.all[turn] == nil {
		makers := [...]builder{newPick, newWdegOverDom, newFailureRate(true), newCACD}
		h.all[turn] = makers[turn](h.frame, h.settings)
	}
	h.frame.Engine.TracePicks(false)
	h.Ordering = h.all[turn]
	h.Ordering.Restarted(h.owed[turn])
	h.owed[turn] = false
}
