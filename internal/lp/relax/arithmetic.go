package relax

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// maximum keeps the result above each operand, and below what they add together to
// the greatest of their least values.
func (b *builder) maximum(c *flat.Maximum) {
	result := b.view(c.Result)
	above := exact.Total(result)
	surely := int64(-exact.Limit)
	for _, v := range c.List {
		least, _ := b.Box.Range(b.view(v), &above.Checked)
		surely = max(surely, least)
	}
	for _, v := range c.List {
		operand := b.view(v)
		b.require(exact.Total(result).Plus(-1, operand).AtLeast(0))
		if least, most := b.Box.Range(operand, &above.Checked); most > surely {
			above.Plus(-1, operand).Plus(1, exact.Constant(least))
		}
	}
	b.require(above.AtMost(surely))
	if len(c.List) == 2 {
		b.chord(result, b.view(c.List[0]), b.view(c.List[1]))
	}
}

// chord bounds from above a maximum of two operands with one column between them,
// such as an absolute value, by the line through its two ends.
func (b *builder) chord(result, first, second exact.Affine) {
	if first.Coef == 0 {
		first, second = second, first
	}
	if first.Coef == 0 || second.Coef != 0 && second.Col != first.Col {
		return
	}
	var x exact.Expression
	at := func(v int64) int64 {
		return max(x.AddMul(first.Offset, first.Coef, v), x.AddMul(second.Offset, second.Coef, v))
	}
	lo, hi := b.Box.Lo[first.Col], b.Box.Hi[first.Col]
	rise := x.Add(at(hi), -at(lo))
	x.Plus(hi-lo, result).Plus(-rise, exact.Affine{Coef: 1, Offset: -lo, Col: first.Col})
	b.require(x.AtMost(x.Mul(hi-lo, at(lo))))
}

func (b *builder) operation(c *flat.Operation) {
	m := b.model
	byConstant := m.Fixed(c.B) && m.Min(c.B) > 0
	divisor := m.Min(c.B)
	switch {
	case c.Op == ir.OpMul && c.A == c.B, c.Op == ir.OpPow && byConstant && divisor == 2:
		b.square(c.A, c.Result)
	case c.Op == ir.OpMul:
		b.product(c.A, c.B, c.Result)
	case c.Op == ir.OpDiv && byConstant:
		least := int64(0) // remainder
		if m.Min(c.A) < 0 {
			least = 1 - divisor
		}
		b.require(exact.Total(b.variable(c.A)).Plus(-divisor, b.variable(c.Result)).Within(least, divisor-1))
	case c.Op == ir.OpMod && byConstant:
		quotient := b.auxiliary(m.Min(c.A)/divisor, m.Max(c.A)/divisor)
		b.require(exact.Total(b.variable(c.Result)).Plus(divisor, quotient).Plus(-1, b.variable(c.A)).Equals(0))
	}
}

// plane returns result - (u*y + v*x - u*v). If result is x*y, that is (x-u)*(y-v).
func (b *builder) plane(x, y, result flat.Var, u, v int64) *exact.Expression {
	return exact.Total(b.variable(result)).Plus(-u, b.variable(y)).Plus(-v, b.variable(x)).Plus(u, exact.Constant(v))
}

// product states McCormick's envelope.
func (b *builder) product(x, y, result flat.Var) {
	m := b.model
	b.require(b.plane(x, y, result, m.Min(x), m.Min(y)).AtLeast(0))
	b.require(b.plane(x, y, result, m.Max(x), m.Max(y)).AtLeast(0))
	b.require(b.plane(x, y, result, m.Min(x), m.Max(y)).AtMost(0))
	b.require(b.plane(x, y, result, m.Max(x), m.Min(y)).AtMost(0))
}

// square uses that no integer lies between v and v+1. The secants are closest
// together near 0, where a sum of squares is least.
func (b *builder) square(x, result flat.Var) {
	lo, hi := b.model.Min(x), b.model.Max(x)
	b.require(b.plane(x, x, result, lo, hi).AtMost(0))
	centre := max(lo, min(0, hi))
	for i, distance := 0, int64(0); i < mostSecants; i, distance = i+1, distance+1+distance/4 {
		if v := centre + distance; v < hi {
			b.require(b.plane(x, x, result, v, v+1).AtLeast(0))
		}
		if v := centre - distance; v > lo {
			b.require(b.plane(x, x, result, v-1, v).AtLeast(0))
		}
	}
}

// parity forbids each assignment of the wrong parity.
func (b *builder) parity(c *flat.Parity) {
	if len(c.Lits) > mostParityArity {
		return
	}
	for holding := range uint(1) << len(c.Lits) {
		if odd := bits.OnesCount(holding)%2 == 1; odd == c.Odd {
			continue
		}
		var differences exact.Expression
		for i, l := range c.Lits {
			if holding>>i&1 == 1 {
				l = l.Not()
			}
			differences.Plus(1, b.literal(l))
		}
		b.require(differences.AtLeast(1))
	}
}

func (b *builder) order(lesser, greater flat.Var) {
	b.require(exact.Total(b.variable(lesser)).Plus(-1, b.variable(greater)).AtMost(0))
}
