package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// AllDifferent forbids a value outside Except to occur twice in List.
type AllDifferent[T Operand] struct {
	List   []T
	Except ir.Domain
}

func (*AllDifferent[T]) Name() string                 { return "allDifferent" }
func (c *AllDifferent[T]) EachOperand(visit func(*T)) { each(visit, c.List) }
func (c *AllDifferent[T]) WellFormed() bool           { return c.Except.WellFormed() }
func (c *AllDifferent[T]) Nodes() int64               { return pairs(len(c.List)) }

func (c *AllDifferent[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.List)
	v = slices.DeleteFunc(v, c.Except.Contains)
	slices.Sort(v)
	return defined && len(slices.Compact(v)) == len(v)
}

func (c *AllDifferent[T]) Rules() (rules []*ir.Expr) {
	list := exprs(c.List)
	for i, a := range list {
		for _, b := range list[:i] {
			rules = append(rules, or(ne(b, a), ir.In(a, c.Except)))
		}
	}
	return rules
}
