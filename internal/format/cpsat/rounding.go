package cpsat

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// precision bounds what rounding does to a floating objective, as it does in CP-SAT.
	precision = 1e-6
	// noise is the relative error that a coefficient may have from being a float.
	noise = 0x1p-50
)

// floatTerm is a coefficient that is not 0, for a variable whose values are up to size in magnitude.
type floatTerm struct {
	variable    int64
	coeff, size float64
}

// lost returns what the coefficient loses when it is multiplied by the factor and rounded.
func (t floatTerm) lost(factor float64) float64 {
	return max(math.Abs(math.Round(t.coeff*factor)/factor-t.coeff)-noise*math.Abs(t.coeff), 0)
}

// multiplier returns a small factor that makes the coefficients whole or, failing that, moves
// no value of the objective by more than the precision. If the domains are too wide for
// that, it keeps each coefficient that matters to that relative precision at least.
func multiplier(terms []floatTerm) float64 {
	var largest, total float64
	for _, t := range terms {
		largest, total = max(largest, math.Abs(t.coeff)), total+math.Abs(t.coeff)*t.size
	}
	tolerance := precision * min(largest, 1)
	isPrecise := func(factor float64) bool {
		var worst float64
		for _, t := range terms {
			worst += t.lost(factor) * t.size
		}
		return worst <= tolerance
	}
	isCoarse := func(factor float64) bool {
		return slices.ContainsFunc(terms, func(t floatTerm) bool {
			lost := t.lost(factor)
			return lost > precision*math.Abs(t.coeff) && lost*t.size*float64(len(terms)) > tolerance
		})
	}
	if common := commonDenominator(terms); isPrecise(common) && largest < exactFloats {
		return common
	}
	factor, most := 1/largestCoefficient, float64(ir.Limit/2)/total
	for power := -19; power < 300 && (isCoarse(factor) || !isPrecise(factor) && 10*factor <= most); power++ {
		factor = math.Pow10(power)
	}
	return factor
}

// commonDenominator returns that of coefficients which are all simple fractions, such as thirds, or else 1.
func commonDenominator(terms []floatTerm) float64 {
	const largest = 1 << 20
	common := 1.0
	for _, t := range terms {
		// These are the denominators of a continued fraction's convergents.
		before, denominator := 0.0, 1.0
		for rest := t.coeff * common; t.lost(common*denominator) > 0; {
			rest = 1 / (rest - math.Floor(rest))
			before, denominator = denominator, math.Floor(rest)*denominator+before
			if !(common*denominator <= largest) {
				return 1
			}
		}
		common *= denominator
	}
	return common
}
