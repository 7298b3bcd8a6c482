package shape

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// The default mix has a place for shop and project wherever MayEndLast holds.
func TestMayEndLastSeesThroughAFactorAndAConstant(t *testing.T) {
	x, y := ir.Var(0), ir.Var(1)
	last := ir.Apply(ir.OpMax, x, y)
	scaled := func(factor int64, e *ir.Expr) *ir.Expr {
		return ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(factor), e), ir.Const(7))
	}
	for name, c := range map[string]struct {
		goal ir.Objective
		want bool
	}{
		"scaled":            {ir.Objective{Expr: scaled(3, last)}, true},
		"scaled twice":      {ir.Objective{Expr: scaled(-2, scaled(-3, x))}, true},
		"negated":           {ir.Objective{Expr: ir.Apply(ir.OpNeg, last), Maximize: true}, true},
		"a named negation":  {ir.Objective{Expr: x, Maximize: true}, true},
		"as late as may be": {ir.Objective{Expr: last, Maximize: true}, false},
		"a sum":             {ir.Objective{Expr: ir.Apply(ir.OpAdd, x, y)}, false},
	} {
		if got := MayEndLast(&ir.Problem{Objectives: []ir.Objective{c.goal}}); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}
