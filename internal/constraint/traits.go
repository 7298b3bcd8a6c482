package constraint

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Confiner is a kind that keeps some operands within ranges, whatever the others are.
type Confiner[T Operand] interface {
	// Confine visits those, given the hull of any list, and returns the work that this took.
	Confine(hull func([]T) ir.Interval, visit func(list []T, within ir.Interval)) (work int)
}

// Normaliser is a kind whose propagator wants it in a certain form.
type Normaliser[T Operand] interface {
	// Normalise rewrites it in place, and reports whether it is needed beside what it has added.
	Normalise(m Model[T]) (needed bool)
}

// Model is the flat model that a [Normaliser] adds to.
type Model[T Operand] interface {
	Bounds(x T) ir.Interval
	// Narrow reports whether x has few enough values for a propagator to keep track of each.
	Narrow(x T) bool
	NewVar(within ir.Interval) T
	Require(tests ...*ir.Expr)
}

// Composite is a kind that stands for simpler constraints. A flat model keeps it whole
// beside its frame, and gets the links only when it is lowered for a search.
type Composite interface {
	// Frame returns the constraints that grow with its operands.
	Frame() ir.All
	// EachLink gives the tests that grow with their square.
	EachLink(require func(*ir.Expr))
}

// Parts returns constraints that together mean the same.
func Parts(c Composite) ir.All {
	parts := c.Frame()
	c.EachLink(func(test *ir.Expr) { parts = append(parts, test) })
	return parts
}

// Orderer is a kind that keeps some operands in order, whatever the others are.
type Orderer[T Operand] interface {
	// EachOrder visits pairs of which the first is never above the second.
	EachOrder(visit func(lesser, greater T))
}

// Tour is a kind whose operands are the successors of nodes, counted from base. They form
// one cycle, and the nodes outside it point at themselves.
type Tour[T Operand] interface {
	Tour() (next []T, base int64)
}

// Listing is a kind that is given by the tuples that it allows, or those that it forbids.
type Listing[T Operand] interface {
	Listed() (list []T, tuples *ir.Tuples, forbidden bool)
}

// Counter returns, for each value, the total weight of the items that take it.
type Counter func(items []*ir.Expr, weights, values []int64) []*ir.Expr

// Counted is a kind that can be stated on such totals, which local search keeps up in constant time.
type Counted interface {
	// OverCounts returns tests that together mean the same, where the operands are defined.
	OverCounts(count Counter) []*ir.Expr
}

// Tally says that Totals[k] is the weight of the items that take the value First+k.
type Tally[T Operand] struct {
	Items, Totals []T
	Weights       []int64
	First         int64
}

// AsTally returns the constraint as a tally, if that is all that it says. Such a one has
// a linear relaxation, and treats values alike.
func AsTally[T Operand](c interface{ EachOperand(func(*T)) }) (Tally[T], bool) {
	if t, may := c.(interface{ Tally() (Tally[T], bool) }); may {
		return t.Tally()
	}
	return Tally[T]{}, false
}

// plainCounts is the [Counter] that writes the sums out.
func plainCounts(items []*ir.Expr, weights, values []int64) []*ir.Expr {
	return collect.Map(values, func(v int64) *ir.Expr {
		return sum(indexed(items, func(i int, item *ir.Expr) *ir.Expr {
			if weights[i] == 1 {
				return equals(item, v)
			}
			return ir.Apply(ir.OpMul, ir.Const(weights[i]), equals(item, v))
		})...)
	})
}

func consecutive(from int64, n int) []int64 {
	values := make([]int64, n)
	for i := range values {
		values[i] = from + int64(i)
	}
	return values
}
