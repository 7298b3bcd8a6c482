package cpsat

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

func (c *boolOrProto) body(r *reader) ir.Body  { return ir.Apply(ir.OpOr, r.literals(c.literals)...) }
func (c *boolAndProto) body(r *reader) ir.Body { return ir.Apply(ir.OpAnd, r.literals(c.literals)...) }
func (c *boolXorProto) body(r *reader) ir.Body { return ir.Apply(ir.OpXor, r.literals(c.literals)...) }

func (c *atMostOneProto) body(r *reader) ir.Body {
	return le(ir.Apply(ir.OpAdd, r.literals(c.literals)...), r.number(1))
}

func (c *exactlyOneProto) body(r *reader) ir.Body { return r.exactlyOne(r.literals(c.literals)) }

func (r *reader) exactlyOne(literals []*ir.Expr) *ir.Expr {
	return eq(ir.Apply(ir.OpAdd, literals...), r.number(1))
}

// equation returns that the target is the operator's result.
func (c *functionProto) equation(r *reader, op ir.Op) *ir.Expr {
	if c.target == nil && op != ir.OpMax {
		r.invalid("it has no target")
	}
	if (op == ir.OpDiv || op == ir.OpMod) && len(c.exprs) != 2 {
		r.invalid("it has %d expressions, but needs 2", len(c.exprs))
	}
	return eq(r.linear(c.target).expr, ir.Apply(op, r.exprs(c.exprs)...))
}

func (c *maxProto) body(r *reader) ir.Body { return c.equation(r, ir.OpMax) }

func (c *productProto) body(r *reader) ir.Body {
	product := ir.Point(1)
	for i := range c.exprs {
		factor := r.bounds(c.exprs[i].termsProto, c.exprs[i].offset)
		if factor.Magnitude() == 0 {
			continue
		}
		p, q := cappedProduct(product.Lo, factor.Lo), cappedProduct(product.Lo, factor.Hi)
		s, t := cappedProduct(product.Hi, factor.Lo), cappedProduct(product.Hi, factor.Hi)
		product = ir.Interval{Lo: min(p, q, s, t), Hi: max(p, q, s, t)}
	}
	if product.Magnitude() == math.MaxInt64 && (product.Fixed() || len(c.exprs) > 2) {
		r.invalid("the product may overflow 64 bits")
	}
	r.magnitude = cappedSum(r.magnitude, product.Magnitude())
	return c.equation(r, ir.OpMul)
}

func (c *divisionProto) body(r *reader) ir.Body {
	equation := c.equation(r, ir.OpDiv)
	divisor := &c.exprs[1]
	bounds := r.linear(divisor).bounds
	mayBeZero := bounds == ir.Interval{}
	if !bounds.Fixed() && divisor.coeffs[0] != 0 { // of a longer sum, CP-SAT too looks at the first term alone
		factor := divisor.coeffs[0]
		mayBeZero = divisor.offset%factor == 0 && r.problem.Vars[divisor.vars[0]].Domain.Contains(-divisor.offset/factor)
	}
	if mayBeZero {
		r.invalid("its divisor may be 0; take that value out of its domain")
	}
	return equation
}

func (c *moduloProto) body(r *reader) ir.Body {
	equation := c.equation(r, ir.OpMod)
	if least := r.linear(&c.exprs[1]).bounds.Lo; least <= 0 {
		r.invalid("its modulus may be %d, but must be positive", least)
	}
	return equation
}

func (c *elementProto) body(r *reader) ir.Body {
	if len(c.vars) > 0 || c.index != 0 || c.target != 0 {
		if len(c.exprs) > 0 || c.linearIndex != nil || c.linearTarget != nil {
			r.invalid("it has both variables and expressions")
		}
		ends := r.asExprs(listProto{vars: []int64{c.index, c.target}})
		c.exprs, c.linearIndex, c.linearTarget = r.asExprs(c.listProto), &ends[0], &ends[1]
	}
	if len(c.exprs) == 0 {
		r.invalid("it has no items for its index to choose from")
	}
	equation := eq(r.linear(c.linearTarget).expr, ir.Element(r.exprs(c.exprs), r.linear(c.linearIndex).expr, 0))
	for i := 0; i < len(c.exprs) && c.linearTarget != nil; i++ {
		r.checkDifference(-c.exprs[i].offset, &c.exprs[i], c.linearTarget)
	}
	return equation
}
