package flat

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Parity requires an odd number of the literals to hold or, without Odd, an even one.
type Parity struct {
	Lits []Lit
	Odd  bool
}

func (c *Parity) EachOperand(visit func(*Var)) {
	for i := range c.Lits {
		visit(&c.Lits[i].Var)
	}
}

func (c *Parity) Holds(values []int64) bool { return (Count(c.Lits, values)%2 == 1) == c.Odd }

// NotAllEqual requires List to take two values or more.
type NotAllEqual struct{ List []Var }

func (c *NotAllEqual) EachOperand(visit func(*Var)) { eachVar(visit, c.List) }

func (c *NotAllEqual) Holds(values []int64) bool {
	return slices.ContainsFunc(c.List, func(x Var) bool { return values[x] != values[c.List[0]] })
}

// AllDifferent is that constraint over shifted variables. With Covered, clauses say
// that some member of the list takes each value.
type AllDifferent struct {
	constraint.AllDifferent[Shifted]
	Covered bool
}

// Different returns the constraint that no value outside except occurs twice in the list.
func Different(list []Shifted, except ir.Domain) *AllDifferent {
	return &AllDifferent{AllDifferent: constraint.AllDifferent[Shifted]{List: list, Except: except}}
}

func (c *AllDifferent) EachOperand(visit func(*Var)) {
	for i := range c.List {
		visit(&c.List[i].Var)
	}
}
