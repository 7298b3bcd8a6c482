package structure

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

func TestASequenceHasItsDepotsAndItsCosts(t *testing.T) {
	m := flat.NewModel()
	variable := func(lo, hi int64) flat.Var { return m.NewVar(ir.Range(lo, hi)) }
	next := []flat.Var{variable(1, 2), m.NewVar(ir.DomainOf(0, 2)), variable(0, 1)}
	leaving := []flat.Var{variable(0, 9), flat.Zero, variable(0, 9)}
	arriving := []flat.Var{leaving[0], variable(0, 9), leaving[2]}
	length, idle := variable(0, 9), variable(0, 1)
	m.Cost = variable(0, 99)
	m.Rows = []flat.Row{{Relation: flat.Equal, Terms: flat.MergeTerms([]flat.Term{
		{Coef: 2, Var: length}, {Coef: 10, Var: arriving[1]}, {Coef: 1, Var: idle}, {Coef: -1, Var: m.Cost},
	})}}
	m.Globals = []flat.Global{
		{Body: &flat.Lookup{Index: flat.Shifted{Var: next[0]}, Values: []int64{0, 4, 7}, Result: length}},
		{Body: &constraint.Accumulation[flat.Var]{Next: next, Leaving: leaving, Arriving: arriving, Least: constraint.Matrices{constraint.MatrixOf([][]int64{{0, 1, 2}, {3, 0, 0}, {0, 0, 0}})}}},
		{Body: &constraint.Circuit[flat.Var]{Next: next}},
	}
	s := Of(m)
	q := s.Sequences()[0]
	if !slices.Equal(q.Depots, []int{1}) || len(q.Quantities) != 1 {
		t.Fatalf("got the depots %v and %d quantities", q.Depots, len(q.Quantities))
	}
	if class, end := q.Classes[0], q.Quantities[0].Arriving[1]; class.Cost(0, 1) != 8 || class.Cost(0, 2) != 14 || end.Cost.Slope != 10 || q.Priced {
		t.Errorf("got the arc costs %+v and the end %+v; priced is %t", class, end, q.Priced)
	}
}

func TestTheRisesThatHoldFormPaths(t *testing.T) {
	held := 0
	for seed := range uint64(30) {
		m := flattest.Routes(seed)
		solutions := flattest.Solutions(m)
		for _, rises := range Of(m).Paths() {
			for _, values := range solutions {
				left, entered := map[flat.Var]bool{}, map[flat.Var]bool{}
				for _, r := range rises {
					if !r.When.Accepts(values[r.When.Var]) {
						continue
					}
					if left[r.From] || entered[r.To] || values[r.To] < values[r.From]+r.Gap {
						t.Fatalf("seed %d: %+v is no part of a path in %v", seed, r, values)
					}
					left[r.From], entered[r.To] = true, true
					held++
				}
			}
		}
	}
	if held < 100 {
		t.Errorf("only %d rises held", held)
	}
}
