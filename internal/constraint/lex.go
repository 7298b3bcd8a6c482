package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Lex requires Lesser to come before Greater in dictionary order, or to equal it unless Strict.
type Lex[T Operand] struct {
	Lesser, Greater []T
	Strict          bool
}

func (*Lex[T]) Name() string                 { return "lex" }
func (c *Lex[T]) EachOperand(visit func(*T)) { each(visit, c.Lesser, c.Greater) }
func (c *Lex[T]) WellFormed() bool           { return len(c.Lesser) == len(c.Greater) }
func (c *Lex[T]) Nodes() int64               { return perRule * int64(2*len(c.Lesser)+1) }

func (c *Lex[T]) EachOrder(visit func(lesser, greater T)) {
	if len(c.Lesser) > 0 {
		visit(c.Lesser[0], c.Greater[0])
	}
}

func (c *Lex[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.Lesser, c.Greater)
	if !defined {
		return false
	}
	order := slices.Compare(v[:len(c.Lesser)], v[len(c.Lesser):])
	return order < 0 || order == 0 && !c.Strict
}

func (c *Lex[T]) Rules() []*ir.Expr {
	rest := ir.Const(1)
	if c.Strict {
		rest = ir.Const(0)
	}
	for i, a := range slices.Backward(exprs(c.Lesser)) {
		b := c.Greater[i].Expr()
		rest = and(le(a, b), or(lt(a, b), rest))
	}
	return []*ir.Expr{rest}
}
