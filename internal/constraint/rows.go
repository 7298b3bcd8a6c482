package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// FewRows is the most rows that are best kept different pair by pair, which
// propagates well but grows with the square of their number.
const FewRows = 128

// DifferentRows forbids a row to occur twice, unless it is one of Except.
type DifferentRows[T Operand] struct {
	Width  int
	Cells  []T     // row after row
	Except []int64 // likewise
}

func (*DifferentRows[T]) Name() string                 { return "differentRows" }
func (c *DifferentRows[T]) EachOperand(visit func(*T)) { each(visit, c.Cells) }
func (c *DifferentRows[T]) Nodes() int64               { return pairs(len(c.Cells)) }

func (c *DifferentRows[T]) WellFormed() bool {
	return c.Width > 0 && len(c.Cells)%c.Width == 0 && len(c.Except)%c.Width == 0
}

func (c *DifferentRows[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.Cells)
	rows := slices.SortedFunc(slices.Chunk(v, c.Width), slices.Compare)
	for i := 1; i < len(rows); i++ {
		if slices.Equal(rows[i-1], rows[i]) && !c.exceptions().Has(rows[i]) {
			return false
		}
	}
	return defined
}

func (c *DifferentRows[T]) exceptions() *ir.Tuples {
	return &ir.Tuples{Arity: c.Width, Cells: c.Except}
}

func (c *DifferentRows[T]) Rules() (rules []*ir.Expr) {
	rows := slices.Collect(slices.Chunk(exprs(c.Cells), c.Width))
	for i, row := range rows {
		excepted := matches(row, c.exceptions())
		for _, other := range rows[:i] {
			differs := indexed(row, func(k int, e *ir.Expr) *ir.Expr { return ne(other[k], e) })
			rules = append(rules, or(append(differs, excepted)...))
		}
	}
	return rules
}
