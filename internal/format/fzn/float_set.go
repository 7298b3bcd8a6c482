package fzn

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// noBound is the magnitude from which a bound on a float only stands for infinity.
const noBound = 1e18

// floatSet returns the union of ranges, given the two ends of each.
func (r *reader) floatSet(ends ...*ir.Expr) *ir.Expr { return r.apply(opFloatSet, ends...) }

// isFinite reports whether a set holds no range.
func isFinite(set *ir.Expr) bool {
	for ends := range slices.Chunk(set.Args, 2) {
		if floatOf(ends[0]) < floatOf(ends[1]) {
			return false
		}
	}
	return true
}

// commonDenominator returns that of a set's members, or nil if it holds a range or a rounded number.
func (r *reader) commonDenominator(set *ir.Expr) *big.Int {
	if !isFinite(set) {
		return nil
	}
	denominator := big.NewInt(1)
	for _, member := range set.Args {
		if r.numberAt(member).rounded {
			return nil
		}
		denominator = lcm(denominator, r.fraction(member).Denom())
	}
	return denominator
}

// declaredRange returns the least and the greatest value that the sets of x allow.
func (x *floatVariable) declaredRange() (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	for _, set := range x.sets {
		least, greatest := math.Inf(1), math.Inf(-1)
		for _, end := range set.Args {
			least, greatest = min(least, floatOf(end)), max(greatest, floatOf(end))
		}
		if least > -noBound {
			lo = max(lo, least)
		}
		if greatest < noBound {
			hi = min(hi, greatest)
		}
	}
	if lo > hi {
		return 0, 0 // there is no solution
	}
	return lo, hi
}

func (x *floatVariable) declaredSize() float64 {
	lo, hi := x.declaredRange()
	return max(-lo, hi)
}

// numerators returns those over the denominator that come within the margin of the set.
func (r *reader) numerators(set *ir.Expr, denominator *big.Int, margin float64) ir.Domain {
	var parts []ir.Interval
	for ends := range slices.Chunk(set.Args, 2) {
		part := undeclared()[0]
		lo, hi := r.loosened(ends, margin)
		if lo != nil {
			if n := ceiling(times(lo, whole(denominator))); n.Cmp(big.NewInt(part.Lo)) > 0 {
				part.Lo = r.small(n)
			}
		}
		if hi != nil {
			if n := floor(times(hi, whole(denominator))); n.Cmp(big.NewInt(part.Hi)) < 0 {
				part.Hi = r.small(n)
			}
		}
		parts = append(parts, part)
	}
	return ir.Union(parts...)
}

// loosened returns the ends of a range, moved out by the margin; or nil for one that is missing.
// An end that MiniZinc computed may have been rounded inward, so it moves by that much too.
func (r *reader) loosened(ends []*ir.Expr, margin float64) (lo, hi *big.Rat) {
	var size float64
	for _, end := range ends {
		if math.Abs(floatOf(end)) < noBound {
			size = max(size, math.Abs(floatOf(end)))
		}
	}
	move := func(end *ir.Expr, outward float64) *big.Rat {
		f, n, by := floatOf(end), r.numberAt(end), margin
		switch {
		case f*outward >= noBound:
			return nil
		case isResidue(f) && math.Abs(f) <= inheritedRounding*size:
			n = integer(0)
		case math.Abs(f) == math.SmallestNonzeroFloat64 && f*outward < 0:
			by = -margin // the bound is 0, and strict
		case n.rounded:
			by += min(ownRounding*size, ownRounding*n.size()+inheritedRounding, mostNoise)
		default:
			by += min(n.doubt, mostNoise)
		}
		return new(big.Rat).Add(n.value, new(big.Rat).SetFloat64(outward*by))
	}
	return move(ends[0], -1), move(ends[1], 1)
}

func (r *reader) membership(e, set *ir.Expr) *floatRule {
	return &floatRule{
		operands: []*ir.Expr{e},
		defines:  func(*floatVariable) *big.Int { return r.commonDenominator(set) },
		test: func() *ir.Expr {
			denominator := r.denominator(e)
			return ir.In(r.numerator(e, denominator), r.numerators(set, denominator, 0))
		},
		roundedTest: func() *ir.Expr {
			v := r.fixedOf(e)
			return ir.In(v.numerator, r.roundedNumerators(set, v))
		},
	}
}
