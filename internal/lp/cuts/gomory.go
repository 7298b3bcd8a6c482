package cuts

import (
	"math"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// Gomory rounds a row of the simplex tableau, given as multipliers of the rows.
func (s *Separator) Gomory(multipliers []Multiplier) {
	const finestScale, coarsestScale = 44, 1 << 16
	var weight float64
	for _, m := range multipliers {
		weight += math.Abs(m.Value) * float64(s.rows[m.Row].Norm)
	}
	scale := exact.Scale(weight, finestScale)
	if scale < coarsestScale {
		return
	}
	rows := make([]weighted, 0, len(multipliers))
	for _, m := range multipliers {
		if w := int64(math.Round(m.Value * scale)); w != 0 {
			rows = append(rows, weighted{m.Row, w})
		}
	}
	if !s.combine(rows) {
		return
	}
	_, remainder := exact.DivMod(s.equation.side, int64(scale))
	if fraction := float64(remainder) / scale; fraction > leastFraction && fraction < 1-leastFraction {
		s.round(int64(scale), s.longestDense())
	}
}
