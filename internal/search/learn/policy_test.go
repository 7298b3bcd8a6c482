package learn

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestASecondaryPolicyKeepsItsShareOnlyWhileItFindsSolutions(t *testing.T) {
	const run, runs, nobody = 1 << 20, 3000, -1
	for finder, want := range map[int]float64{nobody: 0.5 * leastUnsolvedPart, 0: 0.5 * leastSolvedPart, 1: 0.5} {
		m := policies{all: []policy{{share: 1}, {share: 0.5}}, solved: finder != nobody}
		var had [2]float64
		for i := range int64(runs) {
			if m.current == finder {
				m.found(i * run)
			}
			m.next(i * run)
			had[m.current]++
		}
		if got := had[1] / had[0]; math.Abs(got-want) > 0.01 {
			t.Errorf("policy %d finds them: the second has %.3f of the first one's work, want %.3f", finder, got, want)
		}
	}
}

// costly returns an activity over a free variable, a small term, a wide one and one that is a gain.
func costly() (*Activity, []engine.Var) {
	net := engine.NewNetwork()
	free, small, wide, gain := net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(2, 9)), net.NewVar(ir.Range(0, 1000)), net.NewVar(ir.Range(0, 9))
	p := &compile.Program{Net: net, Cost: engine.NoVar, CostTerms: []compile.Term{{Coef: 3, Var: small}, {Coef: 1, Var: wide}, {Coef: -2, Var: gain}}}
	e := engine.New(net, new(atomic.Bool))
	e.Record(0)
	a := NewActivity(p, e, 1, nil)
	a.Toward([]int64{0, 5, 5, 500, 5}, true)
	return a, []engine.Var{free, small, wide, gain}
}

// dive returns the variables in the order of their first decisions, and their values.
func dive(e *engine.Engine, branch func() (engine.Lit, bool), vars []engine.Var) (order []engine.Var, values []int64) {
	for l, open := branch(); open; l, open = branch() {
		e.Push()
		e.Set(l, engine.Decided())
		order = append(order, l.Var)
	}
	for _, x := range vars {
		values = append(values, e.Min(x))
	}
	return slices.Compact(order), values
}

func TestAnOptimisticActivityKeepsToTheTargetButForTheCost(t *testing.T) {
	a, vars := costly()
	a.Optimistic = true
	if _, values := dive(a.e, a.Branch, vars); !slices.Equal(values, []int64{5, 2, 0, 9}) {
		t.Errorf("the values are %v", values)
	}
}

func TestGreedyTakesTheCostFirstInANewOrderEachRun(t *testing.T) {
	a, vars := costly()
	g, firsts := newGreedy(a, rand.New(rand.NewPCG(1, 2))), map[engine.Var]bool{}
	for range 20 {
		g.Restarted()
		order, values := dive(a.e, g.Branch, vars)
		if !slices.Equal(values, []int64{5, 2, 0, 9}) || order[len(order)-1] != vars[0] {
			t.Fatalf("the values are %v, in the order %v", values, order)
		}
		firsts[order[0]] = true
		a.backtrack(0)
	}
	if len(firsts) != 3 {
		t.Errorf("only %v came first", firsts)
	}
}
