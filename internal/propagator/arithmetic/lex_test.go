package arithmetic

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestLex(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		n, strict := g.Rand.IntN(5), g.Rand.IntN(2) == 0
		vars := g.SomeWideVars(2*n, -1, 2-int64(n+1)/2)
		Lex(g.Net, vars[:n], vars[n:], strict)
		g.Expect(&constraint.Lex[*ir.Expr]{Lesser: g.Exprs(vars[:n]...), Greater: g.Exprs(vars[n:]...), Strict: strict})
		if propagator.Unrepeated(g.Net, vars) {
			g.ExpectDomainConsistent()
		}
	})
}

func TestLexLooksAhead(t *testing.T) {
	proptest.ValueLists{{1}, {0, 1}, {2}, {5}, {0, 1}, {0, 1}, {1, 2}, {4}}.FiltersTo(t, proptest.ValueLists{{1}, {0}, {2}, {5}, {1}, {1}, {1, 2}, {4}},
		func(net *engine.Network, x []engine.Var) { Lex(net, x[:4], x[4:], false) })
}

func TestLexDoesNotAllocate(t *testing.T) {
	net, vars := engine.NewNetwork(), make([]engine.Var, 140)
	for i := range vars {
		vars[i] = net.NewVar(ir.Range(0, 69))
	}
	Lex(net, vars[:70], vars[70:], false)
	proptest.CheckDiveDoesNotAllocate(t, net, vars)
}
