package race

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// colouring minimises the greatest colour of a clique, whose colours are all interchangeable.
func colouring(nodes int) *ir.Problem {
	p, top := problemOf(nodes, int64(nodes)), ir.Apply(ir.OpMax)
	for i := range nodes {
		for j := range i {
			p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpNe, ir.Var(i), ir.Var(j))})
		}
		top.Args = append(top.Args, ir.Var(i))
	}
	p.Objectives = []ir.Objective{{Expr: top}}
	return p
}

func TestAHintComesFirstAndSymmetryIsStillBroken(t *testing.T) {
	const nodes = 8
	var descending []ir.Assignment
	for x := range nodes {
		descending = append(descending, ir.Assignment{Var: x, Value: int64(nodes - x)})
	}
	for _, config := range []Config{{Workers: 1}, {Workers: 3}, {Workers: 3, Deterministic: true}, {Workers: 1, Mix: "pick/dom"}} {
		for _, config.Hint = range [][]ir.Assignment{descending, descending[:3]} {
			var found []Solution
			config.OnSolution = func(s Solution) bool { found = append(found, s); return true }
			result, err := Run(t.Context(), colouring(nodes), config)
			if err != nil || result.Status != Optimum || result.Best.Objective != nodes-1 {
				t.Fatalf("got %+v, %v", result, err)
			}
			if slices.ContainsFunc(config.Hint, func(a ir.Assignment) bool { return found[0].Values[a.Var] != a.Value }) {
				t.Errorf("the first solution %v does not have the hint %v", found[0].Values, config.Hint)
			}
			if keep := ForValid(colouring(nodes), true).keep(&config); keep != presolve.AnOptimum {
				t.Errorf("presolve keeps %d", keep)
			}
		}
	}
}
