package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Channel requires each X[i] to name a position of Y that names i back.
// Positions of X count from XBase and those of Y from YBase. Y may be X.
type Channel[T Operand] struct {
	X, Y         []T
	XBase, YBase int64
}

func (*Channel[T]) Name() string                 { return "channel" }
func (c *Channel[T]) EachOperand(visit func(*T)) { each(visit, c.X, c.Y) }
func (c *Channel[T]) WellFormed() bool           { return len(c.Y) >= len(c.X) }
func (c *Channel[T]) Derived() []*ir.Expr        { return []*ir.Expr{ir.Const(c.XBase), ir.Const(c.YBase)} }
func (c *Channel[T]) Nodes() int64               { return pairs(len(c.X) + len(c.Y)) }

func (c *Channel[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.X, c.Y)
	if !defined {
		return false
	}
	x, y := v[:len(c.X)], v[len(c.X):]
	for i := range x {
		j := x[i] - c.YBase
		if j < 0 || j >= int64(len(y)) || y[j]-c.XBase != int64(i) {
			return false
		}
	}
	return true
}

func (c *Channel[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	visit(c.X, positions(c.YBase, len(c.Y)))
	if len(c.X) == len(c.Y) {
		visit(c.Y, positions(c.XBase, len(c.X)))
	}
	return 1
}

// Normalise decomposes one whose longer list has a member too wide for the propagator.
func (c *Channel[T]) Normalise(m Model[T]) bool {
	wide := len(c.X) < len(c.Y) && slices.ContainsFunc(c.Y, func(y T) bool { return !m.Narrow(y) })
	if wide {
		m.Require(c.Rules()...)
	}
	return !wide
}

func (c *Channel[T]) Rules() []*ir.Expr {
	y := exprs(c.Y)
	return indexed(c.X, func(i int, x T) *ir.Expr { return equals(ir.Element(y, x.Expr(), c.YBase), c.XBase+int64(i)) })
}

// OverCounts makes Y[j] the sum of the positions of X that name j, which is one
// position when X is all different.
func (c *Channel[T]) OverCounts(count Counter) []*ir.Expr {
	x, within := exprs(c.X), ir.Union(positions(c.YBase, len(c.Y)))
	rules := []*ir.Expr{ir.Apply(ir.OpNe, x...)}
	for _, e := range x {
		rules = append(rules, ir.In(e, within))
	}
	for j, named := range count(x, consecutive(1, len(x)), consecutive(c.YBase, len(c.Y))) {
		back := eq(c.Y[j].Expr(), sum(named, ir.Const(c.XBase-1)))
		if len(c.Y) > len(x) {
			back = or(equals(named, 0), back)
		}
		rules = append(rules, back)
	}
	return rules
}
