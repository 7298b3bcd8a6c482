package codec

import (
	"errors"
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// verifier checks the shapes that readers and the builder guarantee, and that
// the rest of the solver takes for granted.
type verifier struct {
	vars  int
	exprs map[*ir.Expr]bool
}

func verify(p *ir.Problem) error {
	v := &verifier{len(p.Vars), map[*ir.Expr]bool{}}
	for i, x := range p.Vars {
		if !x.Domain.WellFormed() {
			return fmt.Errorf("the domain of variable %d is malformed", i)
		}
	}
	for i, c := range p.Constraints {
		if !v.body(c.Body) {
			return fmt.Errorf("constraint %d is malformed", i)
		}
	}
	if !every(p.Objectives, func(o ir.Objective) bool { return v.expr(o.Expr) }) {
		return errors.New("an objective is malformed")
	}
	cell := func(x int) bool { return x == -1 || v.variable(x) }
	if !every(p.Decisions, v.variable) ||
		!every(p.Hint, func(a ir.Assignment) bool { return v.variable(a.Var) }) ||
		!every(p.Search, func(s ir.Phase) bool { return every(s.Vars, v.variable) }) ||
		!every(p.Arrays, func(a ir.Array) bool { return every(a.Vars, cell) }) {
		return errors.New("it names a variable that it lacks")
	}
	return nil
}

func every[T any](list []T, ok func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !ok(item) })
}

func (v *verifier) variable(x int) bool { return x >= 0 && x < v.vars }

func (v *verifier) expr(e *ir.Expr) bool {
	if e == nil || v.exprs[e] {
		return e != nil
	}
	n, ok := len(e.Args), e.Op <= ir.OpImp
	switch e.Op {
	case ir.OpConst:
		return n == 0
	case ir.OpVar:
		return n == 0 && e.Value >= 0 && e.Value < int64(v.vars)
	case ir.OpNeg, ir.OpAbs, ir.OpIn, ir.OpNot:
		ok = n == 1
	case ir.OpSub, ir.OpDiv, ir.OpMod, ir.OpPow, ir.OpDist, ir.OpLt, ir.OpLe, ir.OpImp:
		ok = n == 2
	case ir.OpIf:
		ok = n == 3
	case ir.OpElement:
		ok = n >= 1
	}
	ok = ok && e.Set.WellFormed() && every(e.Args, v.expr)
	v.exprs[e] = ok
	return ok
}

func (v *verifier) body(body ir.Body) bool {
	switch c := body.(type) {
	case ir.All:
		return every(c, v.body)
	case *ir.Conditional:
		return v.expr(c.If) && v.body(c.Then)
	case constraint.Global[*ir.Expr]:
		return c.WellFormed() && every(ir.Operands(c), v.expr)
	}
	return v.expr(body.(*ir.Expr))
}
