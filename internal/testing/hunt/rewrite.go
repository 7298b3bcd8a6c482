package hunt

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// rewriter replaces an expression whose operands it has already seen.
type rewriter func(*ir.Expr) *ir.Expr

// eachExpr returns a copy of the problem with every subexpression rewritten.
func eachExpr(p *ir.Problem, f rewriter) *ir.Problem {
	q := *p
	q.Vars, q.Constraints, q.Objectives = slices.Clone(p.Vars), slices.Clone(p.Constraints), slices.Clone(p.Objectives)
	for i := range q.Constraints {
		q.Constraints[i].Body = constraint.Rewrite(q.Constraints[i].Body, f.expr)
	}
	for i := range q.Objectives {
		q.Objectives[i].Expr = f.expr(q.Objectives[i].Expr)
	}
	return &q
}

func (f rewriter) expr(e *ir.Expr) *ir.Expr { return f(e.Mapped(f.expr)) }
