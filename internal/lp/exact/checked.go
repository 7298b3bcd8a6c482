// Package exact is linear algebra over the integers, with every overflow noticed.
// Whatever is concluded from a relaxation is derived here, so that floating point
// can cost time but never an answer.
package exact

import "math/bits"

// Limit is the greatest magnitude of a coefficient, a bound or a side.
const Limit = 1<<62 - 1

// Checked does arithmetic, and remembers whether any result passed Limit. Such a
// result is returned as 0.
type Checked struct{ Overflowed bool }

// Add returns a + b.
func (c *Checked) Add(a, b int64) int64 {
	sum := a + b
	if (a^sum)&(b^sum) < 0 || sum > Limit || sum < -Limit {
		c.Overflowed = true
		return 0
	}
	return sum
}

// Mul returns a * b.
func (c *Checked) Mul(a, b int64) int64 {
	high, low := bits.Mul64(uint64(Abs(a)), uint64(Abs(b)))
	if high != 0 || low > Limit {
		c.Overflowed = true
		return 0
	}
	return a * b
}

// AddMul returns sum + a*b.
func (c *Checked) AddMul(sum, a, b int64) int64 { return c.Add(sum, c.Mul(a, b)) }

// Narrow returns w as an ordinary integer.
func (c *Checked) Narrow(w Wide) int64 {
	if w.high != int64(w.low)>>63 {
		c.Overflowed = true
		return 0
	}
	return c.Add(int64(w.low), 0)
}

// Abs returns the magnitude of v.
func Abs(v int64) int64 { return max(v, -v) }

// DivMod divides by a positive number, rounding down, so the remainder is never negative.
func DivMod(a, divisor int64) (quotient, remainder int64) {
	quotient, remainder = a/divisor, a%divisor
	if remainder < 0 {
		return quotient - 1, remainder + divisor
	}
	return quotient, remainder
}
