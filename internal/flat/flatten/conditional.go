package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// postWhen requires a body wherever the condition is true.
func (f *flattener) postWhen(condition *ir.Expr, body ir.Body) {
	if known := f.condition(condition); known.isConst() {
		if known.value != 0 {
			f.post(body)
		}
		return
	}
	switch b := body.(type) {
	case ir.All:
		for _, part := range b {
			f.postWhen(condition, part)
		}
	case *ir.Conditional:
		f.postWhen(ir.Apply(ir.OpAnd, condition, b.If), b.Then)
	default:
		when := f.literal(f.condition(condition))
		if constraint.Reifiable(body) {
			f.enforce(when, f.condition(constraint.Decompose(body)), true)
		} else {
			f.postConditional(when, body)
		}
	}
}

// postConditional keeps a global whole, for its own propagators to run under the condition.
func (f *flattener) postConditional(when flat.Lit, global ir.Body) {
	scope := ir.Scope(global)
	c := &flat.Conditional{When: when, Scope: collect.Map(scope, func(i int) flat.Var { return f.Vars[i] })}
	place := func(i int) int {
		at, _ := slices.BinarySearch(scope, i)
		return at
	}
	c.Then = constraint.Rewrite(global, func(e *ir.Expr) *ir.Expr { return e.Renamed(place) })
	f.global(c)
}
