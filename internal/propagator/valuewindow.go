package propagator

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// ValueWindow returns which of from and the 63 values after it are in a narrow
// variable, as bits. Without narrow, it returns which are within the bounds.
func ValueWindow(e *engine.Store, x engine.Var, narrow bool, from int64) uint64 {
	lo, hi := e.Min(x), e.Max(x)
	if !narrow || e.Size(x) == hi-lo+1 || from > hi || from+63 < lo {
		return bitset.Interval(from, lo, hi)
	}
	first, last := e.WordRange(x)
	offset := from - e.Base(x)
	word, shift := int(offset>>6), uint(offset&63)
	var window uint64
	if word >= first {
		window = e.Word(x, word) >> shift
	}
	if shift != 0 && word < last {
		window |= e.Word(x, word+1) << (64 - shift)
	}
	return window
}

// LoadValues sets bit i of row to whether from+i is in a narrow variable.
func LoadValues(e *engine.Store, row []uint64, x engine.Var, from int64) {
	for w := range row {
		row[w] = ValueWindow(e, x, true, from+int64(w)<<6)
	}
}

// ConfineToPositions keeps vars within the count values that start at base. The
// engine applies clauses before it runs any propagator.
func ConfineToPositions(net *engine.Network, vars []engine.Var, base int64, count int) {
	last := base + int64(count) - 1
	for _, x := range vars {
		if net.Domain(x).Min() < base {
			net.AddClause(engine.GE(x, base))
		}
		if net.Domain(x).Max() > last {
			net.AddClause(engine.LE(x, last))
		}
	}
}

// Unrepeated reports whether no variable but a constant occurs twice.
func Unrepeated(net *engine.Network, vars []engine.Var) bool {
	seen := make(map[engine.Var]bool, len(vars))
	for _, x := range vars {
		if d := net.Domain(x); seen[x] && d.Min() != d.Max() {
			return false
		}
		seen[x] = true
	}
	return true
}
