package table

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func elementExpect(g *proptest.Gen, index flat.Shifted, list []*ir.Expr, result engine.Var) {
	g.Expect(ir.Apply(ir.OpEq, ir.Element(list, g.Expr(index.Var), -index.Offset), g.Expr(result)))
}

// elementAnyVar is wide one time in five.
func elementAnyVar(g *proptest.Gen, lo, hi int64) engine.Var {
	if g.Rand.IntN(5) == 0 {
		return g.WideVar(lo, hi)
	}
	return g.Var(lo, hi)
}

func TestElementConstAgainstBruteForce(t *testing.T) {
	for _, c := range []struct{ cases, n, hi int }{{600, 9, 5}, {25, 150, 140}} {
		proptest.Check(t, c.cases, func(g *proptest.Gen) {
			index := flat.Shifted{Var: elementAnyVar(g, -2, int64(c.n)), Offset: g.Rand.Int64N(3) - 1}
			result := index.Var
			if g.Rand.IntN(12) > 0 {
				result = elementAnyVar(g, -2, int64(c.hi))
			}
			var values []int64
			var list []*ir.Expr
			for range g.Rand.IntN(c.n + 1) {
				v := g.Rand.Int64N(int64(c.hi)+4) - 3
				values, list = append(values, v), append(list, ir.Const(v))
			}
			boundsOnly, filtering := g.Rand.IntN(4) == 0, Filtering(g.Rand.IntN(2))
			elementConstAdd(g.Net, index, values, result, filtering, boundsOnly)
			elementExpect(g, index, list, result)
			if g.Net.Narrow(result) && !boundsOnly && filtering == OnValues {
				g.ExpectDomainConsistent()
			}
		})
	}
}

func TestMonotoneElementAgainstBruteForce(t *testing.T) {
	proptest.Check(t, 600, func(g *proptest.Gen) {
		index := flat.Shifted{Var: elementAnyVar(g, -2, 9), Offset: g.Rand.Int64N(3) - 1}
		result := index.Var
		if g.Rand.IntN(12) > 0 {
			result = elementAnyVar(g, -6, 6)
		}
		sign, height := 1-2*g.Rand.Int64N(2), -g.Rand.Int64N(7)
		var values []int64
		var list []*ir.Expr
		for range 1 + g.Rand.IntN(9) {
			height += g.Rand.Int64N(3)
			values, list = append(values, sign*height), append(list, ir.Const(sign*height))
		}
		g.Net.Add(&elementMonotone{propagator.Shifted(index), values, elementSlope(values), result})
		elementExpect(g, index, list, result)
	})
}

func TestALongMonotoneElementMovesABoundAtOnce(t *testing.T) {
	const day, days = 1440, 10
	var values []int64
	for minute := range int64(day * days) {
		values = append(values, minute/day)
	}
	net := engine.NewNetwork()
	minute, date := net.NewVar(ir.Range(0, day*days-1)), net.NewVar(ir.Range(0, days))
	ElementConst(net, flat.Shifted{Var: minute}, values, date, OnValues)
	e := engine.New(net, new(atomic.Bool))
	e.Record(0)
	e.Propagate()
	e.Push()
	if !e.SetMin(date, 7, engine.Decided()) || !e.Propagate() || e.Min(minute) != 7*day || len(e.Events()) > 2 {
		t.Errorf("the minute is from %d, after %d events", e.Min(minute), len(e.Events()))
	}
}

func TestElementConstLiftsBounds(t *testing.T) {
	net := engine.NewNetwork()
	index, result := net.NewVar(ir.Range(0, 5)), net.NewVar(ir.Range(0, 1e9))
	ElementConst(net, flat.Shifted{Var: index}, []int64{10, 20, 30, 40, 1e8, 50}, result, OnValues)
	tableWantReason(t, net, []engine.Lit{engine.GE(index, 3)}, engine.GE(result, 25), engine.GE(index, 2))
	tableWantReason(t, net, []engine.Lit{engine.LE(result, 60)}, engine.NE(index, 4), engine.LE(result, 1e8-1))
	tableWantReason(t, net, []engine.Lit{engine.NE(result, 30)}, engine.NE(index, 2), engine.NE(result, 30))
}
