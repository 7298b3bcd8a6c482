package strategy_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

const cost, common, private engine.Var = 1, 2, 3

// twoStrategies returns two ends of a board, and a program in which common <= 4
// makes the cost at least 3.
func twoStrategies() (mine, theirs *strategy.Env, p *compile.Program) {
	net := engine.NewNetwork()
	for range 3 {
		net.NewVar(ir.Range(0, 9))
	}
	net.AddClause(engine.GE(common, 5), engine.GE(cost, 3))
	ports := strategy.Sharing(sharing.Everything()).Board(2, false)
	p = &compile.Program{Net: net, Cost: cost, Common: private, Flavour: compile.ForLearning, Origins: []int32{1}}
	return &strategy.Env{Port: ports[0], Stop: new(atomic.Bool)}, &strategy.Env{Port: ports[1]}, p
}

func TestExchangeTradesBounds(t *testing.T) {
	mine, theirs, p := twoStrategies()
	e := mine.NewEngine(p)
	theirs.Port.Offer(&strategy.Solution{Cost: 8})
	theirs.Publish(p, []engine.Lit{engine.LE(common, 4)}, 1)
	if !mine.Exchange(p, e, 1) || e.Max(cost) != 7 || theirs.Port.Bound() != 3 {
		t.Fatalf("the cost is %d..%d, and the board's bound %d", e.Min(cost), e.Max(cost), theirs.Port.Bound())
	}
	theirs.Port.Prove(8)
	if mine.Exchange(p, e, 1) || strategy.Failed(e) != strategy.Exhausted {
		t.Error("a bound that meets the best cost does not end the search")
	}
	mine.Stop.Store(true)
	if strategy.Failed(e) != strategy.Broken {
		t.Error("a search that was stopped claims a proof")
	}
}

func TestExchangeTakesOnlyFactsThatMeanTheSameHere(t *testing.T) {
	mine, theirs, p := twoStrategies()
	e, other := mine.NewEngine(p), &compile.Program{Flavour: compile.ForMAC, Common: private}
	theirs.Publish(other, []engine.Lit{engine.GE(common, 1)}, 1)
	theirs.Publish(other, []engine.Lit{engine.GE(private, 1)}, 1)
	theirs.Publish(p, []engine.Lit{engine.LE(private, 8)}, 1)
	theirs.Publish(p, []engine.Lit{engine.False(), engine.LE(common, 8)}, 1) // too long
	mine.Exchange(p, e, 1)
	got := []int64{e.Min(common), e.Max(common), e.Min(private), e.Max(private)}
	if want := []int64{1, 9, 0, 8}; !slices.Equal(got, want) {
		t.Errorf("the bounds are %v, want %v", got, want)
	}
}

func TestEnterCubePassesOverEmptyParts(t *testing.T) {
	env, _, p := twoStrategies()
	env.Assumptions = []engine.Lit{engine.LE(cost, 2)}
	cubes, done := [][]engine.Lit{{engine.EQ(common, 4)}, {engine.EQ(common, 6)}}, 0
	env.Enumeration = &strategy.Enumeration{
		Next: func() ([]engine.Lit, bool) { return cubes[done%len(cubes)], done < len(cubes) },
		Done: func() { done++ },
	}
	e := env.NewEngine(p)
	e.Propagate()
	if status := env.EnterCube(e); status != strategy.Paused || done != 1 || e.Level() != 1 || !e.IsTrue(cubes[1][0]) {
		t.Fatalf("status %d at level %d, with %d parts done", status, e.Level(), done)
	}
	e.Backtrack(0)
	env.Enumeration.Done()
	if status := env.EnterCube(e); status != strategy.Idle {
		t.Errorf("status %d with no part left", status)
	}
}

func TestAConflictIsBlamedOnItsOrigin(t *testing.T) {
	env, _, p := twoStrategies()
	env.Assumptions, env.Blame = []engine.Lit{engine.LE(cost, 2), engine.LE(common, 4)}, make([]int64, 2)
	e := env.NewEngine(p)
	e.Propagate()
	env.CountConflict(p, e)
	if env.Stats.Conflicts != 1 || !slices.Equal(env.Blame, []int64{0, 1}) {
		t.Errorf("%d conflicts, blamed as %v", env.Stats.Conflicts, env.Blame)
	}
}
