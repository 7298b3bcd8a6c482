package relaxed

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
)

// roundFine confines each fine column to the two integers around a point inside the relaxation,
// where the rows leave room to round. It reports false if that has decided nothing.
func (s *searcher) roundFine() (result step, decided bool) {
	values := s.lp.Inside(math.Pow(leastMargin, s.env.Rand.Float64()))
	if values == nil {
		return deeper, false
	}
	columns := s.lp.Columns()
	s.e.Charge(len(columns))
	for col := range int32(len(columns)) {
		c := &columns[col]
		if !s.decides(c) || !s.lp.Fine(col) {
			continue
		}
		const noise = 1e-6
		lo, hi := lp.Bounds(s.e, c)
		below, above := int64(math.Floor(values[col]+noise)), int64(math.Ceil(values[col]-noise))
		for _, l := range [...]engine.Lit{c.AtLeast(min(below, hi)), c.AtMost(max(above, lo))} {
			if s.e.IsTrue(l) || s.e.IsFalse(l) {
				continue
			}
			result, decided = s.decide(branch{lit: l}), true
			if result != deeper {
				return result, true
			}
		}
	}
	return deeper, decided
}

// onlyFine reports whether every fractional column is fine.
func (s *searcher) onlyFine() bool {
	return s.solved && !slices.ContainsFunc(s.fractional, func(col int32) bool { return !s.lp.Fine(col) })
}
