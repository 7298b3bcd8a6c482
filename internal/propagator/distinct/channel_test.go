package distinct

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestChannel(t *testing.T) {
	proptest.Check(t, 400, func(g *proptest.Gen) {
		n, xBase, yBase := g.Rand.IntN(4), g.Rand.Int64N(3)-1, g.Rand.Int64N(3)-1
		m := n + g.Rand.IntN(2)
		x := g.SomeWideVars(n, yBase-g.Rand.Int64N(2), yBase+int64(m-1))
		y := x
		if g.Rand.IntN(4) > 0 {
			y = g.SomeWideVars(m, xBase, xBase+int64(n))
		} else if g.Rand.IntN(4) > 0 {
			xBase = yBase
		}
		Channel(g.Net, x, y, xBase, yBase)
		g.Expect(&constraint.Channel[*ir.Expr]{X: g.Exprs(x...), Y: g.Exprs(y...), XBase: xBase, YBase: yBase})
	})
}

func TestChannelGoesOneWayIntoALongerList(t *testing.T) {
	proptest.ValueLists{{0, 1, 2, 3}, {2}, {0}, {1, 7}, {0, 1, 7}}.FiltersTo(t, proptest.ValueLists{{0}, {2}, {0}, {1, 7}, {1}},
		func(net *engine.Network, x []engine.Var) { Channel(net, x[:2], x[2:], 0, 0) })
}

func TestChannelMirrorsRemovalsAcrossWords(t *testing.T) {
	const n = 150
	net := engine.NewNetwork()
	var x, y []engine.Var
	for i := range int64(n) {
		x, y = append(x, net.NewVar(ir.Range(-i, n+5))), append(y, net.NewVar(ir.Range(1, n)))
	}
	Channel(net, x, y, 1, 0)
	e := engine.New(net, nil)
	e.Propagate()
	e.Push()
	e.SetMin(x[70], 100, engine.Decided())
	e.Remove(y[130], 129, engine.Decided())
	e.Fix(y[64], 64, engine.Decided())
	if !e.Propagate() || e.Has(y[99], 71) || e.Has(x[128], 130) || e.Size(x[0]) != n-1 {
		t.Fatal("the decisions did not reach the other list")
	}
	for i := range int64(n) {
		for j := range int64(n) {
			if e.Has(x[i], j) != e.Has(y[j], i+1) {
				t.Fatalf("x[%d] and y[%d] disagree", i, j)
			}
		}
	}
}
