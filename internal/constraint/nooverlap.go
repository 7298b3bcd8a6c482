package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Box has an origin and a length on each axis.
type Box[T Operand] struct{ Origin, Length []T }

// Boxes pairs each box's origins with its lengths.
func Boxes[T Operand](origins, lengths [][]T) []Box[T] {
	boxes := make([]Box[T], len(origins))
	for i := range boxes {
		boxes[i] = Box[T]{origins[i], lengths[i]}
	}
	return boxes
}

// NoOverlap requires, of every two boxes, that on some axis one ends where the
// other starts or earlier. With one axis the boxes are tasks. With ZeroIgnored
// a box that has a side of length 0 is exempt.
type NoOverlap[T Operand] struct {
	Boxes       []Box[T]
	ZeroIgnored bool
}

func (*NoOverlap[T]) Name() string { return "noOverlap" }

// Axes returns how many each box has, or 0 if there is none.
func (c *NoOverlap[T]) Axes() int {
	if len(c.Boxes) == 0 {
		return 0
	}
	return len(c.Boxes[0].Origin)
}

func (c *NoOverlap[T]) Nodes() int64 { return pairs(2 * len(c.Boxes) * c.Axes()) }

// EachOperand visits all origins, and then all lengths.
func (c *NoOverlap[T]) EachOperand(visit func(*T)) {
	for _, box := range c.Boxes {
		each(visit, box.Origin)
	}
	for _, box := range c.Boxes {
		each(visit, box.Length)
	}
}

func (c *NoOverlap[T]) WellFormed() bool {
	return !slices.ContainsFunc(c.Boxes, func(box Box[T]) bool { return len(box.Origin) != c.Axes() || len(box.Length) != c.Axes() })
}

func (c *NoOverlap[T]) Derived() (ends []*ir.Expr) {
	for _, box := range c.Boxes {
		for k := range box.Origin {
			ends = append(ends, box.end(k))
		}
	}
	return ends
}

func (b Box[T]) end(axis int) *ir.Expr { return sum(b.Origin[axis].Expr(), b.Length[axis].Expr()) }

func (c *NoOverlap[T]) Holds(values []int64) bool {
	type placed struct{ origin, length []int64 }
	var boxes []placed
	for _, box := range c.Boxes {
		v, defined := evalAll(values, box.Origin, box.Length)
		if !defined {
			return false
		}
		if length := v[len(box.Origin):]; !c.ZeroIgnored || !slices.Contains(length, 0) {
			boxes = append(boxes, placed{v[:len(box.Origin)], length})
		}
	}
	for i, a := range boxes {
	others:
		for _, b := range boxes[:i] {
			for k := range a.origin {
				if a.origin[k]+a.length[k] <= b.origin[k] || b.origin[k]+b.length[k] <= a.origin[k] {
					continue others
				}
			}
			return false
		}
	}
	return true
}

func (c *NoOverlap[T]) Rules() (rules []*ir.Expr) {
	for i, a := range c.Boxes {
		for _, b := range c.Boxes[:i] {
			apart := or()
			for k := range a.Origin {
				apart.Args = append(apart.Args, le(a.end(k), b.Origin[k].Expr()), le(b.end(k), a.Origin[k].Expr()))
				if c.ZeroIgnored {
					apart.Args = append(apart.Args, equals(a.Length[k].Expr(), 0), equals(b.Length[k].Expr(), 0))
				}
			}
			rules = append(rules, apart)
		}
	}
	return rules
}
