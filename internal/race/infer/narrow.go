package infer

import (
	"slices"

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

// value evaluates an expression without an unknown variable. An undefined one gives 0.
func (a *Assignment) value(e *ir.Expr) int64 { return a.constant(e).Value }

// constant is value as an expression, which is undefined if e is.
func (a *Assignment) constant(e *ir.Expr) *ir.Expr {
	if operand := a.selected(e); operand != nil {
		return a.constant(operand)
	}
	if value, defined := e.Eval(a.Values); defined {
		return ir.Const(value)
	}
	return undefined()
}

func undefined() *ir.Expr { return ir.Apply(ir.OpMin) }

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
	operand, step := e.Args[i], *e
	step.Args = slices.Clone(e.Args)
	if a.isBinary(operand) {
		fitting := ir.Nothing()
		for v := range int64(2) {
			step.Args[i] = ir.Const(v)
			if to.Has(a.value(&step)) {
				fitting = fitting.Join(ir.Point(v))
			}
		}
		a.narrow(operand, fitting)
		return
	}
	for k, other := range e.Args {
		if k != i {
			step.Args[k] = a.constant(other)
		}
	}
	// A test is also false when an operand is undefined, which says nothing of its value.
	step.Args[i] = undefined()
	if (e.Op == ir.OpIf || e.Op.IsBool()) && to.Has(a.value(&step)) && !ranges.Defined(operand, a.hulls) {
		return
	}
	step.Args[i] = ir.Var(0)
	within := ir.Everything()
	if operand.Op == ir.OpVar {
		within = a.hulls[operand.Value]
	}
	if left := ranges.Solve(&step, within, to); left != within {
		a.narrow(operand, left)
	}
}
