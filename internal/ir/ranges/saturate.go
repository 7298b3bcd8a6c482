package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// mostExact is the greatest magnitude up to which a value is kept exact. It
// leaves room for the steps of a saturated product.
const mostExact = ir.Limit / 8

// saturator rewrites comparisons with a side that may overflow. The truth of
// pow(b, e) <= 4096 does not depend on how far past 4096 the power is, so that
// side may stop growing there. Whatever it cannot rewrite stays unsafe.
type saturator struct{ *ir.Problem }

// saturated returns a body that means the same within the domains.
func saturated(p *ir.Problem, body ir.Body) ir.Body {
	if p.Safe(body) {
		return body
	}
	s := saturator{p}
	switch c := body.(type) {
	case *ir.Expr:
		return s.tests(c)
	case *ir.Conditional:
		return &ir.Conditional{If: s.tests(c.If), Then: saturated(p, c.Then)}
	case ir.All:
		parts := make(ir.All, len(c))
		for i, part := range c {
			parts[i] = saturated(p, part)
		}
		return parts
	}
	return body
}

// IsSaturable reports whether the body is safe within the domains, or [Saturated] makes it so.
func IsSaturable(p *ir.Problem, body ir.Body) bool { return p.Safe(body) || p.Safe(saturated(p, body)) }

// bounds is everything for an expression that is not safe.
func (s saturator) bounds(e *ir.Expr) ir.Interval {
	if b, safe := e.Bounds(s.Hull); safe {
		return b
	}
	return ir.Everything()
}

// sign is yes if the expression is never negative, and no if it is never positive.
func (s saturator) sign(e *ir.Expr) truth {
	var own hulls // for a copy of e over its own variables, since a problem may have millions
	var copyOf func(e *ir.Expr) *ir.Expr
	copyOf = func(e *ir.Expr) *ir.Expr {
		if e.Op != ir.OpVar {
			return e.Mapped(copyOf)
		}
		own = append(own, s.bounds(e))
		return ir.Var(len(own) - 1)
	}
	copied := copyOf(e)
	b := own.bounds(copied)
	return known(b.Lo >= 0 || e.Op == ir.OpMul && isSquare(e), b.Hi <= 0)
}

// tests rewrites the comparisons within e, innermost first.
func (s saturator) tests(e *ir.Expr) *ir.Expr {
	if s.Safe(e) {
		return e
	}
	e = e.Mapped(s.tests)
	switch {
	case e.Op == ir.OpIn && len(e.Set) > 0:
		e.Args[0] = s.upTo(e.Args[0], ir.Span(e.Set.Min(), e.Set.Max()).Magnitude())
	case e.Op >= ir.OpEq && e.Op <= ir.OpLe && len(e.Args) == 2:
		left, right := s.bounds(e.Args[0]), s.bounds(e.Args[1])
		e.Args[0], e.Args[1] = s.upTo(e.Args[0], right.Magnitude()), s.upTo(e.Args[1], left.Magnitude())
	}
	return e
}

// upTo returns an expression that equals e where |e| <= exact. Elsewhere it has
// the sign of e, and a magnitude above exact.
func (s saturator) upTo(e *ir.Expr, exact int64) *ir.Expr {
	if exact > mostExact || s.Safe(e) {
		return e
	}
	exact = max(exact, 1)
	operand := func(a *ir.Expr) *ir.Expr { return s.capped(a, exact) }
	switch e.Op {
	case ir.OpNeg, ir.OpAbs, ir.OpMin, ir.OpMax:
		return e.Mapped(operand)
	case ir.OpIf, ir.OpElement:
		result := e.Mapped(operand)
		result.Args[0] = e.Args[0]
		return result
	case ir.OpAdd:
		return s.sum(e.Args, exact)
	case ir.OpSub:
		return s.sum([]*ir.Expr{e.Args[0], ir.Apply(ir.OpNeg, e.Args[1])}, exact)
	case ir.OpMul:
		result := operand(e.Args[0])
		for _, factor := range e.Args[1:] {
			result = s.product(operand(result), operand(factor), 1, exact)
		}
		return result
	case ir.OpDiv:
		return ir.Apply(ir.OpDiv, s.upTo(e.Args[0], ir.Product(exact+1, s.bounds(e.Args[1]).Magnitude())), e.Args[1])
	case ir.OpPow:
		return s.power(operand(e.Args[0]), e.Args[1], exact)
	}
	return e
}

