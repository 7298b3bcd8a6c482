package distinct

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestRows(t *testing.T) {
	proptest.Check(t, 400, func(g *proptest.Gen) {
		width := 1 + g.Rand.IntN(3)
		cells, except := g.SomeWideVars(width*g.Rand.IntN(1+6/width), 0, 2), make([]int64, width*g.Rand.IntN(3))
		for k := range except {
			except[k] = g.Rand.Int64N(3)
		}
		Rows(g.Net, width, cells, except)
		g.Expect(&constraint.DifferentRows[*ir.Expr]{Width: width, Cells: g.Exprs(cells...), Except: except})
	})
}

func TestRowsActsOnTheLastVariable(t *testing.T) {
	proptest.ValueLists{{1}, {2}, {1}, {1, 2, 3}, {1, 2}, {2}}.FiltersTo(t, proptest.ValueLists{{1}, {2}, {1}, {1, 3}, {2}, {2}},
		func(net *engine.Network, x []engine.Var) { Rows(net, 2, x, nil) })
}
