package fzn

import (
	"math"
	"math/big"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// choice returns the value of an operator that picks one of its operands, or its negation.
func (r *reader) choice(op ir.Op, operands []*ir.Expr, most float64, pick func(numerators []*ir.Expr) *ir.Expr) fixed {
	values := collect.Map(operands, r.fixedOf)
	v, numerators := r.align(values, most)
	v.numerator = pick(numerators)
	for _, operand := range values {
		switch op {
		case ir.OpAbs:
			v.lo, v.hi = max(operand.lo, -operand.hi, 0), operand.size()
		case ir.OpMin:
			v.hi = min(v.hi, operand.hi)
		case ir.OpMax:
			v.lo = max(v.lo, operand.lo)
		}
	}
	return v
}

// upTo returns an integer expression of at most the magnitude, as an exact value.
func upTo(e *ir.Expr, magnitude float64) fixed {
	return fixed{numerator: e, denominator: 1, lo: -magnitude, hi: magnitude}
}

// digits returns summands that add up to the fraction of v. Their numerators are short enough to multiply.
func (r *reader) digits(v fixed) []summand {
	const mostDigit = 1e9 // its square is within the limit
	unit := number{value: big.NewRat(1, v.denominator)}
	if v.magnitude() <= mostDigit || math.IsInf(v.magnitude(), 0) {
		return []summand{{unit, upTo(v.numerator, v.magnitude())}}
	}
	base := 10 * powerOfTen(v.magnitude()/mostDigit)
	high, low := r.limbs(v.numerator, base)
	return []summand{{unit.times(integer(base)), upTo(high, v.magnitude()/float64(base))}, {unit, upTo(low, float64(base))}}
}

func (r *reader) product(a, b fixed) fixed {
	if b.divisor != nil && a.error == 0 {
		a, b = b, a
	}
	if a.divisor != nil && b.error == 0 { // dividing last keeps the error small
		return r.quotient(r.product(*a.dividend, b), *a.divisor, mostResult)
	}
	left := []summand{{number{value: big.NewRat(1, a.denominator)}, upTo(a.numerator, a.magnitude())}}
	right := []summand{{number{value: big.NewRat(1, b.denominator)}, upTo(b.numerator, b.magnitude())}}
	if a.magnitude()*b.magnitude() > mostRow {
		left, right = r.digits(a), r.digits(b)
	}
	var parts []summand
	for _, p := range left {
		for _, q := range right {
			parts = append(parts, summand{p.coefficient.times(q.coefficient), upTo(r.apply(ir.OpMul, p.numerator, q.numerator), scaled(p.hi, q.hi))})
		}
	}
	v := r.sum(parts, integer(0), mostVariable)
	v.error += scaled(a.error, b.size()+b.error) + scaled(b.error, a.size())
	p, q, s, t := scaled(a.lo, b.lo), scaled(a.lo, b.hi), scaled(a.hi, b.lo), scaled(a.hi, b.hi)
	v.lo, v.hi, v.gap = min(p, q, s, t), max(p, q, s, t), a.least()*b.least()
	if a.numerator == b.numerator {
		v.lo = max(v.lo, 0)
	}
	return v
}

// named returns v with a variable for its numerator, so that an expression may use it often.
func (r *reader) named(v fixed) fixed {
	x := r.auxiliary(v.numerators())
	r.postPart(r.equal(x, v.numerator))
	v.numerator = x
	return v
}

func (r *reader) power(base fixed, k int64) fixed {
	one := r.fixedOf(r.constant(1))
	switch {
	case k < 0:
		return r.quotient(one, r.named(r.power(base, -k)), mostResult)
	case k == 0:
		return one
	case k == 1:
		return base
	case k%2 == 1:
		return r.product(r.named(r.power(base, k-1)), base)
	}
	half := r.named(r.power(base, k/2))
	return r.product(half, half)
}

// quotient is undefined for a divisor of 0. A small divisor would enlarge its own
// error, so a rounded one is avoided where that can be.
func (r *reader) quotient(a, b fixed, most float64) fixed {
	switch {
	case b.divisor != nil:
		return r.quotient(r.product(a, *b.divisor), *b.dividend, most)
	case b.error > 0 && r.entries(b) > 0:
		return r.product(a, r.named(r.reciprocal(b)))
	case a.divisor != nil && b.error == 0:
		return r.quotient(*a.dividend, r.product(*a.divisor, b), most)
	}
	v := r.longDivision(a, b, most)
	if a.error == 0 && b.error == 0 && a.magnitude()*b.magnitude() <= mostResult {
		v.dividend, v.divisor = &a, &b
	}
	return v
}

func (r *reader) longDivision(a, b fixed, most float64) fixed {
	least := b.least()
	if least <= 2*b.error {
		r.unsupported(r.itemLine, tooCoarse, r.call.name)
		return a
	}
	size := a.size() / least
	unit := big.NewRat(b.denominator, a.denominator)
	// The digits count in units, and lack this factor to be as fine as they may.
	lack := float64(denominatorFor(size, most)) * toFloat(unit)
	step := powerOfTen(lack)
	if !math.IsInf(size, 0) {
		step = min(step, powerOfTen(mostRow/a.magnitude()))
	}
	rest := r.multiple(big.NewInt(step), a.numerator)
	unit, lack = times(unit, big.NewRat(1, step)), lack/float64(step)
	greatest := (a.size() + a.error) / (least - b.error)
	digits := r.apply(ir.OpDiv, rest, b.numerator)
	if least*float64(b.denominator) > 1 && b.lo*b.hi <= 0 || b.error > 0 { // bounds alone would allow a divisor of 1
		digits = r.within(digits, greatest/toFloat(unit))
	}
	for room := mostRow / b.magnitude(); min(lack, room) >= 10; {
		step = powerOfTen(min(lack, room))
		rest = r.multiple(big.NewInt(step), r.apply(ir.OpMod, rest, b.numerator))
		digits = r.apply(ir.OpAdd, r.multiple(big.NewInt(step), digits), r.within(r.apply(ir.OpDiv, rest, b.numerator), float64(step)))
		unit, lack = times(unit, big.NewRat(1, step)), lack/float64(step)
	}
	v := r.sum([]summand{{number{value: unit}, upTo(digits, greatest/toFloat(unit))}}, integer(0), mostVariable)
	v.error += toFloat(unit) + (a.error+scaled(size, b.error))/(least-b.error)
	v.lo, v.hi, v.gap = math.Inf(1), math.Inf(-1), a.least()/b.size()
	for _, divisor := range []float64{b.lo, b.hi, -least, least} {
		if divisor != 0 && divisor >= b.lo && divisor <= b.hi {
			p, q := scaled(a.lo, 1/divisor), scaled(a.hi, 1/divisor)
			v.lo, v.hi = min(v.lo, p, q), max(v.hi, p, q)
		}
	}
	if v.lo > v.hi { // the divisor is always 0
		v.lo, v.hi, v.gap = 0, 0, 0
	}
	return v
}

// within returns an e that never passes the magnitude, in a form whose bounds show so.
func (r *reader) within(e *ir.Expr, magnitude float64) *ir.Expr {
	if magnitude > mostRow {
		return e
	}
	bound := int64(magnitude*(1+ownRounding)) + 1
	return r.apply(ir.OpMax, r.apply(ir.OpMin, e, r.constant(bound)), r.constant(-bound))
}

// root takes the integer square root of the scaled numerator, and interpolates
// between that square and the next. It requires a value that is not negative.
func (r *reader) root(a fixed, most float64) fixed {
	if math.IsInf(a.hi, 0) {
		r.unsupported(r.itemLine, tooCoarse, r.call.name)
		return a
	}
	a.lo, a.hi = max(a.lo, 0), max(a.hi, 0)
	r.postPart(r.apply(ir.OpLe, r.constant(-int64(a.error*float64(a.denominator))), a.numerator))
	scale := powerOfTen(math.Sqrt(mostRow / max(a.magnitude(), 1)))
	radicand := r.multiple(big.NewInt(scale*scale), r.apply(ir.OpMax, a.numerator, r.constant(0)))
	largest := math.Sqrt(a.magnitude())*float64(scale) + 1
	steps := min(powerOfTen(most/largest), powerOfTen(mostRow/(2*largest)))
	whole, rest := r.auxiliary(ir.Range(0, int64(largest))), r.auxiliary(ir.Range(0, 2*int64(largest)))
	twice := r.multiple(big.NewInt(2), whole)
	r.postPart(r.equal(radicand, r.apply(ir.OpAdd, r.apply(ir.OpMul, whole, whole), rest)))
	r.postPart(r.apply(ir.OpLe, rest, twice))
	fraction := r.apply(ir.OpDiv, r.multiple(big.NewInt(steps), rest), r.apply(ir.OpAdd, twice, r.constant(1)))
	digits := upTo(r.apply(ir.OpAdd, r.multiple(big.NewInt(steps), whole), r.within(fraction, float64(steps))), (largest+1)*float64(steps))
	// The chord is below the curve by at most 1/(8 whole), and whole is 0 or at least scale.
	leastWhole := float64(scale) * math.Floor(math.Sqrt(max((a.least()-a.error)*float64(a.denominator), 1)))
	digits.error = 1 + float64(steps)/(8*leastWhole)
	unit := inverseRoot(a.denominator).times(number{value: big.NewRat(1, scale)}).times(number{value: big.NewRat(1, steps)})
	v := r.sum([]summand{{unit, digits}}, integer(0), mostVariable)
	if a.error > 0 {
		v.error += min(math.Sqrt(a.error), a.error/math.Sqrt(a.least()))
	}
	v.lo, v.hi, v.gap = math.Sqrt(a.lo), math.Sqrt(a.hi), math.Sqrt(a.least())
	if a.source != nil {
		v.source, v.at = a.source, func(n int64) float64 { return math.Sqrt(max(a.at(n), 0)) }
	}
	return v
}

// inverseRoot returns 1/sqrt(n).
func inverseRoot(n int64) number {
	root := new(big.Int).Sqrt(big.NewInt(n))
	if root.Int64()*root.Int64() == n {
		return number{value: reciprocal(root)}
	}
	f := 1 / math.Sqrt(float64(n))
	return number{value: new(big.Rat).SetFloat64(f), rounded: true, doubt: printing * f}
}
