package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// BinPacking puts item i in bin Bins[i], with bins counted from Base, and
// requires the sizes in bin b to sum to Loads[b] or, with AtMost, to no more.
// It does not constrain an item whose bin has no entry in Loads.
type BinPacking[T Operand] struct {
	Bins   []T
	Sizes  []int64
	Loads  []T
	Base   int64
	AtMost bool
}

func (*BinPacking[T]) Name() string                 { return "binPacking" }
func (c *BinPacking[T]) EachOperand(visit func(*T)) { each(visit, c.Bins, c.Loads) }
func (c *BinPacking[T]) WellFormed() bool           { return len(c.Bins) == len(c.Sizes) }
func (c *BinPacking[T]) Nodes() int64               { return perRule * int64(len(c.Bins)+1) * int64(len(c.Loads)+1) }
func (c *BinPacking[T]) Rules() []*ir.Expr          { return c.OverCounts(plainCounts) }

func (c *BinPacking[T]) Derived() []*ir.Expr {
	return []*ir.Expr{sum(collect.Map(c.Sizes, ir.Const)...), ir.Const(c.Base)}
}

// HasNegativeSize reports what the propagator does not take.
func (c *BinPacking[T]) HasNegativeSize() bool { return len(c.Sizes) > 0 && slices.Min(c.Sizes) < 0 }

func (c *BinPacking[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.Bins, c.Loads)
	if !defined {
		return false
	}
	room := v[len(c.Bins):]
	for i, bin := range v[:len(c.Bins)] {
		if b := bin - c.Base; b >= 0 && b < int64(len(room)) {
			room[b] -= c.Sizes[i]
		}
	}
	return !slices.ContainsFunc(room, func(left int64) bool { return left < 0 || left > 0 && !c.AtMost })
}

func (c *BinPacking[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	var total ir.Interval
	for _, size := range c.Sizes {
		total = ir.Interval{Lo: max(total.Lo+min(size, 0), -ir.Limit), Hi: min(total.Hi+max(size, 0), ir.Limit)}
	}
	if c.AtMost {
		total.Hi = ir.Limit
	}
	visit(c.Loads, total)
	return len(c.Sizes)
}

// Normalise names the loads, so that the space that one bin wastes tells on the others.
func (c *BinPacking[T]) Normalise(m Model[T]) bool {
	if c.HasNegativeSize() {
		m.Require(c.Rules()...)
		return false
	}
	for k := 0; c.AtMost && k < len(c.Loads); k++ {
		room := c.Loads[k]
		c.Loads[k] = m.NewVar(ir.Interval{Hi: m.Bounds(room).Hi})
		m.Require(le(c.Loads[k].Expr(), room.Expr()))
	}
	c.AtMost = false
	return true
}

func (c *BinPacking[T]) Tally() (Tally[T], bool) {
	return Tally[T]{Items: c.Bins, Weights: c.Sizes, Totals: c.Loads, First: c.Base}, !c.AtMost
}

func (c *BinPacking[T]) OverCounts(count Counter) []*ir.Expr {
	relate := eq
	if c.AtMost {
		relate = le
	}
	loads := count(exprs(c.Bins), c.Sizes, consecutive(c.Base, len(c.Loads)))
	return indexed(loads, func(b int, load *ir.Expr) *ir.Expr { return relate(load, c.Loads[b].Expr()) })
}
