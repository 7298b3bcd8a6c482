package lns_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/lns"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// assignment gives each of n workers a different job. Job (i+shift)%n costs worker i
// nothing, and every other job something, so the optimum is 0.
func assignment(n, shift int) (p *ir.Problem, start []int64) {
	chance := rand.New(rand.NewPCG(1, 2))
	p = &ir.Problem{Arrays: []ir.Array{{Name: "job", Dims: []int{n}}}}
	jobs, total := make([]*ir.Expr, n), ir.Apply(ir.OpAdd)
	for i := range n {
		p.Vars = append(p.Vars, ir.Variable{Name: "job", Domain: ir.Range(0, int64(n-1))})
		p.Arrays[0].Vars, jobs[i], start = append(p.Arrays[0].Vars, i), ir.Var(i), append(start, int64(i))
		costs := make([]*ir.Expr, n)
		for j := range costs {
			costs[j] = ir.Const(1 + chance.Int64N(50))
		}
		costs[(i+shift)%n] = ir.Const(0)
		total.Args = append(total.Args, ir.Element(costs, jobs[i], 0))
	}
	p.Constraints = []ir.Constraint{{Body: &constraint.AllDifferent[*ir.Expr]{List: jobs}}}
	p.Objectives = []ir.Objective{{Expr: total}}
	return p, start
}

// seed offers one solution and has nothing more to do.
type seed struct {
	env    *strategy.Env
	values []int64
}

func (s seed) Run(int64) strategy.Status {
	s.env.Submit(s.values)
	return strategy.Idle
}

func TestImprovesAPoorSolutionToTheOptimum(t *testing.T) {
	for _, mix := range []string{"lns", "lns:learn=false", "lns:wander=false", "lns:presolve=true", "lns:pool=true"} {
		p, start := assignment(20, 7)
		giver := strategy.Kind{Name: "seed", New: func(env *strategy.Env, _ strategy.Settings) strategy.Strategy { return seed{env, start} }}
		result, err := race.Run(context.Background(), p, race.Config{
			Mix: "seed," + mix, Extra: []strategy.Kind{giver}, Workers: 1, ConflictLimit: 200_000,
			OnSolution: func(s race.Solution) bool { return s.Objective > 0 },
		})
		if err != nil {
			t.Fatal(err)
		}
		if best := result.Best; best.Objective != 0 || best.Finder != mix || len(result.Faults) > 0 {
			t.Errorf("%s: cost %d by %s, faults %v; want cost 0", mix, best.Objective, best.Finder, result.Faults)
		}
	}
}

func TestProvesNothingWithoutASolution(t *testing.T) {
	p, _ := assignment(5, 1)
	result, err := race.Run(context.Background(), p, race.Config{Mix: "lns", Workers: 2})
	if err != nil || result.Status != race.Unknown || result.Complete {
		t.Errorf("got %+v, %v; want an unknown result", result, err)
	}
}

// rivalled interrupts a search often, with a solution that is only just better.
type rivalled struct {
	strategy.Strategy
	env     *strategy.Env
	problem *ir.Problem
	stalls  *int
}

func (r rivalled) Run(int64) strategy.Status {
	if r.env.Port.Best() != nil {
		if r.Strategy.Run(2000) != strategy.Paused && !r.env.Stop.Load() {
			*r.stalls++
			return strategy.Idle
		}
		r.offerLeastGain()
	}
	return strategy.Paused
}

func (r rivalled) offerLeastGain() {
	best := r.env.Port.Best()
	price := func(worker int, job int64) int64 {
		jobs := slices.Clone(best.Values)
		jobs[worker] = job
		cost, _ := r.problem.Objectives[0].Expr.Args[worker].Eval(jobs)
		return cost
	}
	for i, a := range best.Values {
		for j, b := range best.Values {
			if price(i, b)+price(j, a) == price(i, a)+price(j, b)-1 {
				swapped := slices.Clone(best.Values)
				swapped[i], swapped[j] = b, a
				r.env.Submit(swapped)
				return
			}
		}
	}
}

func TestGoesOnFromAnotherStrategysSolution(t *testing.T) {
	for seedNumber := range uint64(20) {
		p, start := assignment(20, 7)
		stalls, kind := 0, lns.Kind()
		inner := kind.New
		kind.Name, kind.New = "rivalled", func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
			env.Submit(start)
			return rivalled{inner(env, s), env, p, &stalls}
		}
		result, err := race.Run(context.Background(), p, race.Config{
			Mix: "rivalled", Extra: []strategy.Kind{kind}, Workers: 1, Seed: seedNumber,
			ConflictLimit: 500, OnSolution: func(s race.Solution) bool { return s.Objective > 0 && stalls == 0 },
		})
		if err != nil || stalls > 0 || len(result.Faults) > 0 {
			t.Fatalf("seed %d: %d turns did nothing; error %v, faults %v", seedNumber, stalls, err, result.Faults)
		}
	}
}
