package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	perRule = 8       // nodes for one cell, letter or pair of operands
	endless = 1 << 27 // nodes, and more than any caller takes
	// mostReified is the most nodes of a decomposition that stands in for a propagator.
	mostReified = 1 << 22
)

// Decompose returns an expression that is true exactly where the constraint holds.
// Callers check its [Size] first.
func Decompose(body ir.Body) *ir.Expr {
	switch c := body.(type) {
	case *ir.Expr:
		return c
	case ir.All:
		return and(collect.Map(c, Decompose)...)
	case *ir.Conditional:
		return implies(c.If, Decompose(c.Then))
	}
	return and(append(Defined(body), body.(Global[*ir.Expr]).Rules()...)...)
}

// Defined returns tests that the operands have values.
func Defined(body ir.Body) (tests []*ir.Expr) {
	for _, e := range ir.Operands(body) {
		if e.Op != ir.OpVar && e.Op != ir.OpConst {
			tests = append(tests, ir.In(e, ir.Range(-ir.Limit, ir.Limit)))
		}
	}
	return tests
}

// Size bounds the number of nodes that Decompose adds, counted as in a tree.
func Size(body ir.Body) int {
	var size int64
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			size += int64(Size(part))
		}
	case *ir.Conditional:
		size = int64(Size(c.Then))
	case Global[*ir.Expr]:
		size = c.Nodes()
	}
	return int(min(size, endless))
}

// Decomposable is false only for a custom constraint with too many assignments to list.
func Decomposable(body ir.Body) bool {
	switch c := body.(type) {
	case ir.All:
		return !slices.ContainsFunc(c, func(part ir.Body) bool { return !Decomposable(part) })
	case *ir.Conditional:
		return Decomposable(c.Then)
	case *Custom[*ir.Expr]:
		return c.Nodes() < endless
	}
	return true
}

// evaluated marks a kind whose decomposition tells little until its operands are fixed.
type evaluated interface{ onlyEvaluates() }

// Reifiable reports whether the decomposition is fit to be searched on.
func Reifiable(body ir.Body) bool {
	_, weak := body.(evaluated)
	return !weak && Size(body) <= mostReified
}

// pairs is the size of a decomposition with a rule for every two of n operands.
func pairs(n int) int64 { return perRule * int64(n+1) * int64(n+1) / 2 }

func and(list ...*ir.Expr) *ir.Expr       { return ir.Apply(ir.OpAnd, list...) }
func or(list ...*ir.Expr) *ir.Expr        { return ir.Apply(ir.OpOr, list...) }
func sum(list ...*ir.Expr) *ir.Expr       { return ir.Apply(ir.OpAdd, list...) }
func eq(a, b *ir.Expr) *ir.Expr           { return ir.Apply(ir.OpEq, a, b) }
func ne(a, b *ir.Expr) *ir.Expr           { return ir.Apply(ir.OpNe, a, b) }
func le(a, b *ir.Expr) *ir.Expr           { return ir.Apply(ir.OpLe, a, b) }
func lt(a, b *ir.Expr) *ir.Expr           { return ir.Apply(ir.OpLt, a, b) }
func implies(a, b *ir.Expr) *ir.Expr      { return ir.Apply(ir.OpImp, a, b) }
func equals(e *ir.Expr, v int64) *ir.Expr { return eq(e, ir.Const(v)) }

func exprs[T Operand](list []T) []*ir.Expr { return collect.Map(list, T.Expr) }

func indexed[T any](list []T, f func(i int, item T) *ir.Expr) []*ir.Expr {
	results := make([]*ir.Expr, len(list))
	for i, item := range list {
		results[i] = f(i, item)
	}
	return results
}
