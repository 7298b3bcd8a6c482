package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// guards collects the conditions under which an integer expression is defined.
// A nil *guards means that it must be, in every solution.
type guards []*node

// integer translates an expression. Where it may be undefined, the node takes
// some harmless value, and the condition goes to g.
func (f *flattener) integer(e *ir.Expr, g *guards) *node {
	switch {
	case e.Op == ir.OpConst:
		return f.number(e.Value)
	case e.Op == ir.OpVar:
		return f.leaf(f.named(e))
	case e.Op.IsBool():
		return f.condition(e)
	case e.Op == ir.OpIf:
		return f.branches(e, g)
	}
	args := f.integers(e.Args, g)
	switch e.Op {
	case ir.OpMul:
		product := f.number(1)
		for _, a := range args {
			product = f.apply(ir.OpMul, product, a)
		}
		return product
	case ir.OpDiv, ir.OpMod:
		args[1] = f.guarded(args[1], f.nonzero(args[1]), 1, g)
	case ir.OpPow:
		defined := f.apply(ir.OpOr, f.nonzero(args[0]), f.apply(ir.OpLe, f.number(0), args[1]))
		args[1] = f.guarded(args[1], defined, 0, g)
	case ir.OpElement:
		args[0] = f.guarded(args[0], f.in(args[0], ir.Range(0, int64(len(args)-2))), 0, g)
		if len(args) == 1 {
			return f.number(0)
		}
	case ir.OpMin, ir.OpMax:
		if len(args) == 0 {
			return f.guarded(f.number(0), f.truth(false), 0, g)
		}
	case ir.OpNValues:
		return f.folded(node{op: e.Op, args: args, set: e.Set})
	}
	return f.apply(e.Op, args...)
}

func (f *flattener) integers(list []*ir.Expr, g *guards) []*node {
	return collect.Map(list, func(e *ir.Expr) *node { return f.integer(e, g) })
}

// guarded returns the operand where the operation is defined, and else the stand-in.
func (f *flattener) guarded(operand, defined *node, standIn int64, g *guards) *node {
	if f.demand(defined, g); g == nil && !defined.isConst() {
		return operand
	}
	return f.choose(defined, operand, f.number(standIn))
}

func (f *flattener) demand(condition *node, g *guards) {
	if g == nil {
		f.require(condition)
	} else {
		*g = append(*g, condition)
	}
}

func (f *flattener) branches(e *ir.Expr, g *guards) *node {
	var ifThen, ifOtherwise guards
	condition := f.condition(e.Args[0])
	then, otherwise := f.integer(e.Args[1], &ifThen), f.integer(e.Args[2], &ifOtherwise)
	f.demand(f.apply(ir.OpOr, f.not(condition), f.apply(ir.OpAnd, ifThen...)), g)
	f.demand(f.apply(ir.OpOr, condition, f.apply(ir.OpAnd, ifOtherwise...)), g)
	return f.choose(condition, then, otherwise)
}

func (f *flattener) nonzero(n *node) *node {
	if n.op == ir.OpVar && !f.Domains[n.variable].Contains(0) {
		return f.truth(true)
	}
	return f.not(f.apply(ir.OpEq, n, f.number(0)))
}

// condition translates an expression into the node that is 1 when it is true.
func (f *flattener) condition(e *ir.Expr) *node {
	if e.Op < ir.OpNot {
		var g guards
		test := f.test(e, &g)
		if len(g) == 0 {
			return test
		}
		return f.apply(ir.OpAnd, append(g, test)...)
	}
	args := collect.Map(e.Args, f.condition)
	switch {
	case e.Op == ir.OpImp:
		return f.apply(ir.OpOr, f.not(args[0]), args[1])
	case e.Op == ir.OpIff:
		return f.allEqual(args)
	case e.Op == ir.OpXor && len(args) == 2:
		return f.not(f.allEqual(args))
	}
	return f.apply(e.Op, args...)
}

// test translates a comparison, or an integer that stands for "is not zero".
func (f *flattener) test(e *ir.Expr, g *guards) *node {
	if !e.Op.IsBool() {
		return f.nonzero(f.integer(e, g))
	}
	args := f.integers(e.Args, g)
	switch e.Op {
	case ir.OpEq:
		return f.allEqual(args)
	case ir.OpNe:
		var pairs []*node
		for i, a := range args {
			for _, b := range args[:i] {
				pairs = append(pairs, f.not(f.apply(ir.OpEq, b, a)))
			}
		}
		return f.apply(ir.OpAnd, pairs...)
	case ir.OpLt:
		return f.not(f.apply(ir.OpLe, args[1], args[0]))
	case ir.OpIn:
		return f.in(args[0], e.Set)
	}
	return f.apply(ir.OpLe, args...)
}

func (f *flattener) allEqual(args []*node) *node {
	var pairs []*node
	for i := 1; i < len(args); i++ {
		pairs = append(pairs, f.apply(ir.OpEq, args[i-1], args[i]))
	}
	return f.apply(ir.OpAnd, pairs...)
}

// isBandWithHoles reports whether e joins inequalities and disequalities on two variables.
// Split, it would lose arc consistency: an inequality takes a hole for a support.
func isBandWithHoles(e *ir.Expr) bool {
	if e.Op != ir.OpAnd {
		return false
	}
	hole := func(part *ir.Expr) bool { return part.Op == ir.OpNe }
	side := func(part *ir.Expr) bool { return part.Op == ir.OpLt || part.Op == ir.OpLe }
	return slices.ContainsFunc(e.Args, hole) && slices.ContainsFunc(e.Args, side) && len(ir.Scope(e)) == 2
}

// postExpr requires an expression of the problem to be true.
func (f *flattener) postExpr(e *ir.Expr) {
	switch {
	case isBandWithHoles(e):
		f.require(f.condition(e))
	case e.Op == ir.OpAnd:
		for _, a := range e.Args {
			f.postExpr(a)
		}
	case f.postPlainSum(e):
	case e.Op == ir.OpNe && len(e.Args) > 2:
		f.postAllDifferent(&constraint.AllDifferent[*ir.Expr]{List: e.Args})
	case e.Op < ir.OpNot:
		f.require(f.test(e, nil))
	default:
		f.require(f.condition(e))
	}
}
