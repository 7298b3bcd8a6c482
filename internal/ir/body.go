package ir

import "slices"

// Body is what a constraint requires: an expression, a group, or a global of package constraint.
type Body interface {
	// Holds reports whether the assignment, indexed like Problem.Vars, satisfies it.
	Holds(values []int64) bool
	// EachOperand visits every expression in it, which visit must leave as it is.
	EachOperand(visit func(e **Expr))
}

// Deriver is a body that computes values from its operands, such as the ends of tasks.
// Those may not overflow either.
type Deriver interface{ Derived() []*Expr }

// Operands lists every expression in a body.
func Operands(body Body) (operands []*Expr) {
	if e, isExpr := body.(*Expr); isExpr {
		return []*Expr{e}
	}
	body.EachOperand(func(e **Expr) { operands = append(operands, *e) })
	return operands
}

// All requires every one of its parts.
type All []Body

func (c All) EachOperand(visit func(**Expr)) {
	for _, part := range c {
		part.EachOperand(visit)
	}
}

func (c All) Holds(values []int64) bool {
	return !slices.ContainsFunc(c, func(part Body) bool { return !part.Holds(values) })
}

// Conditional requires Then wherever If is true.
type Conditional struct {
	If   *Expr
	Then Body
}

func (c *Conditional) EachOperand(visit func(**Expr)) {
	visit(&c.If)
	c.Then.EachOperand(visit)
}

func (c *Conditional) Holds(values []int64) bool {
	return !c.If.Holds(values) || c.Then.Holds(values)
}
