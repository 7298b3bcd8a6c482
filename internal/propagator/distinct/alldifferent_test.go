package distinct

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// postAllDifferent shifts some of vars by step, and posts and expects the constraint.
func postAllDifferent(g *proptest.Gen, vars []engine.Var, step int64, except ir.Domain) []flat.Shifted {
	list, meaning := flat.Unshifted(vars), &constraint.AllDifferent[*ir.Expr]{Except: except}
	for i, x := range vars {
		if g.Rand.IntN(4) == 0 {
			list[i].Offset = (g.Rand.Int64N(3) - 1) * step
		}
		meaning.List = append(meaning.List, ir.Apply(ir.OpAdd, g.Expr(x), ir.Const(list[i].Offset)))
	}
	AllDifferent(g.Net, list, except)
	g.Expect(meaning)
	return list
}

func TestAllDifferent(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		except := []ir.Domain{nil, nil, ir.DomainOf(0), ir.DomainOf(-1, 1, 2)}[g.Rand.IntN(4)]
		postAllDifferent(g, g.SomeWideVars(g.Rand.IntN(5), -1, 2), 1, except)
	})
}

func TestAllDifferentRemovesAssignedValues(t *testing.T) {
	proptest.ValueLists{{0}, {1}, {0, 1, 2}, {0, 1, 2}}.FiltersTo(t, proptest.ValueLists{{0}, {1}, {0, 2}, {0}}, func(net *engine.Network, x []engine.Var) {
		AllDifferent(net, flat.Unshifted(append(x, x[3])), ir.DomainOf(0))
	})
}
