package relaxed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
	"github.com/regatta-solver/regatta/sharing"
)

func weightedSum(coefs []int64) *ir.Expr {
	sum := ir.Apply(ir.OpAdd)
	for x, coef := range coefs {
		sum.Args = append(sum.Args, ir.Apply(ir.OpMul, ir.Const(coef), ir.Var(x)))
	}
	return sum
}

// knapsacks returns a small integer program that takes some search, with a constraint
// that the relaxation cannot see, and its optimum by brute force.
func knapsacks(seed uint64) (p *ir.Problem, optimum int64) {
	const binaries, wide, rows = 10, 2, 4
	r := rand.New(rand.NewPCG(seed, 0))
	largest := [...]int64{30, 30, 1 << 20, 1 << 53}[r.IntN(4)]
	coefs := make([][]int64, rows+1)
	limits := make([]int64, rows+1)
	for i := range coefs {
		for range binaries + wide {
			coefs[i] = append(coefs[i], largest/3+r.Int64N(largest))
			limits[i] += coefs[i][len(coefs[i])-1] / 2
		}
	}
	p = &ir.Problem{Objectives: []ir.Objective{{Expr: weightedSum(coefs[rows]), Maximize: true}}}
	for x := range binaries + wide {
		p.Vars = append(p.Vars, ir.Variable{Name: string(rune('a' + x)), Domain: ir.Range(0, 1+2*int64(x/binaries))})
	}
	for i := range rows {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpLe, weightedSum(coefs[i]), ir.Const(limits[i]))})
	}
	p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpXor, ir.Var(0), ir.Var(1), ir.Var(2), ir.Var(3), ir.Var(4))})
	optimum = math.MinInt64
	values := make([]int64, binaries+wide)
	for code := range int64(1 << (binaries + 2*wide)) {
		clear(limits)
		for x := range values {
			values[x], code = code&p.Vars[x].Domain.Max(), code/p.Vars[x].Domain.Size()
			limits[rows] += values[x] * coefs[rows][x]
		}
		if limits[rows] > optimum && p.Check(values) == nil {
			optimum = limits[rows]
		}
	}
	return p, optimum
}

// newEnv returns the surroundings of a strategy that runs alone.
func newEnv(t *testing.T, p *ir.Problem) *strategy.Env {
	stop := new(atomic.Bool)
	program := compile.Prepare(p, presolve.AsWritten, stop).Compile(compile.ForLearning, stop)
	env := &strategy.Env{Problem: p, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Rand: rand.New(rand.NewPCG(1, 1)), Stop: stop}
	env.Program = func(compile.Flavour) *compile.Program { return program }
	env.Submit = func(values []int64) {
		if err := p.Check(values); err != nil {
			t.Fatal(err)
		}
		profit, _ := p.Objectives[0].Expr.Eval(values)
		env.Port.Offer(&strategy.Solution{Values: values, Cost: -profit})
	}
	return env
}

// play runs one strategy alone for at most so much work, and returns its board and whether it ended.
func play(t *testing.T, p *ir.Problem, o options, work int64) (strategy.Port, bool) {
	env := newEnv(t, p)
	s, status := start(env, o), strategy.Paused
	for status == strategy.Paused && env.Stats.Work < work {
		status = s.Run(3000)
	}
	return env.Port, status == strategy.Exhausted
}

func TestEveryPhaseAgainstBruteForce(t *testing.T) {
	ways := map[string]options{
		"tree":           {tree: true},
		"tree with cuts": {tree: true, cuts: true},
		"learning":       {learn: true, rules: rulesNamed("rotate")},
		"dives":          {dive: true},
		"neighbourhoods": {neighbourhoods: true, cuts: true},
		"all":            {tree: true, learn: true, dive: true, neighbourhoods: true, cuts: true, rules: rulesNamed("reduced")},
	}
	for seed := range uint64(40) {
		p, optimum := knapsacks(seed)
		for name, o := range ways {
			for _, corrupt := range []bool{false, true} {
				if corrupt {
					o.distort = flattest.Corruption(seed)
				}
				complete, work := o.tree || o.learn, int64(500_000)
				if complete {
					work = 1 << 30
				}
				board, ended := play(t, p, o, work)
				best := board.Best()
				if best == nil || board.Bound() > -optimum || complete && !ended || ended && best.Cost != -optimum {
					t.Fatalf("seed %d, %s, corrupted %t: ended %t with %+v and the bound %d; the least cost is %d",
						seed, name, corrupt, ended, best, board.Bound(), -optimum)
				}
			}
		}
	}
}

