package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// rowTally counts the rows that repeat an earlier one. It knows each by a hash of
// 64 bits, which is a sum over its cells.
type rowTally struct {
	width, rows int
	hashes      int // the first of the cells that hold them
	except      []int64
}

// cellHash is the finaliser of SplitMix64, on a value and its column.
func cellHash(column int, value int64) int64 {
	h := uint64(value)*0x9e3779b97f4a7c15 + uint64(column+1)*0xd1b54a32d192ed03
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return int64(h ^ h>>31)
}

func (b *builder) differentRows(c *constraint.DifferentRows[flat.Var], operands []nodeID) nodeID {
	if len(operands) == 0 {
		return b.constant(0)
	}
	t := &rowTally{width: c.Width, rows: len(operands) / c.Width, except: make([]int64, len(c.Except)/c.Width)}
	t.hashes = b.newCells(t.rows)
	for at, v := range c.Except {
		t.except[at/t.width] += cellHash(at%t.width, v)
	}
	hashes := b.cells[t.hashes:][:t.rows]
	for slot, n := range operands {
		hashes[slot/t.width] += cellHash(slot%t.width, b.value(n))
	}
	counted := slices.DeleteFunc(slices.Sorted(slices.Values(hashes)), func(h int64) bool { return slices.Contains(t.except, h) })
	repeats := len(counted) - len(slices.Compact(counted))
	return b.stateful(t, int64(repeats), b.count(operands, t.rows))
}

// isRepeated reports whether another row equals this one, and they may not.
func (t *rowTally) isRepeated(g *graph, row int) bool {
	hashes := g.cells[t.hashes:][:t.rows]
	g.work += int64(t.rows / 4)
	h := hashes[row]
	return (slices.Contains(hashes[:row], h) || slices.Contains(hashes[row+1:], h)) && !slices.Contains(t.except, h)
}

func (t *rowTally) changed(g *graph, slot int, old, now int64) int64 {
	row, column := slot/t.width, slot%t.width
	before := t.isRepeated(g, row)
	g.put(t.hashes+row, g.cells[t.hashes+row]-cellHash(column, old)+cellHash(column, now))
	return oneIf(t.isRepeated(g, row)) - oneIf(before)
}

func (t *rowTally) blames(g *graph, slot int) bool { return t.isRepeated(g, slot/t.width) }
