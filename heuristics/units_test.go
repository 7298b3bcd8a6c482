package heuristics_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// priced returns a random problem whose objective is in the given unit. In a
// defined one, as in FlatZinc, the objective is a variable.
func priced(seed uint64, unit int64, defined bool) *ir.Problem {
	const n, values = 9, 5
	random := rand.New(rand.NewPCG(seed, 16))
	p, cost := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, values-1)}}, n)}, ir.Apply(ir.OpAdd)
	for x := range n {
		cost.Args = append(cost.Args, ir.Apply(ir.OpMul, ir.Const(unit*(random.Int64N(19)-9)), ir.Var(x)))
	}
	for range 14 {
		order := random.Perm(n)
		x, y, z := ir.Var(order[0]), ir.Var(order[1]), ir.Var(order[2])
		p.Constraints = append(p.Constraints, ir.Constraint{Body: []ir.Body{
			&constraint.AllDifferent[*ir.Expr]{List: []*ir.Expr{x, y, z}},
			ir.Apply(ir.OpLe, ir.Apply(ir.OpDist, x, y), ir.Apply(ir.OpAdd, z, ir.Const(1))),
			ir.Apply(ir.OpNe, ir.Apply(ir.OpAdd, x, y), z),
		}[random.IntN(3)]})
	}
	if defined {
		p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(-400*unit, 400*unit)})
		p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpEq, ir.Var(n), cost)})
		cost = ir.Var(n)
	}
	p.Objectives = []ir.Objective{{Expr: cost, Maximize: seed%2 == 0}}
	return p
}

func TestNoOrderingDependsOnTheObjectivesUnits(t *testing.T) {
	mixes := []string{"pick/dom:mode=0", "pick/dom:mode=1", "pick/dom:mode=2"}
	for _, kind := range heuristics.All() {
		mixes = append(mixes, kind.String())
	}
	var conflicts int64
	for seed := range uint64(12) {
		defined, presolve := seed%4 >= 2, seed%3 == 0
		var solvers []*race.Solver
		for _, unit := range []int64{1, 7, 1000} {
			solver, err := race.NewSolver(priced(seed, unit, defined), presolve)
			if err != nil {
				t.Fatal(err)
			}
			solvers = append(solvers, solver)
		}
		for _, mix := range mixes {
			var efforts [][3]int64
			for _, solver := range solvers {
				r, err := solver.Run(t.Context(), race.Config{Mix: mix, Workers: 1})
				if err != nil {
					t.Fatal(err)
				}
				efforts, conflicts = append(efforts, [3]int64{r.Decisions, r.Conflicts, r.Solutions}), conflicts+r.Conflicts
			}
			// Presolve puts a factor in a row of its own. Only a search that goes on from a solution
			// without a restart fails there, and so weighs that row.
			if mix == "annotated" && presolve {
				efforts = efforts[1:]
			}
			if len(slices.Compact(slices.Clone(efforts))) > 1 {
				t.Errorf("seed %d, %s: decisions, conflicts and solutions are %v", seed, mix, efforts)
			}
		}
	}
	if conflicts < 10_000 {
		t.Errorf("only %d conflicts in all", conflicts)
	}
}
