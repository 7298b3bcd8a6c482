package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Precedence lets each of Values occur in List only after the one before it has.
type Precedence[T Operand] struct {
	List   []T
	Values []int64
}

func (*Precedence[T]) Name() string                 { return "precedence" }
func (c *Precedence[T]) EachOperand(visit func(*T)) { each(visit, c.List) }
func (c *Precedence[T]) Nodes() int64               { return pairs(len(c.List)) / 4 * int64(len(c.Values)+1) }

func (c *Precedence[T]) WellFormed() bool {
	return len(slices.Compact(slices.Sorted(slices.Values(c.Values)))) == len(c.Values)
}

func (c *Precedence[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.List)
	for k := 1; k < len(c.Values); k++ {
		later := slices.Index(v, c.Values[k])
		if later >= 0 && !slices.Contains(v[:later], c.Values[k-1]) {
			return false
		}
	}
	return defined
}

func (c *Precedence[T]) Rules() (rules []*ir.Expr) {
	for k := 1; k < len(c.Values); k++ {
		seen := ir.Const(0)
		for _, e := range exprs(c.List) {
			rules = append(rules, implies(equals(e, c.Values[k]), seen))
			seen = or(seen, equals(e, c.Values[k-1]))
		}
	}
	return rules
}
