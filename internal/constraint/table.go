package constraint

import (
	"github.com/regatta-solver/regatta/internal/ir"
)

// Table requires List to match a tuple or, with Conflicts, to match none.
type Table[T Operand] struct {
	List      []T
	Tuples    *ir.Tuples
	Conflicts bool
}

func (*Table[T]) Name() string                 { return "table" }
func (c *Table[T]) EachOperand(visit func(*T)) { each(visit, c.List) }
func (c *Table[T]) Nodes() int64               { return perRule * int64(1+len(c.List)+len(c.Tuples.Cells)) }

func (c *Table[T]) Listed() ([]T, *ir.Tuples, bool) { return c.List, c.Tuples, c.Conflicts }

func (c *Table[T]) WellFormed() bool {
	t := c.Tuples
	return t != nil && t.Arity > 0 && t.Arity == len(c.List) && len(t.Cells)%t.Arity == 0
}

func (c *Table[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.List)
	return defined && c.Tuples.Has(v) != c.Conflicts
}

func (c *Table[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	for k := 0; k < len(c.List) && !c.Conflicts; k++ {
		column := ir.Interval{Lo: ir.Limit, Hi: -ir.Limit}
		for i := range c.Tuples.Len() {
			cell := c.Tuples.Row(i)[k]
			column = ir.Interval{Lo: min(column.Lo, cell), Hi: max(column.Hi, cell)}
		}
		if column.Lo != ir.Star {
			visit(c.List[k:k+1], column)
		}
	}
	return len(c.Tuples.Cells)
}

func (c *Table[T]) Rules() []*ir.Expr {
	some := matches(exprs(c.List), c.Tuples)
	if c.Conflicts {
		some = ir.Apply(ir.OpNot, some)
	}
	return []*ir.Expr{some}
}

func matches(list []*ir.Expr, tuples *ir.Tuples) *ir.Expr {
	some := or()
	for r := range tuples.Len() {
		row := and()
		for k, cell := range tuples.Row(r) {
			if cell != ir.Star {
				row.Args = append(row.Args, equals(list[k], cell))
			}
		}
		some.Args = append(some.Args, row)
	}
	return some
}
