package route

import "math"

// matrix gives a number to each arc. It stores the numbers if they are few and small enough.
type matrix struct {
	width   int64
	cells   []int32
	compute func(from, to node) int64
	// symmetric says that an arc between two visits seems to have the number of its reverse.
	symmetric bool
}

func (m *matrix) at(from, to node) int64 {
	return cellOr(m.cells, from*m.width+to, m.compute, from, to)
}

// cellOr takes the function as a parameter, which is what lets the compiler inline it and its caller.
func cellOr(cells []int32, i int64, compute func(from, to node) int64, from, to node) int64 {
	if uint64(i) < uint64(len(cells)) {
		return int64(cells[i])
	}
	return compute(from, to)
}

// store fills the cells of so many tails, unless a number needs more than 32 bits.
func (m *matrix) store(tails int64) {
	cells := make([]int32, 0, tails*m.width)
	for from := range tails {
		for to := range m.width {
			v := m.compute(from, to)
			if v < math.MinInt32 || v > math.MaxInt32 {
				return
			}
			cells = append(cells, int32(v))
		}
	}
	m.cells = cells
}

// gap is the distance between two visits: the lesser of their two arcs.
func (m *matrix) gap(a, b node) int64 {
	if m.symmetric {
		return m.at(a, b)
	}
	return min(m.at(a, b), m.at(b, a))
}

// samples reports whether a test holds for some arcs from each of the first n nodes to others of
// them, or for all if they are few. What follows from it may guide a search, but proves nothing.
func samples(n int64, holds func(a, b node) bool) bool {
	const wholeUpTo, each = 300, 40
	stride := int64(1)
	if n > wholeUpTo {
		stride = n / each
	}
	for a := range n {
		for b := (a + 1) % stride; b < n; b += stride {
			if a != b && !holds(a, b) {
				return false
			}
		}
	}
	return true
}
