package local

import "github.com/regatta-solver/regatta/internal/ir"

// tally counts how often each value occurs. Its node is the number of distinct
// values or, for allDifferent, of the occurrences beyond each value's first.
type tally struct {
	operands []nodeID
	except   ir.Domain
	surplus  bool
	tour     bool // the operands are the successors of a circuit, counted from base
	base     int64
	// For each value from lo, cells holds its count and the sum of its slots. With
	// span 0 the values are too far apart, and cells holds the value of each slot.
	lo, span int64
	cells    int
}

const slotShift = 24 // a cell is a count below a sum of slots

func (b *builder) distinct(operands []nodeID, except ir.Domain, surplus bool) nodeID {
	if len(operands) == 0 {
		return b.constant(0)
	}
	t := &tally{operands: operands, except: except, surplus: surplus}
	hull := b.bounds(operands[0])
	for _, n := range operands {
		hull = hull.Join(b.bounds(n))
	}
	if n := int64(len(operands)); hull.Hi-hull.Lo < 64*n && n < 1<<slotShift {
		t.lo, t.span = hull.Lo, hull.Hi-hull.Lo+1
		t.cells = b.newCells(int(t.span))
	} else {
		t.cells = b.newCells(len(operands))
		for slot := range operands {
			b.cells[t.cells+slot] = stale
		}
	}
	var value int64
	for slot, n := range operands {
		value += t.enter(b.graph, slot, b.value(n))
	}
	return b.stateful(t, value, b.count(operands, len(operands)))
}

func (t *tally) count(g *graph, v int64) int64 {
	if t.span > 0 {
		return g.cells[t.cells+int(v-t.lo)] & (1<<slotShift - 1)
	}
	var count int64
	for _, other := range g.cells[t.cells : t.cells+len(t.operands)] {
		count += oneIf(other == v)
	}
	g.work += int64(len(t.operands) / 2)
	return count
}

// worth is what one more occurrence of v adds.
func (t *tally) worth(g *graph, v int64) int64 {
	return oneIf((t.count(g, v) > 0) == t.surplus && (len(t.except) == 0 || !t.except.Contains(v)))
}

func (t *tally) enter(g *graph, slot int, v int64) int64 {
	gain := t.worth(g, v)
	if t.span > 0 {
		at := t.cells + int(v-t.lo)
		g.put(at, g.cells[at]+1+int64(slot)<<slotShift)
	} else {
		g.put(t.cells+slot, v)
	}
	return gain
}

func (t *tally) changed(g *graph, slot int, old, now int64) int64 {
	if t.span > 0 {
		at := t.cells + int(old-t.lo)
		g.put(at, g.cells[at]-1-int64(slot)<<slotShift)
	} else {
		g.put(t.cells+slot, stale)
	}
	g.work += 4
	loss := t.worth(g, old)
	return t.enter(g, slot, now) - loss
}

func (t *tally) blames(g *graph, slot int) bool {
	v := g.value(t.operands[slot])
	return !t.surplus || t.count(g, v) > 1 && !t.except.Contains(v)
}

// holder returns the only operand that has the value v, or noNode. The tally is dense.
func (t *tally) holder(g *graph, v int64) nodeID {
	if v < t.lo || v >= t.lo+t.span || t.count(g, v) != 1 {
		return noNode
	}
	return t.operands[g.cells[t.cells+int(v-t.lo)]>>slotShift]
}
