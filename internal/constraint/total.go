package constraint

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Total makes Result the sum of the Values of the arcs from each node to its successor Next,
// with nodes counted from Base. Where the values differ by list, List has that of each node.
type Total[T Operand] struct {
	Next, List []T
	Result     T
	Base       int64
	Values     Matrices `text:"-"`
}

func (*Total[T]) Name() string        { return "total" }
func (c *Total[T]) Nodes() int64      { return sizeOver(len(c.Next), c.Values) }
func (c *Total[T]) Successors() []T   { return c.Next }
func (c *Total[T]) Rules() []*ir.Expr { return collect.Map(Parts(c), Decompose) }
func (c *Total[T]) Frame() ir.All     { return listsInRange(c.List, len(c.Values)) }

func (c *Total[T]) EachOperand(visit func(*T)) {
	each(visit, c.Next, c.List)
	visit(&c.Result)
}

func (c *Total[T]) WellFormed() bool {
	n := len(c.Next)
	return (len(c.List) == n || len(c.List) == 0 && len(c.Values) == 1) && c.Values.wellFormed(n, len(c.Values))
}

// Sum returns what Result must be, and whether the successors and lists allow any.
func (c *Total[T]) Sum(values []int64) (total int64, defined bool) {
	arcs, defined := arcsOf(values, c.Next, c.List, c.Base, len(c.Values))
	for from, a := range arcs {
		m := c.Values.On(a.list)
		v := m.At(from, a.to)
		total, defined = total+v, defined && !m.Bars(v)
	}
	return total, defined
}

func (c *Total[T]) Holds(values []int64) bool {
	total, summed := c.Sum(values)
	result, defined := c.Result.Eval(values)
	return summed && defined && total == result
}

// Bounds holds every sum. It reads the matrices only if their numbers are so large that a rough
// answer might rule out a model as one that overflows.
func (c *Total[T]) Bounds() (total ir.Interval) {
	const large = 1 << 48
	if rough := c.Values.Bounds().Times(ir.Point(int64(len(c.Next)))); rough.Magnitude() < large {
		return rough
	}
	distinct, _ := c.Values.Distinct()
	for from := range c.Next {
		var row ir.Interval
		for _, m := range distinct {
			for to := range c.Next {
				row = row.Join(ir.Point(m.At(from, to)))
			}
		}
		total = total.Plus(row)
	}
	return total
}

func (c *Total[T]) Derived() []*ir.Expr {
	return []*ir.Expr{ir.Const(c.Base), ir.Const(c.Bounds().Magnitude())}
}

func (c *Total[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	visit(c.Next, positions(c.Base, len(c.Next)))
	return 1
}

func (c *Total[T]) EachLink(require func(*ir.Expr)) {
	values, total := newArcReader(c.Next, c.List, c.Base, c.Values), sum()
	for from := range c.Next {
		total.Args = append(total.Args, values.at(from, require))
	}
	require(eq(total, c.Result.Expr()))
}

// sizeOver bounds a decomposition that reads each matrix and a few lists for each node.
func sizeOver(nodes int, all Matrices) int64 {
	distinct, _ := all.Distinct()
	return int64(1+len(distinct))*pairs(nodes) + perRule*int64(nodes)*int64(len(all))
}
