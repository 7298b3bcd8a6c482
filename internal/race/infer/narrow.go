package infer

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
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
			a.narrow(c, 1, 1)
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
func (a *Assignment) value(e *ir.Expr) int64 {
	if operand := a.selected(e); operand != nil {
		return a.value(operand)
	}
	value, _ := e.Eval(a.Values)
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

// narrow confines e to lo..hi.
func (a *Assignment) narrow(e *ir.Expr, lo, hi int64) {
	lo, hi = max(lo, -ir.Limit), min(hi, ir.Limit)
	if lo > hi || e.Op.IsBool() && lo <= 0 && hi >= 1 {
		return
	}
	if e.Op == ir.OpVar {
		a.setDomain(int(e.Value), a.domains[e.Value].Intersect(ir.Range(lo, hi)))
		return
	}
	if operand := a.selected(e); operand != nil {
		a.narrow(operand, lo, hi)
		return
	}
	if e.Op == ir.OpAnd && lo > 0 {
		for _, operand := range e.Args {
			a.require(operand)
		}
		return
	}
	i, x := a.loneUnknown(e)
	if i != none {
		a.watch(x)
		a.narrowOperand(e, i, lo, hi)
	}
}

// narrowOperand is narrow when all operands but the one at i are known.
func (a *Assignment) narrowOperand(e *ir.Expr, i int, lo, hi int64) {
	operand := e.Args[i]
	with := func(v int64) int64 {
		fixed := *e
		fixed.Args = slices.Clone(e.Args)
		fixed.Args[i] = ir.Const(v)
		return a.value(&fixed)
	}
	if a.isBinary(operand) {
		fits := func(v int64) bool { return lo <= v && v <= hi }
		switch zero, one := fits(with(0)), fits(with(1)); {
		case zero && !one:
			a.narrow(operand, 0, 0)
		case one && !zero:
			a.narrow(operand, 1, 1)
		}
		return
	}
	switch e.Op {
	case ir.OpAdd, ir.OpSub, ir.OpNeg, ir.OpMul:
		offset := with(0)
		a.narrowMultiple(operand, with(1)-offset, lo-offset, hi-offset)
	case ir.OpEq:
		if lo > 0 && len(e.Args) > 1 {
			other := a.value(e.Args[(i+1)%len(e.Args)])
			a.narrow(operand, other, other)
		}
	case ir.OpLe, ir.OpLt:
		holds, other := lo > 0, a.value(e.Args[1-i])
		var gap int64
		if strict := holds == (e.Op == ir.OpLt); strict {
			gap = 1
		}
		if below := holds == (i == 0); below {
			a.narrow(operand, -ir.Limit, other-gap)
		} else {
			a.narrow(operand, other+gap, ir.Limit)
		}
	}
}

// narrowMultiple confines factor * e to lo..hi.
func (a *Assignment) narrowMultiple(e *ir.Expr, factor, lo, hi int64) {
	if factor < 0 {
		factor, lo, hi = -factor, -hi, -lo
	}
	if factor != 0 {
		a.narrow(e, ir.CeilDiv(lo, factor), ir.FloorDiv(hi, factor))
	}
}
