package codec

import (
	"reflect"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// retired is a kind of constraint in a form that earlier releases stored. It keeps its
// number, and is only read.
type retired interface {
	// migrated returns nil if it is malformed.
	migrated() ir.Body
}

func withRetired(types []reflect.Type) []reflect.Type {
	types = slices.Insert(types, 8, reflect.TypeFor[*mixedCounts]())
	return slices.Insert(types, 11, reflect.TypeFor[*boxColumns](), reflect.TypeFor[*taskColumns]())
}

type mixedCounts struct {
	List, Values, Occurs []*ir.Expr
	Ranges               []ir.Interval
	Closed               bool
}

func (c *mixedCounts) migrated() ir.Body {
	if len(c.Occurs) != len(c.Values) || len(c.Ranges) != len(c.Values) && slices.Contains(c.Occurs, nil) {
		return nil
	}
	return constraint.MixedCardinality(c.List, c.Values, c.Occurs, c.Ranges, c.Closed)
}

type boxColumns struct {
	Origins, Lengths [][]*ir.Expr
	ZeroIgnored      bool
}

func (c *boxColumns) migrated() ir.Body {
	if len(c.Origins) != len(c.Lengths) {
		return nil
	}
	return &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes(c.Origins, c.Lengths), ZeroIgnored: c.ZeroIgnored}
}

type taskColumns struct {
	Origins, Lengths, Heights []*ir.Expr
	Capacity                  *ir.Expr
}

func (c *taskColumns) migrated() ir.Body {
	if len(c.Origins) != len(c.Lengths) || len(c.Origins) != len(c.Heights) {
		return nil
	}
	return &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(c.Origins, c.Lengths, c.Heights), Capacity: c.Capacity}
}
