package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// hulls holds an interval for each variable.
type hulls []ir.Interval

// Stated returns the bounds that the problem states, which are infinite at open ends.
func Stated(p *ir.Problem) []ir.Interval {
	h := make(hulls, len(p.Vars))
	for x := range h {
		domain := p.Hull(x)
		h[x] = ir.Span(domain.Lo, domain.Hi)
		if p.Vars[x].OpenBelow {
			h[x].Lo = -ir.Infinity
		}
		if p.Vars[x].OpenAbove {
			h[x].Hi = ir.Infinity
		}
	}
	return h
}

// bounds holds every defined value of the expression. It is never empty.
func (h hulls) bounds(e *ir.Expr) ir.Interval {
	switch {
	case e.Op == ir.OpConst:
		return ir.Point(e.Value)
	case e.Op == ir.OpVar:
		return h[e.Value]
	case e.Op.IsBool():
		return h.truth(e).interval()
	case e.Op == ir.OpMul && isSquare(e):
		return h.bounds(e.Args[0]).Raised(ir.Point(2))
	case e.Op == ir.OpIf:
		return h.hull(h.branches(e))
	case e.Op == ir.OpElement:
		index := h.bounds(e.Args[0]).Meet(positions(len(e.Args) - 1))
		if index.Empty() {
			return ir.Point(0)
		}
		return h.hull(e.Args[1+index.Lo : 2+index.Hi])
	}
	args := make([]ir.Interval, 0, 4)
	for _, a := range e.Args {
		args = append(args, h.bounds(a))
	}
	b, _ := e.Op.Bounds(args)
	return b
}

// hull holds the values of every member of the list.
func (h hulls) hull(list []*ir.Expr) ir.Interval {
	all := ir.Nothing()
	for _, e := range list {
		all = all.Join(h.bounds(e))
	}
	return all
}

// branches returns those that a conditional expression may take.
func (h hulls) branches(e *ir.Expr) []*ir.Expr {
	switch h.truth(e.Args[0]) {
	case yes:
		return e.Args[1:2]
	case no:
		return e.Args[2:]
	}
	return e.Args[1:]
}

func positions(count int) ir.Interval { return ir.Span(0, int64(count)-1) }

func isSquare(e *ir.Expr) bool {
	if len(e.Args) != 2 {
		return false
	}
	a, b := e.Args[0], e.Args[1]
	return a == b || a.Op == ir.OpVar && b.Op == ir.OpVar && a.Value == b.Value
}

// defined reports whether the expression is sure to have a value.
func (h hulls) defined(e *ir.Expr) bool {
	if e.Op.IsBool() {
		return true
	}
	ok := true
	switch e.Op {
	case ir.OpDiv, ir.OpMod:
		ok = !h.bounds(e.Args[1]).Has(0)
	case ir.OpPow:
		ok = !h.bounds(e.Args[0]).Has(0) || h.bounds(e.Args[1]).Lo >= 0
	case ir.OpElement:
		index := h.bounds(e.Args[0])
		ok = index.Lo >= 0 && index.Hi < int64(len(e.Args)-1)
	case ir.OpMin, ir.OpMax:
		ok = len(e.Args) > 0
	}
	return ok && h.allDefined(e.Args)
}

func (h hulls) allDefined(list []*ir.Expr) bool {
	return !slices.ContainsFunc(list, func(e *ir.Expr) bool { return !h.defined(e) })
}
