package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

const (
	// leastEfficacy is the distance from the point below which a cut is not worth a row.
	leastEfficacy = 1e-4
	// mostParallel is the cosine between two cuts of a round above which only the better is taken.
	mostParallel = 0.85
	// densityPenalty is the power of its length by which a cut's score is divided.
	densityPenalty = 0.15
)

// Cut is a normalised row that the point violates.
type Cut struct {
	exact.Row

	length, score float64
}

// efficacy returns how far the point is on the wrong side of a row.
func (s *Separator) efficacy(r *exact.Row) float64 {
	return r.Violation(r.At(s.values)) / r.Length()
}

// offer makes a valid row a candidate, if it cuts the point off. It keeps the terms.
func (s *Separator) offer(r exact.Row) bool {
	const sortingCost = 8
	s.Work += sortingCost * int64(len(r.Terms))
	if r.Normalise(s.box) != exact.Useful {
		return false
	}
	efficacy := s.efficacy(&r)
	if !(efficacy > leastEfficacy) {
		return false
	}
	score := efficacy / math.Pow(float64(len(r.Terms)), densityPenalty)
	s.candidates = append(s.candidates, Cut{r, r.Length(), score})
	return true
}

// Select ends the round. It returns the deepest cuts, no two of them nearly parallel,
// until it has that many cuts or terms. The slice is good until the next round.
func (s *Separator) Select(most, mostTerms int) []Cut {
	slices.SortStableFunc(s.candidates, func(a, b Cut) int { return cmp.Compare(b.score, a.score) })
	chosen := s.candidates[:0]
	for _, c := range s.candidates {
		if len(chosen) == most || mostTerms <= 0 {
			break
		}
		if !s.parallelToAny(&c, chosen) {
			chosen = append(chosen, c)
			mostTerms -= len(c.Terms)
		}
	}
	return chosen
}

func (s *Separator) parallelToAny(c *Cut, others []Cut) bool {
	for _, t := range c.Terms {
		s.dense[t.Col] = float64(t.Coef)
	}
	parallel := false
	for i := 0; i < len(others) && !parallel; i++ {
		other := &others[i]
		parallel = math.Abs(other.At(s.dense)) > mostParallel*c.length*other.length
		s.Work += int64(len(other.Terms))
	}
	for _, t := range c.Terms {
		s.dense[t.Col] = 0
	}
	return parallel
}
