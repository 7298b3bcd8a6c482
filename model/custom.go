package model

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Definition is a global constraint of your own. Its functions are called from several
// goroutines at once, and their results may depend on their arguments alone.
type Definition struct {
	// Name is what messages call it.
	Name string
	// Holds reports whether the operands' values satisfy it. It must not keep the slice.
	Holds func(values []int64) bool
	// Propagate may be nil. It takes out values that are in no solution of the constraint,
	// and returns false if it sees that there is none. It runs again after every change,
	// its own too, and need not be complete, since Holds is checked as well.
	Propagate func(d Domains) bool
}

// Domains is the values that the operands of a [Custom] constraint have left, by their
// indices. It is valid only during the call that it is passed to. Each change reports
// whether a value is left.
type Domains interface {
	Min(i int) int64
	Max(i int) int64
	Has(i int, value int64) bool
	SetMin(i int, value int64) bool
	SetMax(i int, value int64) bool
	Remove(i int, value int64) bool
}

// Custom requires the operands to satisfy a constraint of your own.
func Custom(def Definition, list ...Expr) Constraint {
	b := builder{name: "Custom"}
	b.require(def.Name != "" && def.Holds != nil, "needs a Name and a Holds")
	c := &constraint.Custom[*ir.Expr]{Label: def.Name, List: operands(&b, list), Check: def.Holds}
	for _, e := range c.List {
		c.Ranges = append(c.Ranges, b.bounds(e))
	}
	if def.Propagate != nil {
		c.Filter = func(d constraint.Domains) bool { return def.Propagate(d) }
	}
	return b.constraint(def.Name, c)
}
