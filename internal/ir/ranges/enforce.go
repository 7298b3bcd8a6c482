package ranges

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// enforce draws on the knowledge that the body holds.
func (in *inference) enforce(body ir.Body) {
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			in.enforce(part)
		}
	case *ir.Conditional:
		if in.truth(c.If) == yes {
			in.enforce(c.Then)
		} else if then, isTest := c.Then.(*ir.Expr); isTest && in.truth(then) == no {
			in.require(c.If, no)
		}
	case *ir.Expr:
		in.require(c, yes)
	case constraint.Confiner[*ir.Expr]:
		if in.touchesOpen(body) {
			in.confine(c)
		}
	}
}

// confine takes ±ir.Limit for no bound, as a global means it.
func (in *inference) confine(c constraint.Confiner[*ir.Expr]) {
	hull := func(list []*ir.Expr) ir.Interval { return in.hull(list).Meet(ir.Around0(ir.Limit)) }
	work := c.Confine(hull, func(list []*ir.Expr, to ir.Interval) {
		if to.Lo <= -ir.Limit {
			to.Lo = -ir.Infinity
		}
		if to.Hi >= ir.Limit {
			to.Hi = ir.Infinity
		}
		in.narrowAll(list, to)
	})
	in.work -= int64(work)
}

// require draws on the knowledge that the expression holds, or that it does not.
func (in *inference) require(e *ir.Expr, wanted truth) {
	in.work--
	switch e.Op {
	case ir.OpNot:
		in.require(e.Args[0], -wanted)
	case ir.OpAnd:
		in.requireJunction(e.Args, wanted, wanted == yes)
	case ir.OpOr:
		in.requireJunction(e.Args, wanted, wanted == no)
	case ir.OpImp:
		in.requireImplication(e.Args[0], e.Args[1], wanted)
	case ir.OpXor, ir.OpIff:
		in.requireParity(e, wanted)
	case ir.OpEq, ir.OpNe, ir.OpLt, ir.OpLe, ir.OpIn:
		// A comparison also fails when an operand is undefined, which says nothing of the others.
		if wanted == yes || in.allDefined(e.Args) {
			in.requireComparison(e, wanted)
		}
	default:
		if wanted == yes {
			in.exclude(e, 0)
		} else if in.defined(e) {
			in.narrow(e, ir.Point(0))
		}
	}
}

// requireJunction gives the wanted truth to every operand, or else to at least one.
func (in *inference) requireJunction(list []*ir.Expr, wanted truth, every bool) {
	if every {
		for _, e := range list {
			in.require(e, wanted)
		}
		return
	}
	in.work -= int64(len(list))
	var candidate *ir.Expr
	for _, e := range list {
		if in.truth(e) == -wanted {
			continue
		}
		if candidate != nil {
			return
		}
		candidate = e
	}
	if candidate == nil {
		in.failed = true
		return
	}
	in.require(candidate, wanted)
}

func (in *inference) requireImplication(premise, conclusion *ir.Expr, wanted truth) {
	switch {
	case wanted == no:
		in.require(premise, yes)
		in.require(conclusion, no)
	case in.truth(premise) == yes:
		in.require(conclusion, yes)
	case in.truth(conclusion) == no:
		in.require(premise, no)
	}
}

// requireParity handles xor and iff. Of two operands, a decided one decides the other.
func (in *inference) requireParity(e *ir.Expr, wanted truth) {
	if len(e.Args) != 2 {
		in.failed = in.failed || in.truth(e) == -wanted
		return
	}
	alike := wanted
	if e.Op == ir.OpXor {
		alike = -wanted
	}
	for i, operand := range e.Args {
		if t := in.truth(operand); t != unknown {
			in.require(e.Args[1-i], t*alike)
			return
		}
	}
}

// requireComparison takes the operands to be defined.
func (in *inference) requireComparison(e *ir.Expr, wanted truth) {
	if e.Op == ir.OpIn {
		in.requireMembership(e.Args[0], e.Set, wanted)
		return
	}
	if len(e.Args) != 2 {
		if e.Op == ir.OpEq && wanted == yes {
			in.narrowAll(e.Args, in.common(e.Args))
		}
		return
	}
	a, b := e.Args[0], e.Args[1]
	switch {
	case e.Op == ir.OpEq && wanted == yes, e.Op == ir.OpNe && wanted == no:
		in.narrowGap(a, b, ir.Point(0))
	case e.Op == ir.OpEq, e.Op == ir.OpNe:
		if value := in.bounds(b); value.Fixed() {
			in.exclude(a, value.Lo)
		} else if value := in.bounds(a); value.Fixed() {
			in.exclude(b, value.Lo)
		}
	default:
		in.narrowGap(a, b, orderedGap(e.Op, wanted))
	}
}

// orderedGap holds a - b, given the truth of a < b or a <= b.
func orderedGap(op ir.Op, wanted truth) ir.Interval {
	var most int64
	if op == ir.OpLt {
		most = -1
	}
	if wanted == yes {
		return ir.AtMost(most)
	}
	return ir.AtLeast(most + 1)
}

func (in *inference) requireMembership(e *ir.Expr, set ir.Domain, wanted truth) {
	b := in.bounds(e)
	if wanted == yes {
		in.narrow(e, members(set, b))
		return
	}
	if b.Lo != -ir.Infinity && set.Contains(b.Lo) {
		in.narrow(e, ir.AtLeast(min(set[set.Locate(b.Lo)].Hi, ir.Limit)+1))
	}
	if b.Hi != ir.Infinity && set.Contains(b.Hi) {
		in.narrow(e, ir.AtMost(max(set[set.Locate(b.Hi)].Lo, -ir.Limit)-1))
	}
}

// exclude draws on the knowledge that e is defined and is not v.
func (in *inference) exclude(e *ir.Expr, v int64) {
	b := in.bounds(e)
	if b.Lo == v {
		b.Lo++
	}
	if b.Hi == v {
		b.Hi--
	}
	if !b.Empty() {
		b = ir.Span(b.Lo, b.Hi)
	}
	in.narrow(e, b)
}
