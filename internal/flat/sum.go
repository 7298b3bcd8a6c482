package flat

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Sum is Offset plus the terms, which are sorted by variable.
type Sum struct {
	Terms  []Term
	Offset int64
}

// Small is the magnitude up to which a few sums can be added without overflow.
const Small = float64(ir.Limit / 4)

// Magnitude bounds the absolute value of every partial sum.
func (m *Model) Magnitude(s Sum) float64 {
	size := math.Abs(float64(s.Offset))
	for _, t := range s.Terms {
		size += m.Size(t)
	}
	return size
}

// IsEquation reports whether the row is one, under no condition.
func (r *Row) IsEquation() bool { return r.Relation == Equal && r.When == True() }

// Sum returns what the row compares with 0. It shares the terms.
func (r *Row) Sum() Sum { return Sum{r.Terms, -r.Constant} }

// SolvedFor returns what a term equals where the row is tight. The coefficient of its
// variable in the row is 1 or -1.
func (r *Row) SolvedFor(t Term) Sum {
	scale := t.Coef * Coefficient(r.Terms, t.Var)
	s := Sum{Terms: make([]Term, 0, len(r.Terms)), Offset: scale * r.Constant}
	for _, u := range r.Terms {
		if u.Var != t.Var {
			s.Terms = append(s.Terms, Term{-scale * u.Coef, u.Var})
		}
	}
	return s
}
