package infer

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

const none = -1

// require narrows the variables of a body that must hold.
func (a *Assignment) require(body ir.Body) {
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			a.require(part)
		}
	case *ir.Conditional:
		x := a.unknownIn(c.If)
		if x != none {
			a.watch(x)
		} else if c.If.Holds(a.Values) {
			a.require(c.Then)
		}
	case *constraint.Calendar[*ir.Expr]:
		a.measure(c)
	case *constraint.Setups[*ir.Expr]:
		a.order(c)
	case *ir.Expr:
		if a.isBinary(c) {
			a.narrow(c, ir.Point(1))
		}
	}
}

// isBinary reports whether e is unknown only between 0 and 1.
func (a *Assignment) isBinary(e *ir.Expr) bool {
	if e.Op != ir.OpVar {
		return e.Op.IsBool()
	}
	d := a.domains[e.Value]
	return d != nil && d.Min() == 0 && d.Max() == 1
}

// selected returns the operand that an element or an if stands for, or nil if that is not known.
func (a *Assignment) selected(e *ir.Expr) *ir.Expr {
	if e.Op != ir.OpElement && e.Op != ir.OpIf || a.unknownIn(e.Args[0]) != none {
		return nil
	}
	index := a.value(e.Args[0])
	switch {
	case e.Op == ir.OpIf && index != 0:
		return e.Args[1]
	case e.Op == ir.OpIf:
		return e.Args[2]
	case index < 0 || index >= int64(len(e.Args)-1):
		return nil
	}
	return e.Args[1+index]
}

// unknownIn returns an unknown variable that the value of e depends on, or none. It
// prefers the last, which in a chain of definitions is the last to become known.
func (a *Assignment) unknownIn(e *ir.Expr) int {
	a.work++
	if e.Op == ir.OpVar && !a.Known(int(e.Value)) {
		return int(e.Value)
	}
	if operand := a.selected(e); operand != nil {
		return a.unknownIn(operand)
	}
	for _, operand := range slices.Backward(e.Args) {
		if x := a.unknownIn(operand); x != none {
			return x
		}
	}
	return none
}

// eval evaluates an expression without an unknown variable.
func (a *Assignment) eval(e *ir.Expr) (value int64, defined bool) {
	if operand := a.selected(e); operand != nil {
		return a.eval(operand)
	}
	return e.Eval(a.Values)
}

// value is eval, with 0 for an undefined expression.
func (a *Assignment) value(e *ir.Expr) int64 {
	value, _ := a.eval(e)
	return value
}

// loneUnknown returns the position of the only operand that is not known, or none.
// If there are several, it watches a variable in two of them.
func (a *Assignment) loneUnknown(e *ir.Expr) (position, variable int) {
	position, variable = none, none
	for i, operand := range slices.Backward(e.Args) {
		x := a.unknownIn(operand)
		switch {
		case x == none:
		case position == none:
			position, variable = i, x
		default:
			a.watch(variable)
			a.watch(x)
			return none, none
		}
	}
	return position, variable
}

// narrow confines e to an interval.
func (a *Assignment) narrow(e *ir.Expr, to ir.Interval) {
	if to.Empty() || e.Op.IsBool() && to.Has(0) && to.Has(1) {
		return
	}
	if e.Op == ir.OpVar {
		a.setDomain(int(e.Value), a.domains[e.Value].Intersect(ir.Domain{to}))
		return
	}
	if operand := a.selected(e); operand != nil {
		a.narrow(operand, to)
		return
	}
	if e.Op == ir.OpAnd && to.Lo > 0 {
		for _, operand := range e.Args {
			a.require(operand)
		}
		return
	}
	i, x := a.loneUnknown(e)
	if i != none {
		a.watch(x)
		a.narrowOperand(e, i, to)
	}
}

// narrowOperand is narrow when all operands but the one at i are known.
func (a *Assignment) narrowOperand(e *ir.Expr, i int, to ir.Interval) {
	operand := e.Args[i]
	step, leaves := a.step(e, i)
	fitsWith := func(leaf ir.Expr) bool {
		leaves[i] = leaf
		value, _ := step.Eval(nil)
		return to.Has(value)
	}
	switch {
	case a.isBinary(operand):
		if zero, one := fitsWith(*ir.Const(0)), fitsWith(*ir.Const(1)); zero && !one {
			a.narrow(operand, ir.Point(0))
		} else if one && !zero {
			a.narrow(operand, ir.Point(1))
		}
	case (e.Op == ir.OpIf || e.Op.IsBool()) && fitsWith(undefined()) && !ranges.Defined(operand, a.hulls):
		// A test is also false when an operand is undefined, which says nothing of its value.
	default:
		within := ir.Everything()
		if operand.Op == ir.OpVar {
			within = a.hulls[operand.Value]
		}
		leaves[i] = *ir.Var(0)
		if left := a.solver.Solve(step, within, to); left != within {
			a.narrow(operand, left)
		}
	}
}

// step returns e over leaves, which have the values of all its operands but the one at i.
// Both last until the next call.
func (a *Assignment) step(e *ir.Expr, i int) (step *ir.Expr, leaves []ir.Expr) {
	a.leaves = slices.Grow(a.leaves[:0], len(e.Args))[:len(e.Args)]
	a.scratch = ir.Expr{Op: e.Op, Set: e.Set, Args: a.scratch.Args[:0]}
	for k, operand := range e.Args {
		a.leaves[k], a.scratch.Args = undefined(), append(a.scratch.Args, &a.leaves[k])
		if k == i {
			continue
		}
		if value, defined := a.eval(operand); defined {
			a.leaves[k] = *ir.Const(value)
		}
	}
	return &a.scratch, a.leaves
}

// undefined is the least of nothing.
func undefined() ir.Expr { return ir.Expr{Op: ir.OpMin} }
