package fac_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

func run(t *testing.T, p *ir.Problem, config race.Config) *race.Result {
	t.Helper()
	config.Workers = max(config.Workers, 1)
	result, err := race.Run(t.Context(), p, config)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Faults) > 0 {
		t.Fatalf("%s: %v", config.Mix, result.Faults)
	}
	return result
}

func post(p *ir.Problem, body ir.Body) {
	p.Constraints = append(p.Constraints, ir.Constraint{Body: body})
}

// queensKnights has no solution, because five knights cannot jump in a ring.
func queensKnights(n int64) *ir.Problem {
	p := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, n-1)}}, int(n))}
	for i := range int(n) {
		for j := range i {
			apart := ir.Apply(ir.OpDist, ir.Var(i), ir.Var(j))
			post(p, ir.Apply(ir.OpAnd, ir.Apply(ir.OpNe, ir.Var(i), ir.Var(j)), ir.Apply(ir.OpNe, apart, ir.Const(int64(i-j)))))
		}
	}
	for k := range 5 {
		p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(0, n*n-1)})
		apart := func(op ir.Op) *ir.Expr {
			return ir.Apply(ir.OpDist, ir.Apply(op, ir.Var(int(n)+k), ir.Const(n)), ir.Apply(op, ir.Var(int(n)+(k+1)%5), ir.Const(n)))
		}
		post(p, ir.Apply(ir.OpEq, ir.Apply(ir.OpMul, apart(ir.OpDiv), apart(ir.OpMod)), ir.Const(2)))
	}
	return p
}

func TestKnightsAreTheFACVariables(t *testing.T) {
	const queens = 12
	for mix, shared := range map[string]bool{"fac": true, "fac:share=false": false, "fac:facvars=false": false} {
		result := run(t, queensKnights(queens), race.Config{Mix: mix})
		if result.Status != race.Unsatisfiable || (len(result.FAC) > 0) != shared || shared && slices.Min(result.FAC) < queens {
			t.Errorf("%s: status %v, with the FAC variables %v", mix, result.Status, result.FAC)
		}
	}
}

func TestKeepingToTheFACVariablesShortensTheProof(t *testing.T) {
	decisions := func(mix string) int64 { return run(t, queensKnights(20), race.Config{Mix: mix}).Decisions }
	if kept, without := decisions("fac:focus=run"), decisions("fac:facvars=false"); 10*kept > 9*without {
		t.Errorf("%d decisions with them first, and %d without them", kept, without)
	}
}

func randomProblem(random *rand.Rand) *ir.Problem {
	const n = 9
	p, cost := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, 4)}}, n)}, ir.Apply(ir.OpAdd)
	for x := range n {
		cost.Args = append(cost.Args, ir.Apply(ir.OpMul, ir.Const(random.Int64N(19)-9), ir.Var(x)))
	}
	for range 5 + random.IntN(25) {
		order := random.Perm(n)
		x, y, z := ir.Var(order[0]), ir.Var(order[1]), ir.Var(order[2])
		post(p, []ir.Body{
			&constraint.AllDifferent[*ir.Expr]{List: []*ir.Expr{x, y, z}},
			ir.Apply(ir.OpLe, ir.Apply(ir.OpDist, x, y), ir.Apply(ir.OpAdd, z, ir.Const(1))),
			ir.Apply(ir.OpNe, ir.Apply(ir.OpAdd, x, y), z),
		}[random.IntN(3)])
	}
	if random.IntN(3) > 0 {
		p.Objectives = []ir.Objective{{Expr: cost, Maximize: random.IntN(2) == 0}}
	}
	return p
}

func TestEverySettingIsComplete(t *testing.T) {
	for seed := range uint64(5) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 3)))
		want := run(t, p, race.Config{Mix: "dom"})
		for i, mix := range []string{"fac", "fac:hybrid=false:relaxed=true", "fac:progress=fixed,sls"} {
			got := run(t, p, race.Config{Mix: mix, Seed: seed, Workers: i})
			if got.Status != want.Status || want.Best != nil && got.Best.Objective != want.Best.Objective {
				t.Errorf("seed %d, %s: %v %v, want %v %v", seed, mix, got.Status, got.Best, want.Status, want.Best)
			}
		}
	}
}

