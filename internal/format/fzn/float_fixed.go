package fzn

import (
	"math"
	"math/big"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// The greatest numerators. Each leaves room for sums of the one before.
const (
	mostResult   = 1e13    // of a function
	mostVariable = 1e15    // of any variable, so that it is read back from its printed digits
	mostRow      = 1 << 58 // within a constraint
)

// finestWithoutBounds is the greatest denominator of an exact float of unknown size.
const finestWithoutBounds = 1e12

// fixed is a real value in fixed point: an integer expression over a denominator.
type fixed struct {
	numerator   *ir.Expr
	denominator int64
	error       float64 // the most that the fraction differs from the value
	lo, hi      float64 // bounds on the value; they may be infinite
	// A gap above 0 is the least magnitude of any value but 0, and says that 0 is not rounded.
	gap float64
	// If one exact variable decides the value, at gives it for that variable's numerator.
	source *ir.Expr
	at     func(numerator int64) float64
	// If the value is a quotient of small exact ones, these are they.
	dividend, divisor *fixed
}

func (v fixed) size() float64 { return max(-v.lo, v.hi) }

// magnitude is the greatest of any numerator.
func (v fixed) magnitude() float64 { return (v.size() + v.error) * float64(v.denominator) }

// least is the least magnitude of any value but 0, or 0 if none is known.
func (v fixed) least() float64 { return max(v.gap, v.lo, -v.hi) }

// numerators returns a range that holds them all.
func (v fixed) numerators() ir.Domain {
	const slack = 1e-15 // for the rounding of the bounds themselves
	end := func(value, outward float64) int64 {
		n := (value + outward*(v.error+slack*v.size())) * float64(v.denominator)
		if !(math.Abs(n) <= float64(ir.Limit)) {
			return int64(outward) * (ir.Limit + 1)
		}
		return int64(outward * math.Ceil(outward*n))
	}
	return ir.Range(end(v.lo, -1), end(v.hi, 1))
}

// fixedOf returns a literal, or a variable that has a denominator.
func (r *reader) fixedOf(e *ir.Expr) fixed {
	if e.Op != ir.OpVar {
		return r.fixedConstant(r.numberAt(e))
	}
	if x := r.floatVariable(e); x != nil && x.rounded != nil {
		return *x.rounded
	}
	// Errors are worked out for these bounds, so the domain must keep to them.
	hull, variable := r.hull(int(e.Value)), &r.problem.Vars[e.Value]
	variable.Domain = variable.Domain.Intersect(ir.Domain{hull})
	denominator := r.denominator(e).Int64()
	v := fixed{numerator: e, denominator: denominator, gap: 1 / float64(denominator), source: e}
	v.at = func(n int64) float64 { return float64(n) / float64(denominator) }
	v.lo, v.hi = endsOf(hull, denominator)
	return v
}

func (r *reader) fixedConstant(n number) fixed {
	f := toFloat(n.value)
	v := fixed{lo: f, hi: f, error: n.doubt}
	if d := n.value.Denom(); d.IsInt64() && float64(d.Int64())*max(math.Abs(f), 1) <= mostVariable {
		v.numerator, v.denominator = r.constant(n.value.Num().Int64()), d.Int64()
		return v
	}
	v.denominator = denominatorFor(v.size(), mostVariable)
	return r.roundedConstant(v)
}

// roundedConstant gives a constant the nearest numerator.
func (r *reader) roundedConstant(v fixed) fixed {
	if !(v.magnitude() <= mostRow) {
		r.floats.overflow = true
		v.lo, v.hi = 0, 0
	}
	v.numerator = r.constant(int64(math.Round(v.lo * float64(v.denominator))))
	v.error += 0.5/float64(v.denominator) + printing/4*v.size()
	return v
}

// rescaled returns a value over another denominator.
func (r *reader) rescaled(v fixed, denominator int64) fixed {
	if v.numerator.Op == ir.OpConst && v.lo == v.hi && v.error > 0 { // tables have very many
		v.denominator = denominator
		return r.roundedConstant(v)
	}
	return r.sumOver(denominator, []summand{{integer(1), v}}, integer(0))
}

// scaleOf returns the greatest numerator for a function's result. It leaves room for
// the longest sum that the result is in, with weights in cents, to stay linear.
func (r *reader) scaleOf(result *ir.Expr) float64 {
	const coarsest = 1e10
	x := r.floatVariable(result)
	if x == nil {
		return mostResult
	}
	if x.index == r.problem.ObjectiveVar() {
		return mostVariable
	}
	terms := 1
	for _, rule := range x.rules {
		if rule.row != nil && rule.row.op == ir.OpEq {
			terms = max(terms, len(rule.operands)-1)
		}
	}
	return max(mostResult/float64(terms), coarsest)
}

// powerOfTen returns the greatest one up to f, from 1 to 10^18.
func powerOfTen(f float64) int64 {
	power := int64(1)
	for power < 1e18 && float64(power*10) <= f {
		power *= 10
	}
	return power
}

// denominatorFor returns the finest that keeps the numerators of values up to a size within most.
func denominatorFor(size, most float64) int64 {
	const withoutBounds, wanted = 1e8, 1e7
	if math.IsInf(size, 0) {
		return withoutBounds
	}
	return max(powerOfTen(most/size), min(powerOfTen(mostVariable/size), wanted))
}

// scaled is a*b, where 0 times an infinite bound is 0.
func scaled(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// summand is a coefficient times a value.
type summand struct {
	coefficient number
	fixed
}

// reach is the size for which a summand's rounding is worked out. Without bounds,
// that is the range searched first; past it, the error grows with the value.
func (s summand) reach() float64 {
	if math.IsInf(s.fixed.size(), 0) {
		return ranges.UsualReach
	}
	return s.fixed.size()
}

func (s summand) size() float64 { return s.coefficient.size() * s.reach() }

func (s summand) magnitude() float64 { return (s.reach() + s.error) * float64(s.denominator) }

// weight is the summand's coefficient for its numerator, within a sum over the denominator.
func (s summand) weight(denominator int64) *big.Rat {
	return times(s.coefficient.value, big.NewRat(denominator, s.denominator))
}

// sum adds summands and a constant, with numerators up to most.
func (r *reader) sum(summands []summand, constant number, most float64) fixed {
	size, exact, bounded := constant.size(), constant.value.Denom(), true
	for _, s := range summands {
		size, bounded = size+s.size(), bounded && !math.IsInf(s.fixed.size(), 0)
		if exact.IsInt64() {
			exact = lcm(exact, s.weight(1).Denom())
		}
	}
	denominator := denominatorFor(size, most)
	if d := toFloat(whole(exact)); d <= float64(ir.Limit) && (d*size <= most || !bounded && d <= finestWithoutBounds) {
		denominator = exact.Int64()
	}
	return r.sumOver(denominator, summands, constant)
}

// sumOver adds summands and a constant, rounded to a multiple of 1/denominator.
func (r *reader) sumOver(denominator int64, summands []summand, constant number) fixed {
	offset := toFloat(constant.value)
	v := fixed{denominator: denominator, lo: offset, hi: offset, error: constant.doubt, gap: math.Inf(1)}
	var size, linearError float64
	for _, s := range summands {
		k := toFloat(s.coefficient.value)
		v.lo, v.hi = v.lo+min(scaled(k, s.lo), scaled(k, s.hi)), v.hi+max(scaled(k, s.lo), scaled(k, s.hi))
		v.error += scaled(math.Abs(k), s.error) + s.coefficient.doubt*s.reach()
		v.gap = min(v.gap, math.Abs(k)*s.gap)
		size, linearError = size+s.size(), linearError+scaled(distanceToWhole(s.weight(denominator)), s.magnitude())
	}
	// Rounded weights keep the sum linear, which is worth a few digits.
	const share = 1e-2
	rescales := len(summands) == 1 && summands[0].coefficient.size() == 1
	linear := !rescales && linearError/float64(denominator) <= share*allowedMargin(size)
	start := times(constant.value, big.NewRat(denominator, 1))
	parts, units := make([]*ir.Expr, 0, len(summands)+1), distanceToWhole(start)
	for _, s := range summands {
		part, off := r.weighted(s.weight(denominator), s.numerator, s.magnitude(), linear)
		parts, units = append(parts, part), units+off
	}
	if start.Sign() != 0 || len(parts) == 0 {
		parts = append(parts, r.constant(r.small(nearest(start))))
	}
	v.numerator, v.error = parts[0], v.error+units/float64(denominator)
	if len(parts) > 1 {
		v.numerator = r.over(ir.OpAdd, parts)
	}
	if len(summands) == 0 || offset != 0 || len(summands) > 1 && !haveOneSign(summands) {
		v.gap = 0
	}
	if len(summands) == 1 && summands[0].source != nil {
		k, at := toFloat(summands[0].coefficient.value), summands[0].at
		v.source, v.at = summands[0].source, func(n int64) float64 { return k*at(n) + offset }
	}
	return v
}

func haveOneSign(summands []summand) bool {
	positive, negative := true, true
	for _, s := range summands {
		k := float64(s.coefficient.value.Sign())
		positive, negative = positive && min(k*s.lo, k*s.hi) >= 0, negative && max(k*s.lo, k*s.hi) <= 0
	}
	return positive || negative
}

func distanceToWhole(r *big.Rat) float64 {
	if r.IsInt() {
		return 0
	}
	return math.Abs(toFloat(new(big.Rat).Sub(r, whole(nearest(r)))))
}

// weighted returns about weight*e, for an e up to the magnitude, and how far off that may be.
func (r *reader) weighted(weight *big.Rat, e *ir.Expr, magnitude float64, linear bool) (*ir.Expr, float64) {
	const mostLimb = 1 << 29
	off := scaled(distanceToWhole(weight), magnitude)
	switch {
	case magnitude == 0:
		return r.multiple(new(big.Int), e), 0
	case e.Op == ir.OpConst:
		value := times(weight, big.NewRat(e.Value, 1))
		return r.constant(r.small(nearest(value))), distanceToWhole(value)
	case linear || off == 0:
		return r.multiple(nearest(weight), e), off
	case !(magnitude <= 2*float64(ir.Limit)):
		r.floats.overflow = true
		return e, off
	case toFloat(whole(weight.Num()))*float64(weight.Sign())*magnitude <= mostRow && weight.Denom().Cmp(big.NewInt(ir.Limit)) <= 0:
		return r.apply(ir.OpDiv, r.multiple(weight.Num(), e), r.constant(weight.Denom().Int64())), 1
	case magnitude > 2*mostLimb:
		high, low := r.limbs(e, mostLimb)
		upper, upperOff := r.weighted(times(weight, big.NewRat(mostLimb, 1)), high, magnitude/mostLimb, false)
		lower, lowerOff := r.weighted(weight, low, mostLimb, false)
		return r.apply(ir.OpAdd, upper, lower), upperOff + lowerOff
	}
	// A second term of the same sign makes up for the weight's fraction.
	rounded, scale := new(big.Int).Quo(weight.Num(), weight.Denom()), int64(mostRow/max(magnitude, 1))
	rest := nearest(times(new(big.Rat).Sub(weight, whole(rounded)), big.NewRat(scale, 1)))
	correction := r.apply(ir.OpDiv, r.multiple(rest, e), r.constant(scale))
	return r.apply(ir.OpAdd, r.multiple(rounded, e), correction), 1 + magnitude/float64(scale)
}

// limbs splits e into high*base + low.
func (r *reader) limbs(e *ir.Expr, base int64) (high, low *ir.Expr) {
	return r.apply(ir.OpDiv, e, r.constant(base)), r.apply(ir.OpMod, e, r.constant(base))
}

// align brings values to one denominator. It returns their numerators, and what holds of any of them.
func (r *reader) align(values []fixed, most float64) (fixed, []*ir.Expr) {
	size, exact := 0.0, big.NewInt(1)
	for _, v := range values {
		size = max(size, v.size())
		if exact.IsInt64() {
			exact = lcm(exact, big.NewInt(v.denominator))
		}
	}
	either := fixed{denominator: denominatorFor(size, most), lo: math.Inf(1), hi: math.Inf(-1), gap: math.Inf(1)}
	if exact.Cmp(big.NewInt(either.denominator)) <= 0 {
		either.denominator = exact.Int64()
	}
	if len(values) == 0 {
		return fixed{denominator: 1}, nil
	}
	numerators := make([]*ir.Expr, len(values))
	for i, v := range values {
		v = r.rescaled(v, either.denominator)
		numerators[i] = v.numerator
		either.lo, either.hi, either.error = min(either.lo, v.lo), max(either.hi, v.hi), max(either.error, v.error)
		if v.size() > 0 {
			either.gap = min(either.gap, v.least())
		}
	}
	either.gap = min(either.gap, size)
	return either, numerators
}
