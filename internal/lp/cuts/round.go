package cuts

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

const (
	// finestStep is the most parts into which rounding divides a unit. It has many
	// small factors, so that simple fractions come out exact.
	finestStep = 720720 * 16
	// largestCoef is the coefficient above which a cut is scaled down, for the simplex's sake.
	largestCoef = 1 << 12
	// mostCoarseCoef is the coefficient above which a cut is given up.
	mostCoarseCoef = 1 << 24
	// leastFraction keeps the side away from multiples of the divisor, where a cut is feeble.
	leastFraction = 0.01
	mostDivisors  = 8
	mostFlips     = 12
)

// round offers the mixed-integer rounding cut of the equation divided by divisor, unless
// it has more than longest terms.
//
// With r the side's remainder, a coefficient a becomes floor(a/divisor) +
// max(0, a mod divisor - r)/(divisor - r), and the side floor(side/divisor). All is
// multiplied by steps and rounded down, which is valid as no unknown is negative.
// A coefficient a hair below an integer is rounded up instead, while all that
// this can add to the sum stays below 1.
func (s *Separator) round(divisor int64, longest int) bool {
	const hair = 1000
	q := &s.equation
	quotient, remainder := exact.DivMod(q.side, divisor)
	width := divisor - remainder
	steps, allowance := min(width, finestStep), width-1
	var cut exact.Expression
	for i := range q.parts {
		p := &q.parts[i]
		whole, rest := exact.DivMod(p.coef, divisor)
		fraction, dropped := exact.Product(steps, max(0, rest-remainder)).DivMod(width)
		if short := width - dropped; short <= width/hair && short <= allowance/p.span {
			fraction, allowance = fraction+1, allowance-short*p.span
		}
		s.expand(&cut, cut.AddMul(fraction, steps, whole), p)
	}
	s.Work += 8 * int64(len(q.parts))
	return s.offerCoarse(cut.AtMost(cut.Mul(steps, quotient)), longest)
}

// offerCoarse offers a row with the smallest coefficients that keep most of its efficacy.
func (s *Separator) offerCoarse(r exact.Row, longest int) bool {
	const kept = 0.9
	s.Work += 8 * int64(len(r.Terms))
	if r.Normalise(s.box) != exact.Useful || len(r.Terms) > longest {
		return false
	}
	efficacy, largest := s.efficacy(&r), int64(0)
	for _, t := range r.Terms {
		largest = max(largest, exact.Abs(t.Coef))
	}
	for target := int64(largestCoef); target <= mostCoarseCoef && efficacy > leastEfficacy; target <<= 6 {
		if largest <= target {
			return s.offer(r)
		}
		if coarse := s.coarsen(&r, largest/target+1); s.efficacy(&coarse) > kept*efficacy {
			return s.offer(coarse)
		}
	}
	return false
}

// longestDense is the most terms of a cut that sums many rows. Such cuts fill the
// simplex's factors, and soon cost more than they gain.
func (s *Separator) longestDense() int {
	const least, columnsPerTerm = 100, 12
	return least + len(s.values)/columnsPerTerm
}

// coarsen divides the violated side of a row. Each coefficient is rounded the way that
// costs less at the point, and the side makes up for it at a bound of the column.
func (s *Separator) coarsen(r *exact.Row, divisor int64) exact.Row {
	const sparsityBias = 1e-4 // in units of the result: what is given up to save a term
	sign, side := int64(1), r.Hi
	if r.At(s.values) < float64(r.Lo) {
		sign, side = -1, -r.Lo
	}
	coarse := exact.Expression{Terms: make([]exact.Term, 0, len(r.Terms))}
	for _, t := range r.Terms {
		lo, hi := s.box.Lo[t.Col], s.box.Hi[t.Col]
		coef, rest := exact.DivMod(sign*t.Coef, divisor)
		downLoss := float64(rest) * (s.values[t.Col] - float64(lo))
		upLoss := float64(divisor-rest) * (float64(hi) - s.values[t.Col])
		switch coef {
		case 0:
			downLoss -= sparsityBias * float64(divisor)
		case -1:
			upLoss -= sparsityBias * float64(divisor)
		}
		if rest > 0 && upLoss < downLoss {
			coef, side = coef+1, coarse.AddMul(side, divisor-rest, hi)
		} else {
			side = coarse.AddMul(side, -rest, lo)
		}
		coarse.Plus(coef, exact.Column(t.Col))
	}
	s.Work += 6 * int64(len(r.Terms))
	return coarse.AtMost(ir.FloorDiv(side, divisor))
}

// estimate returns about the efficacy that round would reach, or 0.
func (s *Separator) estimate(divisor int64) float64 {
	q := &s.equation
	quotient, remainder := exact.DivMod(q.side, divisor)
	inverse := 1 / float64(divisor)
	fraction := float64(remainder) * inverse
	if fraction < leastFraction/10 || fraction > 1-leastFraction/10 {
		return 0
	}
	violation, squares, stretch := -float64(quotient), 0.0, 1/(1-fraction)
	for i := range q.parts {
		p := &q.parts[i]
		scaled := float64(p.coef) * inverse
		whole := math.Floor(scaled)
		coef := whole + max(0, scaled-whole-fraction)*stretch
		violation, squares = violation+coef*p.value, squares+coef*coef
	}
	s.Work += 2 * int64(len(q.parts))
	if violation < tolerance {
		return 0
	}
	return violation / math.Sqrt(squares)
}

// roundBest chooses the divisor, and the bounds to measure from, as Marchand and
// Wolsey do (Operations Research 49, 2001).
func (s *Separator) roundBest() bool {
	q := &s.equation
	var divisor int64
	best, tried := 0.0, make([]int64, 0, mostDivisors+3)
	try := func(d int64) {
		if d < 2 || slices.Contains(tried, d) {
			return
		}
		tried = append(tried, d)
		if efficacy := s.estimate(d); efficacy > best {
			best, divisor = efficacy, d
		}
	}
	for i := 0; i < len(q.parts) && len(tried) < mostDivisors; i++ {
		if p := &q.parts[i]; p.inside() && p.index >= 0 {
			try(exact.Abs(p.coef))
		}
	}
	if divisor == 0 {
		return false
	}
	for _, d := range [...]int64{divisor / 2, divisor / 4, divisor / 8} {
		try(d)
	}
	for i, flips := 0, 0; i < len(q.parts) && flips < mostFlips; i++ {
		p := &q.parts[i]
		if !p.inside() || p.index < 0 || !q.flip(p) {
			continue
		}
		flips++
		if efficacy := s.estimate(divisor); efficacy > best {
			best = efficacy
		} else {
			q.flip(p)
		}
	}
	return s.round(divisor, len(s.values))
}
