package constraint_test

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// restated returns what a trait of the constraint says, and whether that is all of its meaning.
func restated(c constraint.Global[*ir.Expr]) (trait string, said ir.Body, whole bool) {
	switch c := c.(type) {
	case constraint.Orderer[*ir.Expr]:
		var orders ir.All
		c.EachOrder(func(lesser, greater *ir.Expr) { orders = append(orders, ir.Apply(ir.OpLe, lesser, greater)) })
		return "Orderer", orders, false
	case constraint.Tour[*ir.Expr]:
		next, base := c.Tour()
		return "Tour", &constraint.Circuit[*ir.Expr]{Next: next, Base: base, MayBeEmpty: true}, false
	case constraint.Listing[*ir.Expr]:
		list, tuples, forbidden := c.Listed()
		return "Listing", &constraint.Table[*ir.Expr]{List: list, Tuples: tuples, Conflicts: forbidden}, true
	case constraint.Resource[*ir.Expr]:
		tasks, capacity := c.Demand()
		return "Resource", &constraint.Cumulative[*ir.Expr]{Tasks: tasks, Capacity: capacity}, true
	}
	return "", nil, false
}

func TestTraitsFollowFromTheMeaning(t *testing.T) {
	met := map[string]bool{}
	for _, c := range samples() {
		trait, said, whole := restated(c)
		if said == nil {
			continue
		}
		met[trait] = true
		eachAssignment(func(values []int64) {
			holds, follows := c.Holds(values), said.Holds(values)
			if holds && !follows || whole && follows && !holds {
				t.Fatalf("%s is %t at %v, but what it says as %s is %t", c.Name(), holds, values, trait, follows)
			}
		})
	}
	if len(met) != 4 {
		t.Errorf("only %v were met", met)
	}
}
