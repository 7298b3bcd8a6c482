package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostTabulated is the most assignments of a custom constraint that are tried for its decomposition.
const mostTabulated = 1 << 18

// Custom is a constraint that a program defines.
type Custom[T Operand] struct {
	List   []T
	Label  string                    `text:"-"`
	Ranges []ir.Interval             `text:"-"` // of the operands
	Check  func(values []int64) bool `text:"-"` // on the operands' values
	Filter func(d Domains) bool      `text:"-"` // may be nil
}

// Domains is the values that the operands of a [Custom] have left. Package model documents it.
type Domains interface {
	Min(i int) int64
	Max(i int) int64
	Has(i int, value int64) bool
	SetMin(i int, value int64) bool
	SetMax(i int, value int64) bool
	Remove(i int, value int64) bool
}

func (c *Custom[T]) Name() string               { return c.Label }
func (c *Custom[T]) EachOperand(visit func(*T)) { each(visit, c.List) }
func (c *Custom[T]) WellFormed() bool           { return c.Check != nil && len(c.Ranges) == len(c.List) }
func (*Custom[T]) onlyEvaluates()               {}

func (c *Custom[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.List)
	// Local search tries values outside the domains, which the program need not expect.
	for i := 0; defined && i < len(v); i++ {
		defined = c.Ranges[i].Lo <= v[i] && v[i] <= c.Ranges[i].Hi
	}
	return defined && c.Check(v)
}

func (c *Custom[T]) Nodes() int64 {
	assignments := 1.0
	for _, r := range c.Ranges {
		assignments *= float64(r.Hi-r.Lo) + 1
	}
	if assignments > mostTabulated {
		return endless
	}
	return int64(assignments) * int64(3*len(c.List)+1)
}

// Rules lists the assignments that pass the check.
func (c *Custom[T]) Rules() []*ir.Expr {
	list, passed := exprs(c.List), or()
	domains := collect.Map(c.Ranges, func(r ir.Interval) ir.Domain { return ir.Range(r.Lo, r.Hi) })
	ir.EachAssignment(domains, func(values []int64) {
		if c.Check(slices.Clone(values)) {
			passed.Args = append(passed.Args, and(indexed(list, func(k int, e *ir.Expr) *ir.Expr { return equals(e, values[k]) })...))
		}
	})
	return []*ir.Expr{passed}
}