func TestCountsThePermutations(t *testing.T) {
	p := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, 3)}}, 4)}
	post(p, &constraint.AllDifferent[*ir.Expr]{List: []*ir.Expr{ir.Var(0), ir.Var(1), ir.Var(2), ir.Var(3)}})
	if got := run(t, p, race.Config{Mix: "fac", All: true, Workers: 2}); got.Solutions != 24 {
		t.Errorf("%d solutions, want 24", got.Solutions)
	}
}

// constrained returns a small problem, often without a solution, and perhaps an objective.
func constrained(random *rand.Rand) *ir.Problem {
	const n = 8
	p := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, 2)}}, n)}
	knot := random.Perm(n)[:4] // most constraints fall among these
	for range 7 + random.IntN(5) {
		pool := knot
		if random.IntN(4) == 0 {
			pool = random.Perm(n)
		}
		order := random.Perm(len(pool))
		x, y, z := ir.Var(pool[order[0]]), ir.Var(pool[order[1]]), ir.Var(pool[order[2]])
		post(p, []ir.Body{
			ir.Apply(ir.OpNe, x, y), ir.Apply(ir.OpNe, x, y), &constraint.AllDifferent[*ir.Expr]{List: []*ir.Expr{x, y, z}},
			ir.Apply(ir.OpNe, ir.Apply(ir.OpDist, x, y), ir.Const(1)), ir.Apply(ir.OpEq, ir.Apply(ir.OpAdd, x, y), z),
		}[random.IntN(5)])
	}
	if random.IntN(2) == 0 {
		p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, ir.Var(knot[0]), ir.Var(knot[1]), ir.Var(random.IntN(n)))}}
	}
	return p
}

// satisfiableWithout reports whether the constraints that lack x have a solution.
// That is so exactly if x is in every minimal core.
func satisfiableWithout(p *ir.Problem, bodies []ir.Body, x int) bool {
	bodies = slices.DeleteFunc(slices.Clone(bodies), func(b ir.Body) bool { return slices.Contains(ir.Scope(b), x) })
	values := make([]int64, len(p.Vars))
	var extend func(y int) bool
	extend = func(y int) bool {
		if y == len(values) {
			return ir.All(bodies).Holds(values)
		}
		for values[y] = range p.Vars[y].Domain.Values() {
			if extend(y + 1) {
				return true
			}
		}
		return false
	}
	return extend(0)
}

func TestEveryFACVariableIsInEveryMinimalCore(t *testing.T) {
	reported := map[bool]int{} // by whether there is a bound
	for seed := range uint64(150) {
		p := constrained(rand.New(rand.NewPCG(seed, 16)))
		solver, err := race.NewSolver(p, false)
		if err != nil {
			t.Fatal(err)
		}
		result, err := solver.Run(t.Context(), race.Config{Mix: "sls", Workers: 1, ConflictLimit: 300})
		if err != nil {
			t.Fatal(err)
		}
		var bodies []ir.Body
		for _, c := range p.Constraints {
			bodies = append(bodies, c.Body)
		}
		if result.Best != nil && len(p.Objectives) > 0 {
			bodies = append(bodies, ir.Apply(ir.OpLt, p.Objectives[0].Expr, ir.Const(result.Best.Objective)))
		}
		for _, x := range result.FAC {
			if reported[result.Best != nil]++; !satisfiableWithout(p, bodies, x) {
				t.Errorf("seed %d: a core lacks variable %d", seed, x)
			}
		}
	}
	if reported[false] < 30 || reported[true] < 10 {
		t.Errorf("only %d variables were reported without a bound, and %d with one", reported[false], reported[true])
	}
}

func TestAProblemWithSolutionsAllRoundHasFewFACVariables(t *testing.T) {
	const n = 26
	p := &ir.Problem{Vars: slices.Repeat([]ir.Variable{{Domain: ir.Range(0, 3)}}, n)}
	cost := ir.Apply(ir.OpAdd)
	for x := range n {
		post(p, ir.Apply(ir.OpNe, ir.Var(x), ir.Var((x+1)%n)))
		post(p, ir.Apply(ir.OpNe, ir.Var(x), ir.Var((x+2)%n)))
		cost.Args = append(cost.Args, ir.Var(x))
	}
	for _, objectives := range [][]ir.Objective{nil, {{Expr: cost}}} {
		p.Objectives = objectives
		for _, mix := range []string{"sls", "fac"} {
			if result := run(t, p, race.Config{Mix: mix, ConflictLimit: 3000}); len(result.FAC) > n/4 {
				t.Errorf("%s, with %d objectives: the FAC variables are %v", mix, len(objectives), result.FAC)
			}
		}
	}
}
