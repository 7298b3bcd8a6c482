package graph

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
	"github.com/regatta-solver/regatta/internal/propagator/distinct"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func postCircuit(g *proptest.Gen, next []engine.Var, base int64) {
	mayBeEmpty := g.Rand.IntN(2) == 0
	if g.Rand.IntN(2) == 0 { // either may hear of an assignment first
		defer distinct.AllDifferent(g.Net, flat.Unshifted(next), nil)
	} else {
		distinct.AllDifferent(g.Net, flat.Unshifted(next), nil)
	}
	addCircuit(g.Net, circuitGraph{next, base}, mayBeEmpty, propagator.Backoff{Off: g.Rand.IntN(4) > 0})
	g.Expect(&constraint.Circuit[*ir.Expr]{Next: g.Exprs(next...), Base: base, MayBeEmpty: mayBeEmpty})
}

func TestCircuit(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		n, base := g.Rand.IntN(6), g.Rand.Int64N(3)-1
		postCircuit(g, g.SomeWideVars(n, base, base+int64(n-1+g.Rand.IntN(4)/3)), base)
	})
}

func TestCircuitOnSparseGraphs(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		n, loops := 6+g.Rand.IntN(3), g.Rand.IntN(3)
		lists, tour := make(proptest.ValueLists, n), g.Rand.Perm(n)
		for k, i := range tour {
			lists[i] = []int64{int64(tour[(k+1)%n]), int64(tour[(k+n-1)%n]), g.Rand.Int64N(int64(n))}
			if g.Rand.IntN(2) < loops {
				lists[i] = append(lists[i], int64(i))
			} else if g.Rand.IntN(2) == 0 {
				lists[i] = append(lists[i], g.Rand.Int64N(int64(n)))
			}
		}
		postCircuit(g, lists.Declare(g.Net), 0)
	})
}

func TestCircuitRules(t *testing.T) {
	for name, c := range map[string]struct{ from, to proptest.ValueLists }{
		"a chain may not close":       {proptest.ValueLists{{1}, {0, 2}, {0, 1}}, proptest.ValueLists{{1}, {2}, {0}}},
		"unless the rest is optional": {proptest.ValueLists{{1}, {0, 2}, {0, 2}}, proptest.ValueLists{{1}, {0, 2}, {0, 2}}},
		"a cycle leaves the rest out": {proptest.ValueLists{{1}, {0}, {2, 3}, {2, 3}}, proptest.ValueLists{{1}, {0}, {2}, {3}}},
		"two parts":                   {proptest.ValueLists{{1, 2}, {0, 2}, {0, 1}, {4, 5}, {3, 5}, {3, 4}}, nil},
		"out of reach": {
			proptest.ValueLists{{1, 2}, {0, 2}, {0, 1}, {0, 3, 4}, {3, 4}},
			proptest.ValueLists{{1, 2}, {0, 2}, {0, 1}, {3}, {4}},
		},
		"no way back": {
			proptest.ValueLists{{1, 2, 3}, {0, 2}, {0, 1}, {3, 4}, {3, 4}},
			proptest.ValueLists{{1, 2}, {0, 2}, {0, 1}, {3}, {4}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.from.FiltersTo(t, c.to, func(net *engine.Network, x []engine.Var) {
				distinct.AllDifferent(net, flat.Unshifted(x), nil)
				Circuit(net, x, 0, false)
			})
		})
	}
}

func TestCircuitDoesNotAllocate(t *testing.T) {
	net, next := engine.NewNetwork(), make([]engine.Var, 70)
	for i := range next {
		next[i] = net.NewVar(ir.Range(0, int64(len(next)-1)))
	}
	distinct.AllDifferent(net, flat.Unshifted(next), nil)
	addCircuit(net, circuitGraph{next, 0}, false, propagator.Backoff{Off: true})
	proptest.CheckDiveDoesNotAllocate(t, net, next)
}