// blend returns a mixture of a million units, whose nutrients must each be within a narrow range.
func blend(seed uint64) *ir.Problem {
	const ingredients, nutrients, total = 32, 8, 1_000_000
	r, p := rand.New(rand.NewPCG(seed, 1)), &ir.Problem{}
	for x := range ingredients {
		p.Vars = append(p.Vars, ir.Variable{Name: string(rune('a' + x)), Domain: ir.Range(0, total)})
	}
	require := func(op ir.Op, a, b *ir.Expr) {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(op, a, b)})
	}
	require(ir.OpEq, weightedSum(slices.Repeat([]int64{1}, ingredients)), ir.Const(total))
	contents := func() []int64 { return collect.Times(ingredients, func() int64 { return 20 + r.Int64N(400) }) }
	for range nutrients {
		content := weightedSum(contents())
		require(ir.OpLe, ir.Const(219*total), content)
		require(ir.OpLe, content, ir.Const(221*total))
	}
	p.Objectives = []ir.Objective{{Expr: weightedSum(contents()), Maximize: true}}
	return p
}

func TestADiveRoundsWideIntegersAtLittleCost(t *testing.T) {
	for seed := range uint64(10) {
		board, _ := play(t, blend(seed), options{dive: true}, 500_000)
		if best := board.Best(); best == nil || best.Cost-board.Bound() > -best.Cost/10_000 {
			t.Errorf("seed %d: found %+v, with the bound %d", seed, best, board.Bound())
		}
	}
}

func TestSmallImprovementsByOthersDoNotEndADive(t *testing.T) {
	p := blend(0)
	env := newEnv(t, p)
	s := start(env, options{dive: true})
	for cost := int64(0); env.Stats.Work < 500_000; cost-- {
		env.Port.Offer(&strategy.Solution{Values: make([]int64, len(p.Vars)), Cost: cost})
		s.Run(1)
	}
	if best := env.Port.Best(); p.Check(best.Values) != nil {
		t.Errorf("no dive has improved on %d", best.Cost)
	}
}

// facilities returns sites with a fixed cost and a capacity, whose sum does not mention whether the site is open.
func facilities(seed uint64) *ir.Problem {
	const sites, customers = 10, 30
	r, p := rand.New(rand.NewPCG(seed, 2)), &ir.Problem{}
	require := func(op ir.Op, a, b *ir.Expr) {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(op, a, b)})
	}
	var profits []int64
	variable := func(cost int64) *ir.Expr {
		p.Vars, profits = append(p.Vars, ir.Variable{Name: fmt.Sprint("x", len(p.Vars)), Domain: ir.Range(0, 1)}), append(profits, -cost)
		return ir.Var(len(p.Vars) - 1)
	}
	demands := collect.Times(customers, func() int64 { return 5 + r.Int64N(20) })
	served := collect.Times(customers, func() *ir.Expr { return ir.Apply(ir.OpAdd) })
	for range sites {
		open, load := variable(800+r.Int64N(400)), ir.Apply(ir.OpAdd)
		for c, demand := range demands {
			serves := variable(r.Int64N(100))
			require(ir.OpLe, serves, open)
			served[c].Args, load.Args = append(served[c].Args, serves), append(load.Args, ir.Apply(ir.OpMul, ir.Const(demand), serves))
		}
		require(ir.OpLe, load, ir.Const(60+r.Int64N(60)))
	}
	for _, count := range served {
		require(ir.OpEq, count, ir.Const(1))
	}
	p.Objectives = []ir.Objective{{Expr: weightedSum(profits), Maximize: true}}
	return p
}

func TestCutsAndNeighbourhoodsNearlyCloseFacilityLocation(t *testing.T) {
	for seed := range uint64(3) {
		board, _ := play(t, facilities(seed), options{neighbourhoods: true, cuts: true}, 30_000_000)
		if best := board.Best(); best == nil || best.Cost-board.Bound() > best.Cost/12 {
			t.Errorf("seed %d: found %+v, with the bound %d", seed, best, board.Bound())
		}
	}
}
