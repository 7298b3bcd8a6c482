package sls_test

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

func TestQueensUnderAnAssumption(t *testing.T) {
	const n = 200
	p := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, n-1)}}, n)}
	for slope := -1; slope <= 1; slope++ {
		c := &constraint.AllDifferent[*ir.Expr]{}
		for i := range n {
			c.List = append(c.List, ir.Apply(ir.OpAdd, ir.Var(i), ir.Const(int64(slope*i))))
		}
		p.Constraints = append(p.Constraints, ir.Constraint{Body: c})
	}
	result, err := race.Run(t.Context(), p, race.Config{
		Mix: "sls", Workers: 1, ConflictLimit: 100_000, Assume: []race.Assumption{{Var: 7, Op: engine.OpEQ, Value: 42}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != race.Satisfiable || result.Best.Values[7] != 42 {
		t.Errorf("status %v, with %v", result.Status, result.Best)
	}
}
