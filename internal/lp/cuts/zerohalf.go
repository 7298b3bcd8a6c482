package cuts

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

const (
	mostParityRows    = 1500
	mostParityColumns = 1024
	mostZeroHalves    = 100
)

// paritySum is a sum of rows modulo 2.
type paritySum struct {
	columns, rows []uint64 // the inside columns with an odd coefficient; the rows in it
	slack         float64
	odd           bool // its side is, with every column measured from its nearer bound
	settled       bool // it has been a pivot
}

func (p *paritySum) add(q *paritySum) {
	for i, word := range q.columns {
		p.columns[i] ^= word
	}
	for i, word := range q.rows {
		p.rows[i] ^= word
	}
	p.slack, p.odd = p.slack+q.slack, p.odd != q.odd
}

// ZeroHalves looks for nearly tight rows whose sum has even coefficients and an odd
// side, by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka, Algorithmica
// 55, 2009). Half of such a sum, rounded down, is a cut.
func (s *Separator) ZeroHalves(deadline int64) {
	columns := s.insideColumns()
	sums, rows := s.paritySums(columns)
	for column := 0; column < len(columns) && s.Work < deadline; column++ {
		s.eliminate(sums, column)
	}
	offered := 0
	for i := 0; i < len(sums) && offered < mostZeroHalves; i++ {
		sum := &sums[i]
		loss := sum.slack
		eachBit(sum.columns, func(column int) { loss += s.depth(columns[column]) })
		if !sum.odd || loss > 1-2*leastFraction {
			continue
		}
		var chosen []weighted
		eachBit(sum.rows, func(row int) { chosen = append(chosen, rows[row]) })
		if s.combine(chosen) {
			s.round(2, s.longestDense())
		}
		offered++
	}
}

func eachBit(words []uint64, visit func(int)) {
	for i, word := range words {
		for ; word != 0; word &= word - 1 {
			visit(64*i + bits.TrailingZeros64(word))
		}
	}
}

// insideColumns returns the columns that are at no bound, the farthest first.
func (s *Separator) insideColumns() []int32 {
	var columns []int32
	for col := range int32(len(s.values)) {
		if s.depth(col) > tolerance {
			columns = append(columns, col)
		}
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(s.depth(b), s.depth(a)) })
	s.Work += int64(len(s.values) + 16*len(columns))
	return columns[:min(len(columns), mostParityColumns)]
}

// paritySums returns a sum for each nearly tight row with an odd inside column, and those rows.
func (s *Separator) paritySums(columns []int32) (sums []paritySum, rows []weighted) {
	for i, col := range columns {
		s.dense[col] = float64(i + 1)
	}
	words := bitset.Words(len(columns))
	for i := 0; i < len(s.rows) && len(rows) < mostParityRows; i++ {
		r := s.rows[i]
		sign, slack := s.nearerSide(int32(i))
		if slack >= 1-2*leastFraction {
			continue
		}
		sum, side := paritySum{columns: make([]uint64, words), slack: slack}, r.Lo
		if sign > 0 {
			side = r.Hi
		}
		for _, t := range r.Terms {
			if t.Coef&1 == 0 {
				continue
			}
			side ^= s.nearerBound(t.Col)
			if column := int(s.dense[t.Col]) - 1; column >= 0 {
				bitset.Set(sum.columns, column)
			}
		}
		s.Work += int64(2*len(r.Terms) + words)
		sum.odd = side&1 == 1
		if sum.odd || slices.ContainsFunc(sum.columns, func(word uint64) bool { return word != 0 }) {
			sums, rows = append(sums, sum), append(rows, weighted{int32(i), sign})
		}
	}
	for _, col := range columns {
		s.dense[col] = 0
	}
	for i := range sums {
		sums[i].rows = make([]uint64, bitset.Words(len(rows)))
		bitset.Set(sums[i].rows, i)
	}
	return sums, rows
}

func (s *Separator) nearerBound(col int32) int64 {
	if lo, hi := s.box.Lo[col], s.box.Hi[col]; float64(hi)-s.values[col] < s.values[col]-float64(lo) {
		return hi
	}
	return s.box.Lo[col]
}

// eliminate removes a column from every sum but the tightest that has it.
func (s *Separator) eliminate(sums []paritySum, column int) {
	var pivot *paritySum
	for i := range sums {
		if sum := &sums[i]; !sum.settled && bitset.Has(sum.columns, column) && (pivot == nil || sum.slack < pivot.slack-tolerance) {
			pivot = sum
		}
	}
	s.Work += 2 * int64(len(sums))
	if pivot == nil || pivot.slack > tolerance {
		return
	}
	pivot.settled = true
	for i := range sums {
		if sum := &sums[i]; sum != pivot && bitset.Has(sum.columns, column) {
			sum.add(pivot)
			s.Work += int64(len(sum.columns) + len(sum.rows))
		}
	}
}
