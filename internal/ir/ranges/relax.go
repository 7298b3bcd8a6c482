package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Relaxation returns a closed problem, without objectives, in which a variable at
// a passable end stands for every value past it too. Any solution of the real
// problem, clamped to the assumed ranges, solves it. The clamp of one that lies
// outside them also meets the returned test.
func (s *Survey) Relaxation() (relaxed *ir.Problem, atAnEnd *ir.Expr) {
	closed := *Closed(s.problem)
	r := relaxer{hulls: Stated(&closed), atEnd: map[End]*ir.Expr{}}
	atAnEnd = ir.Apply(ir.OpOr)
	for _, end := range s.Passable {
		r.atEnd[end] = end.compare(&closed, ir.OpLe)
		atAnEnd.Args = append(atAnEnd.Args, r.atEnd[end])
		if end.Upper {
			r.hulls[end.Var].Hi = ir.Infinity
		} else {
			r.hulls[end.Var].Lo = -ir.Infinity
		}
	}
	closed.Objectives, closed.Constraints = nil, slices.Clone(closed.Constraints)
	for i := range closed.Constraints {
		closed.Constraints[i].Body = r.body(closed.Constraints[i].Body)
	}
	for _, row := range s.implied {
		if e := rowExpr(row); !r.touchesOpen(e) && closed.Safe(e) {
			closed.Constraints = append(closed.Constraints, ir.Constraint{Body: e, Kind: "implied"})
		}
	}
	return &closed, atAnEnd
}

// relaxer weakens constraints. Its hulls hold both the real and the clamped values.
type relaxer struct {
	hulls
	atEnd map[End]*ir.Expr
}

func (r *relaxer) body(body ir.Body) ir.Body {
	if !r.touchesOpen(body) {
		return body
	}
	switch c := body.(type) {
	case *ir.Expr:
		return r.test(c, true)
	case ir.All:
		parts := make(ir.All, len(c))
		for i, part := range c {
			parts[i] = r.body(part)
		}
		return parts
	}
	return &ir.Conditional{If: not(or(r.anyDrift(nil, ir.Operands(body)...)...)), Then: body}
}

func not(e *ir.Expr) *ir.Expr      { return ir.Apply(ir.OpNot, e) }
func or(list ...*ir.Expr) *ir.Expr { return ir.Apply(ir.OpOr, list...) }

// test returns a test that the clamped values pass whenever the real values give
// e the wanted truth.
func (r *relaxer) test(e *ir.Expr, wanted bool) *ir.Expr {
	plain := e
	if !wanted {
		plain = not(e)
	}
	binary := len(e.Args) == 2
	switch {
	case !r.touchesOpen(e):
		return plain
	case e.Op == ir.OpNot:
		return r.test(e.Args[0], !wanted)
	case e.Op == ir.OpAnd, e.Op == ir.OpOr:
		result := ir.Apply(ir.OpOr)
		if (e.Op == ir.OpAnd) == wanted {
			result.Op = ir.OpAnd
		}
		for _, a := range e.Args {
			result.Args = append(result.Args, r.test(a, wanted))
		}
		return result
	case e.Op == ir.OpImp:
		return r.test(or(not(e.Args[0]), e.Args[1]), wanted)
	case e.Op == ir.OpIff && binary:
		return r.test(bothWays(ir.OpImp, e), wanted)
	case e.Op == ir.OpEq && binary:
		return r.test(bothWays(ir.OpLe, e), wanted)
	case e.Op == ir.OpLe, e.Op == ir.OpLt:
		excuses := r.drift([]*ir.Expr{plain}, e.Args[0], !wanted)
		return or(r.drift(excuses, e.Args[1], wanted)...)
	}
	return or(r.anyDrift([]*ir.Expr{plain}, e)...)
}

func bothWays(op ir.Op, e *ir.Expr) *ir.Expr {
	return ir.Apply(ir.OpAnd, ir.Apply(op, e.Args[0], e.Args[1]), ir.Apply(op, e.Args[1], e.Args[0]))
}

// drift appends tests, one of which holds if the real value of e is above the
// clamped one (below, unless up), or if only one of the two is defined.
func (r *relaxer) drift(tests []*ir.Expr, e *ir.Expr, up bool) []*ir.Expr {
	if e.Op == ir.OpVar {
		if test := r.atEnd[End{int(e.Value), up}]; test != nil {
			tests = append(tests, test)
		}
		return tests
	}
	for i, operand := range e.Args {
		if slope := r.slope(e, i); slope == unknown {
			tests = r.anyDrift(tests, operand)
		} else {
			tests = r.drift(tests, operand, up == (slope == yes))
		}
	}
	return tests
}

// slope is yes if e never falls as its operand i rises, and no if it never rises.
func (r *relaxer) slope(e *ir.Expr, i int) truth {
	switch {
	case e.Op == ir.OpNeg, e.Op == ir.OpSub && i == 1:
		return no
	case e.Op == ir.OpAdd, e.Op == ir.OpSub, e.Op == ir.OpMin, e.Op == ir.OpMax:
		return yes
	case e.Op == ir.OpMul && len(e.Args) == 2, e.Op == ir.OpDiv && i == 0:
		other := r.bounds(e.Args[1-i])
		return known(other.Lo >= 0, other.Hi <= 0)
	}
	return unknown
}

// anyDrift appends tests, one of which holds if a variable of the expressions is not its real value.
func (r *relaxer) anyDrift(tests []*ir.Expr, list ...*ir.Expr) []*ir.Expr {
	for _, e := range list {
		e.EachVar(func(x int) { tests = r.drift(r.drift(tests, ir.Var(x), true), ir.Var(x), false) })
	}
	return tests
}
