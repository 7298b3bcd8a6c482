package constraint

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Impassable, or its negation, is what [Cells] give where their function returns a number
// past 32 bits. No solution takes such an arc.
const Impassable = 1 << 31

// Cells is a square of numbers, in the first form of the three that is set.
type Cells struct {
	Size   int
	Narrow []int32 // row after row
	Wide   []int64
	// Func is for a square that is too large to store. Many goroutines call it at once.
	Func   func(row, column int) int
	Bounds ir.Interval // of all cells
}

// Tabulate reads each cell once, and keeps 32 bits of each if those are enough for all.
func Tabulate(size int, cell func(row, column int) int64) *Cells {
	c := &Cells{Size: size, Narrow: make([]int32, size*size)}
	for row := range size {
		for column := range size {
			c.set(row*size+column, cell(row, column))
		}
	}
	return c
}

func (c *Cells) set(at int, v int64) {
	c.Bounds = ir.Interval{Lo: min(c.Bounds.Lo, v), Hi: max(c.Bounds.Hi, v)}
	if c.Wide == nil && v >= math.MinInt32 && v <= math.MaxInt32 {
		c.Narrow[at] = int32(v)
		return
	}
	if c.Wide == nil {
		c.Wide = make([]int64, len(c.Narrow))
		for i, earlier := range c.Narrow[:at] {
			c.Wide[i] = int64(earlier)
		}
		c.Narrow = nil
	}
	c.Wide[at] = v
}

// Computed returns cells that call the function whenever one is read.
func Computed(size int, cell func(row, column int) int) *Cells {
	return &Cells{Size: size, Func: cell, Bounds: ir.Around0(Impassable)}
}

// At returns a cell.
func (c *Cells) At(row, column int) int64 {
	switch {
	case c.Narrow != nil:
		return int64(c.Narrow[row*c.Size+column])
	case c.Wide != nil:
		return c.Wide[row*c.Size+column]
	}
	return min(max(int64(c.Func(row, column)), -Impassable), Impassable)
}

// Over reports whether, off the diagonal, the cells are those of base, or 0 if that is nil, plus
// a number for the row and one for the column. Each list of those is nil where it can be.
func (c *Cells) Over(base *Cells) (rows, columns []int64, fits bool) {
	gap := func(row, column int) int64 {
		if base == nil {
			return c.At(row, column)
		}
		return c.At(row, column) - base.At(row, column)
	}
	rows, columns = make([]int64, c.Size), make([]int64, c.Size)
	if c.Size >= 3 && c.Wide == nil && (base == nil || base.Wide == nil) {
		for row := 1; row < c.Size; row++ {
			rows[row] = gap(row, 0)
		}
		columns[1] = gap(2, 1) - rows[2]
		rows[0] = gap(0, 1) - columns[1]
		for column := 2; column < c.Size; column++ {
			columns[column] = gap(0, column) - rows[0]
		}
	}
	for row := range rows {
		for column := range columns {
			if row != column && gap(row, column) != rows[row]+columns[column] {
				return nil, nil, false
			}
		}
	}
	if slices.Min(rows) == slices.Max(rows) {
		for column := range columns {
			columns[column] += rows[0]
		}
		rows = nil
	}
	if slices.Min(columns) == 0 && slices.Max(columns) == 0 {
		columns = nil
	}
	return rows, columns, true
}

func (c *Cells) wellFormed(places int) bool {
	return c.Size == places && (c.Func != nil && c.Narrow == nil && c.Wide == nil || holdsAll(c, c.Narrow) || c.Narrow == nil && holdsAll(c, c.Wide))
}

func holdsAll[N int32 | int64](c *Cells, cells []N) bool {
	return len(cells) == c.Size*c.Size && !slices.ContainsFunc(cells, func(v N) bool { return !c.Bounds.Has(int64(v)) })
}

// Matrix gives a number to each arc between the nodes of a circuit. It is shared, and only read.
// The number from one place to another is the sum of Cells, From and To, of those that are set.
type Matrix struct {
	Places   int
	Cells    *Cells
	From, To []int64 // by place
	// Tails and Heads give each node's place as arcs leave it and as they enter it. An arc within
	// one place has 0, as has one between two nodes from Visits on, which a vehicle takes that
	// stays at home. Without them, each node is a place and neither rule applies.
	Tails, Heads []int32
	Visits       int
}

// MatrixOf returns the matrix with the given rows, in which each node is a place.
func MatrixOf(rows [][]int64) *Matrix {
	return &Matrix{Places: len(rows), Cells: Tabulate(len(rows), func(from, to int) int64 { return rows[from][to] })}
}

// At returns the number of the arc from one node to another.
func (m *Matrix) At(from, to int) (v int64) {
	if m.Tails != nil {
		if min(from, to) >= m.Visits || m.Tails[from] == m.Heads[to] {
			return 0
		}
		from, to = int(m.Tails[from]), int(m.Heads[to])
	}
	if m.Cells != nil {
		v = m.Cells.At(from, to)
	}
	if m.From != nil {
		v += m.From[from]
	}
	if m.To != nil {
		v += m.To[to]
	}
	return v
}

// IsComputed reports whether the cells are a function, which it takes long to read whole.
func (m *Matrix) IsComputed() bool { return m.Cells != nil && m.Cells.Func != nil }

// Bars reports whether an arc with the number is [Impassable].
func (m *Matrix) Bars(v int64) bool { return m.IsComputed() && max(v, -v) >= Impassable }

// Bounds holds every number, and 0. It takes time linear in the places.
func (m *Matrix) Bounds() (all ir.Interval) {
	if m.Cells != nil {
		all = m.Cells.Bounds
	}
	for _, part := range [...][]int64{m.From, m.To} {
		if len(part) > 0 {
			all = all.Plus(ir.Span(slices.Min(part), slices.Max(part)))
		}
	}
	return all.Join(ir.Point(0))
}

func (m *Matrix) wellFormed(nodes int) bool {
	if m == nil {
		return false
	}
	byPlace := func(part []int64) bool { return part == nil || len(part) == m.Places }
	byNode := func(places []int32) bool {
		return len(places) == nodes && !slices.ContainsFunc(places, func(p int32) bool { return p < 0 || int(p) >= m.Places })
	}
	placed := m.Tails == nil && m.Places == nodes || m.Tails != nil && byNode(m.Tails) && byNode(m.Heads)
	return placed && byPlace(m.From) && byPlace(m.To) && (m.Cells == nil || m.Cells.wellFormed(m.Places))
}
