package table

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// tableAbsence explains, in few literals, that a variable lacked some values.
// Holes are cited as they come. The values beyond a bound share the weakest
// bound that excludes them, and two such bounds of a fixed variable become x = v.
type tableAbsence struct {
	x              engine.Var
	lo, hi         int64 // the bounds that it had
	rootLo, rootHi int64
	below, above   int64 // the nearest values added beyond them
	belows, aboves int
}

func tableAbsenceOf(past *engine.Past, x engine.Var) tableAbsence {
	e := past.Store()
	rootLo, rootHi := e.RootMin(x), e.RootMax(x)
	return tableAbsence{
		x: x, lo: past.Min(x), hi: past.Max(x),
		rootLo: rootLo, rootHi: rootHi, below: rootLo - 1, above: rootHi + 1,
	}
}

// lacked reports whether v was not a value of the variable.
func (a *tableAbsence) lacked(past *engine.Past, v int64) bool {
	return v < a.lo || v > a.hi || a.lo < v && v < a.hi && !past.Has(a.x, v)
}

// add includes a value that the variable lacked.
func (a *tableAbsence) add(past *engine.Past, v int64) {
	switch {
	case v < a.rootLo || v > a.rootHi:
	case v < a.lo:
		a.below, a.belows = max(a.below, v), a.belows+1
	case v > a.hi:
		a.above, a.aboves = min(a.above, v), a.aboves+1
	default:
		past.Cite(engine.NE(a.x, v))
	}
}

// addWord adds from+i for each bit i of w.
func (a *tableAbsence) addWord(past *engine.Past, from int64, w uint64) {
	if under := w & bitset.Interval(from, a.rootLo, a.lo-1); under != 0 {
		a.below = max(a.below, from+int64(bits.Len64(under))-1)
		a.belows += bits.OnesCount64(under)
	}
	if over := w & bitset.Interval(from, a.hi+1, a.rootHi); over != 0 {
		a.above = min(a.above, from+int64(bits.TrailingZeros64(over)))
		a.aboves += bits.OnesCount64(over)
	}
	for w &= bitset.Interval(from, a.lo, a.hi); w != 0; w &= w - 1 {
		past.Cite(engine.NE(a.x, from+int64(bits.TrailingZeros64(w))))
	}
}

func (a *tableAbsence) citesValue() bool { return a.lo == a.hi && a.belows > 0 && a.aboves > 0 }

// excludes reports whether what cite would cite now rules v out.
func (a *tableAbsence) excludes(v int64) bool {
	switch {
	case a.citesValue():
		return v != a.lo
	case v <= a.below:
		return v == a.below || a.belows > 1 || v < a.rootLo
	case v >= a.above:
		return v == a.above || a.aboves > 1 || v > a.rootHi
	}
	return false
}

// cite completes the explanation.
func (a *tableAbsence) cite(past *engine.Past) {
	if a.citesValue() {
		past.Cite(engine.EQ(a.x, a.lo))
		return
	}
	if a.belows > 1 {
		past.Cite(engine.GE(a.x, a.below+1))
	} else if a.belows == 1 {
		past.Cite(engine.NE(a.x, a.below))
	}
	if a.aboves > 1 {
		past.Cite(engine.LE(a.x, a.above-1))
	} else if a.aboves == 1 {
		past.Cite(engine.NE(a.x, a.above))
	}
}
