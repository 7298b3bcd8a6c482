package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// comparedLists returns the lists of an allDifferent or allEqual, and the tuples
// of its <except>.
func (r *reader) comparedLists(n *node) (rows, excepted [][]*ir.Expr) {
	r.rule.byColumn = true
	rows = r.lists(n)
	if except := r.optional(n, "except"); except != nil {
		excepted = r.matrix(except)
	}
	if len(excepted) > 0 {
		r.sameLength(n, len(rows[0]), len(excepted[0]), "values in a tuple of <except>")
	}
	if len(r.symbols) > 0 {
		for _, column := range r.transpose(slices.Concat(rows, excepted)) {
			r.checkUnmixed(r.sortsOf(column))
		}
	}
	return rows, excepted
}

func (r *reader) pairwise(op ir.Op, a, b []*ir.Expr) []*ir.Expr {
	return r.mapped(a, func(k int, e *ir.Expr) *ir.Expr { return r.apply(op, e, b[k]) })
}

// matches returns, for each tuple, the test that the row equals it.
func (r *reader) matches(row []*ir.Expr, tuples [][]*ir.Expr) []*ir.Expr {
	tests := r.room(len(tuples))
	for i, tuple := range tuples {
		tests[i] = r.over(ir.OpAnd, r.pairwise(ir.OpEq, row, tuple))
	}
	return tests
}

// differentLists requires every two lists to differ somewhere, unless they equal an excepted tuple.
func (r *reader) differentLists(n *node) ir.Body {
	rows, excepted := r.comparedLists(n)
	if len(rows) > constraint.FewRows && len(rows[0]) > 0 && r.allConstant(excepted) {
		r.spend(len(rows) * len(rows[0]))
		return &constraint.DifferentRows[*ir.Expr]{Width: len(rows[0]), Cells: slices.Concat(rows...), Except: r.integers(n, slices.Concat(excepted...))}
	}
	parts := ir.All{}
	for i, row := range rows {
		exempt := r.matches(row, excepted)
		for _, other := range rows[i+1:] {
			r.spend(2 + len(exempt))
			parts = append(parts, r.over(ir.OpOr, append(r.pairwise(ir.OpNe, row, other), exempt...)))
		}
	}
	return conjunction(parts)
}

// equalLists requires the lists to be equal, apart from those that equal an excepted tuple.
func (r *reader) equalLists(n *node) ir.Body {
	rows, excepted := r.comparedLists(n)
	exempt := r.room(len(rows))
	for i, row := range rows {
		exempt[i] = r.over(ir.OpOr, r.matches(row, excepted))
	}
	parts := ir.All{}
	for _, column := range r.transpose(rows) {
		if len(excepted) == 0 {
			parts = append(parts, r.chain(operatorEq, column, nil)...)
			continue
		}
		// An exempt item takes the value that can neither raise the greatest nor lower the least.
		extreme := func(op ir.Op, neutral int64) *ir.Expr {
			return r.over(op, r.mapped(column, func(i int, e *ir.Expr) *ir.Expr {
				return r.apply(ir.OpIf, exempt[i], r.constant(neutral), e)
			}))
		}
		hull := r.hull(column)
		parts = append(parts, r.apply(ir.OpLe, extreme(ir.OpMax, hull.Lo), extreme(ir.OpMin, hull.Hi)))
	}
	return conjunction(parts)
}
