package hunt

import (
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// leastCost tries every value of every variable, and checks each solution that is better than limit.
func leastCost(t *testing.T, p *compile.Program, e *engine.Engine, from engine.Var, limit int64) int64 {
	t.Helper()
	if !e.Propagate() {
		return limit
	}
	for int(from) < p.Net.Vars() && e.Fixed(from) {
		from++
	}
	if int(from) == p.Net.Vars() {
		if err := p.Problem.Check(p.Values(e)); err != nil {
			t.Fatal(err)
		}
		return e.Min(p.Cost)
	}
	lower := engine.LE(from, e.Min(from)+(e.Max(from)-e.Min(from))/2)
	for _, half := range []engine.Lit{lower, lower.Not()} {
		e.Push()
		if e.Set(half, engine.Given()) && e.SetMax(p.Cost, limit-1, engine.Given()) {
			limit = leastCost(t, p, e, from, limit)
		}
		e.Backtrack(e.Level() - 1)
	}
	return limit
}

func TestAPartKeepsTheOptimumOfItsNeighbourhood(t *testing.T) {
	stop, compared := new(atomic.Bool), 0
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 9))
		problem := oneOf(r, Small, Planted)(seed)
		if len(problem.Objectives) == 0 || problem.Validate() != nil || !isSmall(problem) {
			continue
		}
		plan := compile.Prepare(problem, oneOf(r, presolve.AsWritten, presolve.EverySolution, presolve.AnOptimum), stop)
		p := plan.Compile(oneOf(r, compile.ForMAC, compile.ForLearning), stop)
		e := engine.New(p.Net, nil)
		open := (p.Canonical == engine.True() || e.Set(p.Canonical.Not(), engine.Given())) && e.Propagate()
		for i := 0; i < 2 && open; i++ {
			x := oneOf(r, p.Vars...)
			open = e.Set(engine.Lit{Var: x, Op: engine.Op(r.IntN(3)), Value: e.Nth(x, r.Int64N(e.Size(x)))}, engine.Given()) && e.Propagate()
		}
		if !open {
			continue
		}
		var before, after strings.Builder
		_ = plan.Model.Print(&before, problem) // a builder cannot fail
		part := p.Part(e, nil, stop).Compile(compile.ForLearning, stop)
		_ = plan.Model.Print(&after, problem)
		if before.String() != after.String() {
			t.Fatalf("seed %d: the part changed the model from\n%s\nto\n%s", seed, &before, &after)
		}
		compared++
		if got, want := leastCost(t, part, engine.New(part.Net, nil), 0, math.MaxInt64), leastCost(t, p, e, 0, math.MaxInt64); got != want {
			t.Fatalf("seed %d: the part's least cost is %d, want %d", seed, got, want)
		}
	}
	if compared < 200 {
		t.Errorf("only %d parts were compared", compared)
	}
}

func isSmall(p *ir.Problem) bool {
	assignments := 1.0
	for _, x := range p.Vars {
		assignments *= float64(x.Domain.Size())
	}
	return assignments <= 1e6
}
