package learn

import (
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/engine"
)

// targetPhase stands in for a solution until there is one: the target is the
// longest assignment reached without a conflict, and is dropped now and then for
// a fresh start (Biere and Fleury's target phases and rephasing, POS 2020).
type targetPhase struct {
	random    *rand.Rand // nil when not in use
	length    int
	conflicts int64
	rephases  int64
}

// recordTarget is called at a conflict, before the backjump.
func (a *Activity) recordTarget() {
	d, e := &a.depth, a.e
	if d.random == nil {
		return
	}
	d.conflicts++
	all := e.ChangedAbove(0)
	consistent := all[:len(all)-len(e.ChangedAbove(e.Level()-1))]
	if len(consistent) <= d.length {
		return
	}
	d.length = len(consistent)
	if len(a.target) == 0 {
		a.target = append(a.target, a.phase...)
	}
	for i := range consistent {
		a.target[consistent[i].Var] = a.wanted(consistent[i].Var)
	}
	e.Charge(len(consistent))
}

// rephase is called at a restart.
func (a *Activity) rephase() {
	d, e := &a.depth, a.e
	if d.random == nil || d.conflicts < rephaseInterval*(d.rephases+1) {
		return
	}
	d.rephases++
	d.conflicts, d.length = 0, 0
	for i := range a.phase {
		switch x := engine.Var(i); d.rephases % 6 {
		case 1:
			a.phase[x] = e.Max(x)
		case 3:
			a.phase[x] = e.Nth(x, d.random.Int64N(e.Size(x)))
		case 5:
			a.phase[x] = e.Min(x)
		}
	}
	a.target = append(a.target[:0], a.phase...)
	e.Charge(4 * len(a.phase))
}