// capped is upTo, with no magnitude above exact+1.
func (s saturator) capped(e *ir.Expr, exact int64) *ir.Expr {
	return s.clamp(s.upTo(e, exact), exact+1)
}

func (s saturator) clamp(e *ir.Expr, size int64) *ir.Expr {
	b := s.bounds(e)
	if b.Hi > size {
		e = ir.Apply(ir.OpMin, e, ir.Const(size))
	}
	if b.Lo < -size {
		e = ir.Apply(ir.OpMax, e, ir.Const(-size))
	}
	return e
}

// sum saturates the unsafe terms, unless they might cancel each other.
func (s saturator) sum(terms []*ir.Expr, exact int64) *ir.Expr {
	var signs []truth
	for _, t := range terms {
		if s.Safe(t) {
			exact = sum(exact, s.bounds(t).Magnitude())
		} else {
			signs = append(signs, s.sign(t))
		}
	}
	total := ir.Apply(ir.OpAdd, terms...)
	mayCancel := len(signs) > 1 && (slices.Min(signs) != slices.Max(signs) || signs[0] == unknown)
	if mayCancel || exact > mostExact {
		return total
	}
	return total.Mapped(func(t *ir.Expr) *ir.Expr { return s.capped(t, exact) })
}

// product multiplies capped factors, where a is 0 or at least from in magnitude.
// The greater a is, the sooner b may be cut off, so it goes through a in bands.
func (s saturator) product(a, b *ir.Expr, from, exact int64) *ir.Expr {
	whole := ir.Apply(ir.OpMul, a, s.clamp(b, exact/from+1))
	if s.Safe(whole) || !s.Safe(a) || !s.Safe(b) {
		return whole
	}
	to := from * (ir.Limit / (exact + from))
	band := ir.Apply(ir.OpMul, s.clamp(a, to), whole.Args[1])
	return ir.Apply(ir.OpIf, within(a, to), band, s.product(a, b, to, exact))
}

func within(e *ir.Expr, size int64) *ir.Expr { return ir.In(e, ir.Range(-size, size)) }

// power raises a capped base, with one case for each exponent that can leave a
// base of 2 or more within what is exact.
func (s saturator) power(base, exponent *ir.Expr, exact int64) *ir.Expr {
	k := s.bounds(exponent)
	switch {
	case k.Open():
		return ir.Apply(ir.OpPow, base, exponent)
	case k.Fixed() && k.Lo >= 1:
		return s.powerUpTo(base, exponent, root(exact, k.Lo), exact)
	}
	result := s.powerUpTo(base, exponent, 1, exact)
	first, last := max(k.Lo, 2), min(k.Hi, logarithm(exact, 2))
	if first <= last {
		var cases []*ir.Expr
		for k := first; k <= last; k++ {
			cases = append(cases, s.powerUpTo(base, ir.Const(k), root(exact, k), exact))
		}
		result = ir.Apply(ir.OpIf, ir.In(exponent, ir.Range(first, last)), ir.Element(cases, exponent, first), result)
	}
	if k.Lo <= 1 {
		small := ir.Apply(ir.OpPow, base, ir.Apply(ir.OpMin, exponent, ir.Const(1)))
		result = ir.Apply(ir.OpIf, ir.Apply(ir.OpLe, exponent, ir.Const(1)), small, result)
	}
	return result
}

// powerUpTo is for exponents with which only bases up to largest stay within what is exact.
func (s saturator) powerUpTo(base, exponent *ir.Expr, largest, exact int64) *ir.Expr {
	raise := func(size int64) *ir.Expr { return ir.Apply(ir.OpPow, s.clamp(base, size), exponent) }
	if simple := raise(largest + 1); s.Safe(simple) {
		return simple
	}
	return ir.Apply(ir.OpIf, within(base, largest), raise(largest), ir.Apply(ir.OpMul, ir.Const(exact+1), raise(1)))
}
