package ir

import (
	"fmt"
	"math/bits"
)

// Infinity stands for a missing bound. Arithmetic weakens a lower bound past Limit
// to Limit and an upper one to Infinity, and likewise below, so it never overflows.
const Infinity = Limit + 1

// Interval is the integers from Lo to Hi, both included.
type Interval struct{ Lo, Hi int64 }

// Span returns lo..hi, with ends past Limit weakened.
func Span(lo, hi int64) Interval {
	return Interval{max(-Infinity, min(lo, Limit)), min(Infinity, max(hi, -Limit))}
}

func Everything() Interval        { return Interval{-Infinity, Infinity} }
func Nothing() Interval           { return Interval{1, 0} }
func Point(v int64) Interval      { return Span(v, v) }
func AtLeast(lo int64) Interval   { return Span(lo, Infinity) }
func AtMost(hi int64) Interval    { return Span(-Infinity, hi) }
func Around0(size int64) Interval { return Span(-size, size) }

func (a Interval) Empty() bool       { return a.Lo > a.Hi }
func (a Interval) Fixed() bool       { return a.Lo == a.Hi }
func (a Interval) Has(v int64) bool  { return a.Lo <= v && v <= a.Hi }
func (a Interval) Magnitude() int64  { return max(a.Hi, -a.Lo) }
func (a Interval) Negated() Interval { return Interval{-a.Hi, -a.Lo} }
func (a Interval) Abs() Interval     { return Interval{max(a.Lo, -a.Hi, 0), a.Magnitude()} }

// Open reports whether an end is past Limit.
func (a Interval) Open() bool { return a.Magnitude() > Limit }

// Meet returns the values in both intervals.
func (a Interval) Meet(b Interval) Interval { return Interval{max(a.Lo, b.Lo), min(a.Hi, b.Hi)} }

// Join returns the least interval that holds both.
func (a Interval) Join(b Interval) Interval {
	switch {
	case a.Empty():
		return b
	case b.Empty():
		return a
	}
	return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)}
}

// Min holds the lesser of any value of a and any of b.
func (a Interval) Min(b Interval) Interval { return Interval{min(a.Lo, b.Lo), min(a.Hi, b.Hi)} }

// Max holds the greater of any value of a and any of b.
func (a Interval) Max(b Interval) Interval { return Interval{max(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

func (a Interval) Plus(b Interval) Interval {
	sum := Span(a.Lo+b.Lo, a.Hi+b.Hi)
	if a.Lo == -Infinity || b.Lo == -Infinity {
		sum.Lo = -Infinity
	}
	if a.Hi == Infinity || b.Hi == Infinity {
		sum.Hi = Infinity
	}
	return sum
}

func (a Interval) Minus(b Interval) Interval { return a.Plus(b.Negated()) }

func (a Interval) Times(b Interval) Interval {
	p, q, r, s := Product(a.Lo, b.Lo), Product(a.Lo, b.Hi), Product(a.Hi, b.Lo), Product(a.Hi, b.Hi)
	return Span(min(p, q, r, s), max(p, q, r, s))
}

// Product is a*b, or an infinity if that is past Limit.
func Product(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	size := Infinity
	if high == 0 && low < uint64(Infinity) {
		size = int64(low)
	}
	if (a < 0) != (b < 0) {
		return -size
	}
	return size
}

// Quotient holds every quotient of a by the divisor, rounded toward zero.
func (a Interval) Quotient(divisor Interval) Interval {
	truncated := func(a, b int64) int64 { return a / b }
	return a.divided(divisor, truncated, truncated)
}

// Factor holds every integer whose product with a value of other is in a.
func (a Interval) Factor(other Interval) Interval {
	if a.Has(0) && other.Has(0) {
		return Everything()
	}
	return a.divided(other, CeilDiv, FloorDiv)
}

// divided applies a division to the ends of a, for the divisors of each sign.
func (a Interval) divided(divisor Interval, low, high func(a, b int64) int64) Interval {
	byPositive := func(by Interval) Interval {
		if by.Hi < 1 {
			return Nothing()
		}
		result, least := Everything(), max(by.Lo, 1)
		if a.Lo != -Infinity {
			result.Lo = min(low(a.Lo, least), low(a.Lo, by.Hi))
		}
		if a.Hi != Infinity {
			result.Hi = max(high(a.Hi, least), high(a.Hi, by.Hi))
		}
		return result
	}
	return byPositive(divisor).Join(byPositive(divisor.Negated()).Negated())
}

// Remainder holds every remainder of a by the divisor.
func (a Interval) Remainder(divisor Interval) Interval {
	size := divisor.Magnitude()
	if size != Infinity {
		size = max(size-1, 0)
	}
	return a.Join(Point(0)).Meet(Around0(size))
}

// Raised holds every power of a base in a.
func (a Interval) Raised(exponent Interval) Interval {
	switch k := exponent.Lo; {
	case exponent.Fixed() && k > 0 && k%2 == 1:
		return Span(Power(a.Lo, k), Power(a.Hi, k))
	case exponent.Fixed() && k > 0:
		return Span(Power(a.Abs().Lo, k), Power(a.Magnitude(), k))
	}
	size := Power(max(a.Magnitude(), 1), max(exponent.Hi, 0))
	switch {
	case a.Lo >= 1 && exponent.Lo >= 0:
		return Span(Power(a.Lo, exponent.Lo), size)
	case a.Lo >= 0:
		return Span(0, size)
	}
	return Around0(size)
}

// Power is base^exponent, or an infinity, for an exponent that is not negative.
func Power(base, exponent int64) int64 {
	result := int64(1)
	for range min(exponent, 64+exponent%2) { // saturated by then, but the sign counts
		result = Product(result, base)
	}
	return result
}

func (a Interval) String() string {
	if a.Fixed() {
		return fmt.Sprint(a.Lo)
	}
	return fmt.Sprintf("%d..%d", a.Lo, a.Hi)
}
