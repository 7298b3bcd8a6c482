package hunt

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/core"
	"github.com/regatta-solver/regatta/internal/search/knapsack"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/relaxed"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// packing is a knapsack as a problem, with its greatest gain, that with items in fractions, and that of all items.
type packing struct {
	*ir.Problem
	best, fractional, all int64
}

func newPacking(seed uint64) packing {
	const items, capacity = 24, 300
	r, p := rand.New(rand.NewPCG(seed, 2)), &ir.Problem{}
	load, gain := ir.Apply(ir.OpAdd), ir.Apply(ir.OpAdd)
	var best [capacity + 1]int64
	var all [][2]int64
	for i := range items {
		weight := 10 + r.Int64N(50)
		profit := weight + r.Int64N(30)
		all = append(all, [2]int64{weight, profit})
		p.Vars = append(p.Vars, ir.Variable{Name: fmt.Sprint("x", i), Domain: ir.Range(0, 1)})
		load.Args = append(load.Args, ir.Apply(ir.OpMul, ir.Const(weight), ir.Var(i)))
		gain.Args = append(gain.Args, ir.Apply(ir.OpMul, ir.Const(profit), ir.Var(i)))
		for room := int64(capacity); room >= weight; room-- {
			best[room] = max(best[room], best[room-weight]+profit)
		}
	}
	p.Constraints = []ir.Constraint{{Body: ir.Apply(ir.OpLe, load, ir.Const(capacity))}}
	p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpNeg, gain)}}
	slices.SortFunc(all, func(a, b [2]int64) int { return cmp.Compare(b[1]*a[0], a[1]*b[0]) })
	k, room := packing{Problem: p, best: best[capacity]}, int64(capacity)
	for _, item := range all {
		k.all += item[1]
		taken := min(room, item[0])
		k.fractional, room = k.fractional+item[1]*taken/item[0], room-taken
	}
	return k
}

func (k packing) newVar(lo, hi int64) *ir.Expr {
	k.Vars = append(k.Vars, ir.Variable{Name: fmt.Sprint("y", len(k.Vars)), Domain: ir.Range(lo, hi)})
	return ir.Var(len(k.Vars) - 1)
}

func (k packing) require(body ir.Body) {
	k.Constraints = append(k.Constraints, ir.Constraint{Body: body})
}

// addHarmless makes each harmless addition half of the time, and returns the cost of a gain.
func (k packing) addHarmless(r *rand.Rand) func(gain int64) int64 {
	scale, offset, goal := int64(1), int64(0), &k.Objectives[0]
	rescale := func(factor, constant int64) {
		goal.Expr = ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(factor), goal.Expr), ir.Const(constant))
		scale, offset = factor*scale, factor*offset+constant
	}
	name := func() {
		total := k.newVar(-100_000, 100_000)
		k.require(ir.Apply(ir.OpEq, total, goal.Expr))
		goal.Expr = total
	}
	some, one := []*ir.Expr{ir.Var(0), ir.Var(5), ir.Var(9)}, []*ir.Expr{ir.Const(1), ir.Const(1), ir.Const(1)}
	for _, add := range []func(){
		name,
		func() { rescale(1, 1+r.Int64N(50)) },
		func() { rescale(2+r.Int64N(5), 0) },
		name,
		func() { k.newVar(0, 1000) },
		func() { k.require(ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, some...), ir.Const(3))) },
		func() {
			k.require(&constraint.AllDifferent[*ir.Expr]{List: []*ir.Expr{k.newVar(0, 5000), k.newVar(0, 6000), k.newVar(0, 7000)}})
		},
		func() {
			k.require(&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(some, one, one), Capacity: ir.Const(3)})
		},
	} {
		if r.IntN(2) == 0 {
			add()
		}
	}
	return func(gain int64) int64 { return offset - scale*gain }
}

// runAlone gives a strategy that may stay idle some work, and returns the board.
func runAlone(t *testing.T, kind strategy.Kind, p *ir.Problem, keep presolve.Keep) strategy.Port {
	env := &strategy.Env{Problem: p, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Rand: rand.New(rand.NewPCG(1, 1)), Stop: new(atomic.Bool), Optional: true}
	env.Program = func(f compile.Flavour) *compile.Program {
		return compile.Prepare(p, keep, env.Stop).Compile(f, env.Stop)
	}
	env.Structure = func() *structure.Structure { return compile.Lift(p, env.Stop) }
	env.Submit = func(values []int64) {
		if err := p.Check(values); err != nil {
			t.Fatal(err)
		}
		env.Port.Offer(&strategy.Solution{Values: values, Cost: cost(p, values)})
	}
	s, status := kind.New(env, strategy.Defaults(kind.Keys)), strategy.Paused
	for turn := 0; turn < 5 && status == strategy.Paused; turn++ {
		status = s.Run(200_000)
	}
	if best := env.Port.Best(); status == strategy.Exhausted && best != nil {
		env.Port.Prove(best.Cost)
	}
	return env.Port
}

func TestNoHarmlessAdditionTurnsOffASearch(t *testing.T) {
	dive := relaxed.Kinds()[slices.IndexFunc(relaxed.Kinds(), func(k strategy.Kind) bool { return k.Name == "lp-dive" })]
	for seed := range uint64(30) {
		k := newPacking(seed)
		costOf := k.addHarmless(rand.New(rand.NewPCG(seed, 3)))
		if err := k.Validate(); err != nil {
			t.Fatal(err)
		}
		keep := []presolve.Keep{presolve.AnOptimum, presolve.EverySolution, presolve.AsWritten}[seed%3]
		if bound := runAlone(t, knapsack.Kind(), k.Problem, keep).Bound(); bound != costOf(k.best) {
			t.Errorf("seed %d: knapsack proves %d, want %d", seed, bound, costOf(k.best))
		}
		if bound := runAlone(t, dive, k.Problem, keep).Bound(); bound < costOf(k.fractional) || bound > costOf(k.best) {
			t.Errorf("seed %d: the relaxation proves %d, want %d to %d", seed, bound, costOf(k.fractional), costOf(k.best))
		}
		if bound := runAlone(t, core.Kind(), k.Problem, keep).Bound(); bound <= costOf(k.all) || bound > costOf(k.best) {
			t.Errorf("seed %d: core proves %d, want %d to %d", seed, bound, costOf(k.all)+1, costOf(k.best))
		}
		if best := runAlone(t, local.JumpKind(), k.Problem, keep).Best(); best == nil || best.Cost > costOf(k.best*9/10) {
			t.Errorf("seed %d: jump finds %v, want %d or less", seed, best, costOf(k.best*9/10))
		}
	}
}
