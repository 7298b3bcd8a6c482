package local

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	maxDenseTable  = 1 << 16 // entries
	maxGradedTable = 1 << 10 // tuples for which a distance is worth its cost
)

// relationKey names the violations of a relation, by point of its box.
type relationKey struct {
	tuples    *ir.Tuples
	conflicts bool
}

// columns is what is known of a relation, whatever it constrains.
type columns struct {
	hulls   []ir.Interval
	starred bool
	rowsOf  []map[int64][]int32 // by column and value
	hashes  map[int64]struct{}
	factors []int64
}

func scanColumns(t *ir.Tuples) *columns {
	c := &columns{starred: slices.Contains(t.Cells, ir.Star)}
	for k := range t.Arity {
		c.hulls = append(c.hulls, derive.Hull(t, k))
	}
	return c
}

// volume returns the number of points in a box, or 0 if it is more than limit.
func volume(box []ir.Interval, limit int64) int64 {
	size := int64(1)
	for _, side := range box {
		if side.Hi < side.Lo || side.Hi-side.Lo >= limit/size {
			return 0
		}
		size *= side.Hi - side.Lo + 1
	}
	return size
}

func place(box []ir.Interval, row []int64) (at int64) {
	for k, side := range box {
		at = at*(side.Hi-side.Lo+1) + row[k] - side.Lo
	}
	return at
}

// tabulated returns a column of a table, as a function of some others.
func (b *builder) tabulated(t *derive.Table) nodeID {
	box, operands := make([]ir.Interval, len(t.Axes)), b.nodesOf(t.Inputs)
	for k, axis := range t.Axes {
		box[k] = axis.Hull()
		if len(axis.Domain) > 1 {
			box[k], operands[k] = ir.Interval{Hi: axis.Size() - 1}, b.lookup(b.formOf(operands[k]).scaled(1, -axis.Min()), axis.Ranks)
		}
	}
	return b.lookup(b.placeOf(box, operands), t.Values)
}

// placeOf is place for nodes that lie within the box.
func (b *builder) placeOf(box []ir.Interval, operands []nodeID) form {
	var f form
	for k, stride := len(box)-1, int64(1); k >= 0; k-- {
		b.addTo(&f, stride, operands[k])
		f.constant, stride = f.constant-stride*box[k].Lo, stride*(box[k].Hi-box[k].Lo+1)
	}
	return f
}

func (b *builder) table(c *constraint.Table[flat.Var], operands []nodeID) nodeID {
	t := c.Tuples
	if t.Len() == 0 {
		return b.constant(oneIf(!c.Conflicts))
	}
	if b.columns[t] == nil {
		b.columns[t] = scanColumns(t)
	}
	known := b.columns[t]
	inside := true
	for k, n := range operands {
		inside = inside && b.bounds(n).Lo >= known.hulls[k].Lo && b.bounds(n).Hi <= known.hulls[k].Hi
	}
	switch size := volume(known.hulls, min(maxDenseTable, 64*int64(len(t.Cells)))); {
	case known.starred || !c.Conflicts && t.Arity > 3 && t.Len() <= maxGradedTable:
		distance := b.hamming(t, known, operands)
		return b.compared(b.formOf(distance), kindAtMost, !c.Conflicts)
	case size > 0 && inside:
		key := relationKey{tuples: t, conflicts: c.Conflicts}
		if _, stored := b.relations[key]; !stored {
			table := slices.Repeat([]int64{oneIf(!c.Conflicts)}, int(size))
			for i := range t.Len() {
				table[place(known.hulls, t.Row(i))] = oneIf(c.Conflicts)
			}
			b.relations[key], b.size = table, b.size+len(table)/4
		}
		return b.lookup(b.placeOf(known.hulls, operands), b.relations[key])
	}
	return b.hashed(c, known, operands)
}

// hashed keeps a random linear digest of the tuple, and looks that up. Two tuples
// all but never share one, and every solution is checked before it counts.
func (b *builder) hashed(c *constraint.Table[flat.Var], known *columns, operands []nodeID) nodeID {
	if t := c.Tuples; known.hashes == nil {
		random := rand.New(rand.NewPCG(1, 2))
		for range t.Arity {
			known.factors = append(known.factors, int64(random.Uint64()|1))
		}
		known.hashes = make(map[int64]struct{}, t.Len())
		for i := 0; i < t.Len() && (i%64 != 0 || !b.stopped()); i++ {
			var digest int64
			for k, v := range t.Row(i) {
				digest += known.factors[k] * v
			}
			known.hashes[digest] = struct{}{}
		}
		b.size += t.Len()
	}
	var f form
	for k, n := range operands {
		b.addTo(&f, known.factors[k], n)
	}
	hashes, conflicts := known.hashes, c.Conflicts
	return b.mapped(f, ir.Interval{Hi: 1}, func(digest int64) int64 {
		_, listed := hashes[digest]
		return oneIf(listed == conflicts)
	})
}

// hamming is the fewest operands that must change to match a tuple. It keeps each
// tuple's mismatches, and visits only the tuples that have the old or new value.
type hamming struct {
	rowsOf            []map[int64][]int32
	misses, histogram int // cells: by tuple, and tuples by their misses
}

func (b *builder) hamming(t *ir.Tuples, known *columns, operands []nodeID) nodeID {
	if known.rowsOf == nil {
		for range t.Arity {
			known.rowsOf = append(known.rowsOf, map[int64][]int32{})
		}
		for i, v := range t.Cells {
			if rows := known.rowsOf[i%t.Arity]; v != ir.Star {
				rows[v] = append(rows[v], int32(i/t.Arity))
			}
		}
	}
	h := &hamming{known.rowsOf, b.newCells(t.Len()), b.newCells(t.Arity + 1)}
	for i := range t.Len() {
		for k, v := range t.Row(i) {
			b.cells[h.misses+i] += oneIf(v != ir.Star && v != b.value(operands[k]))
		}
		b.cells[h.histogram+int(b.cells[h.misses+i])]++
	}
	return b.stateful(h, h.least(b.graph), b.count(operands, t.Arity))
}

func (h *hamming) least(g *graph) int64 {
	return int64(slices.IndexFunc(g.cells[h.histogram:], func(tuples int64) bool { return tuples > 0 }))
}

func (h *hamming) shift(g *graph, rows []int32, by int) {
	for _, row := range rows {
		at := h.misses + int(row)
		bucket := h.histogram + int(g.cells[at])
		g.put(at, g.cells[at]+int64(by))
		g.put(bucket, g.cells[bucket]-1)
		g.put(bucket+by, g.cells[bucket+by]+1)
	}
}

func (h *hamming) changed(g *graph, slot int, old, now int64) int64 {
	before := h.least(g)
	h.shift(g, h.rowsOf[slot][old], 1)
	h.shift(g, h.rowsOf[slot][now], -1)
	g.work += 20
	return h.least(g) - before
}

func (h *hamming) blames(*graph, int) bool { return true }
