// Package cuts finds rows that every integer solution satisfies and a given point
// does not.
//
// The point only guides the choice. Each cut is derived in checked integers from the
// rows, the box and the structures of the relaxation, so it is valid whatever the
// point is.
package cuts

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// tolerance is the distance within which a value counts as being at a bound, or integral.
const tolerance = 1e-6

// Multiplier is a real weight on one of the rows given to Begin.
type Multiplier struct {
	Row   int32
	Value float64
}

// Separator finds cuts in rounds: Begin, any of the families, then Select.
type Separator struct {
	// Work grows by about one for each term that is looked at.
	Work int64
	// Implications is what is known to follow from each 0/1 column.
	Implications Implications

	box    exact.Box
	values []float64
	rows   []*relax.Row
	sums   []float64 // by row, at the point

	candidates []Cut
	equation   equation
	incidence  incidence
	dense      []float64 // by column; all 0 between uses
}

// Begin starts a round. The cuts will hold wherever the rows do, within the box.
// The values are within the box.
func (s *Separator) Begin(box exact.Box, values []float64, rows []*relax.Row) {
	s.box, s.values, s.rows = box, values, rows
	s.candidates, s.sums, s.incidence.built = s.candidates[:0], s.sums[:0], false
	for _, r := range rows {
		s.sums = append(s.sums, r.At(values))
		s.Work += int64(len(r.Terms))
	}
	if len(s.dense) < len(values) {
		s.dense = make([]float64, len(values))
	}
}

// nearerSide returns 1 if a row's sum is nearer to its upper side and -1 if to its
// lower one, and the distance. A side that does not bind does not count.
func (s *Separator) nearerSide(row int32) (sign int64, slack float64) {
	r := s.rows[row]
	above, below := s.sums[row]-float64(r.Lo), float64(r.Hi)-s.sums[row]
	if r.HiBinds && (!r.LoBinds || below <= above) {
		return 1, max(below, 0)
	}
	return -1, max(above, 0)
}

// depth returns the distance of a column from its nearer bound.
func (s *Separator) depth(col int32) float64 {
	return min(s.values[col]-float64(s.box.Lo[col]), float64(s.box.Hi[col])-s.values[col])
}

func (s *Separator) binary(col int32) bool { return s.box.Lo[col] == 0 && s.box.Hi[col] == 1 }

func fractional(v float64) bool { return math.Abs(v-math.Round(v)) > tolerance }

// hasFraction reports whether some column of the row has a fractional value.
func (s *Separator) hasFraction(r *relax.Row) bool {
	s.Work += int64(len(r.Terms))
	return slices.ContainsFunc(r.Terms, func(t exact.Term) bool { return fractional(s.values[t.Col]) })
}
