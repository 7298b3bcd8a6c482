package distinct

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestPrecedenceChain(t *testing.T) {
	proptest.Check(t, 400, func(g *proptest.Gen) {
		list := g.SomeWideVars(g.Rand.IntN(7), -1, 2)
		values := []int64{-1, 0, 1, 2}
		if g.Rand.IntN(2) == 0 {
			g.Rand.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
		}
		values = values[:4-g.Rand.IntN(3)*g.Rand.IntN(3)]
		Precedence(g.Net, list, values)
		g.Expect(&constraint.Precedence[*ir.Expr]{List: g.Exprs(list...), Values: values})
		if propagator.Unrepeated(g.Net, list) {
			g.ExpectDomainConsistent()
		}
	})
}

func TestPrecedenceChainSeesMoreThanItsPairs(t *testing.T) {
	proptest.ValueLists{{1, 2}, {1, 2, 3}, {1, 3}, {3, 4}}.FiltersTo(t, proptest.ValueLists{{1}, {2}, {1, 3}, {3, 4}},
		func(net *engine.Network, x []engine.Var) { Precedence(net, x, []int64{1, 2, 3, 4}) })
}
