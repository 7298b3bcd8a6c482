package arithmetic

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/table"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// A ring of random links is often a rising cycle under some values of the two
// side variables, and has solutions under others.
func TestCyclesOfInequalities(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		g.Net.SuspectCreepAfter(g.Rand.IntN(3))
		ring := make([]engine.Var, 2+g.Rand.IntN(2))
		for i := range ring {
			ring[i] = g.Net.NewVar(ir.Range(0, []int64{2: 30, 3: 12}[len(ring)]))
		}
		sides := []engine.Var{g.Net.NewVar(ir.Range(0, 1)), g.Net.NewVar(ir.Range(-1, 1))}
		for i, x := range ring {
			linkAtRandom(g, x, ring[(i+1)%len(ring)], sides[g.Rand.IntN(2)])
		}
	})
}

func linkAtRandom(g *proptest.Gen, x, y, side engine.Var) {
	offset := g.Rand.Int64N(3) - 1
	from, to := flat.View{Var: x, Offset: offset}, flat.View{Var: y}
	shifted := ir.Apply(ir.OpAdd, g.Expr(x), ir.Const(offset))
	sum := ir.Apply(ir.OpAdd, shifted, g.Expr(side))
	onlyIf := func(meaning *ir.Expr) engine.Lit {
		g.Expect(ir.Apply(ir.OpImp, ir.Apply(ir.OpLe, ir.Const(1), g.Expr(side)), meaning))
		return engine.GE(side, 1)
	}
	switch g.Rand.IntN(7) {
	case 0:
		Linear(g.Net, onlyIf(ir.Apply(ir.OpLe, shifted, g.Expr(y))), []flat.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}}, -offset)
	case 1:
		Equal(g.Net, onlyIf(ir.Apply(ir.OpEq, shifted, g.Expr(y))), from, to)
	case 2:
		Addition(g.Net, engine.True(), from, flat.View{Var: side}, to, false)
		g.Expect(ir.Apply(ir.OpLe, sum, g.Expr(y)))
	case 3:
		Addition(g.Net, engine.True(), from, flat.View{Var: side}, to, true)
		g.Expect(ir.Apply(ir.OpEq, sum, g.Expr(y)))
	case 4:
		a, b := 2+g.Rand.Int64N(2), 2+g.Rand.Int64N(2)
		Linear(g.Net, engine.True(), []flat.Term{{Coef: a, Var: x}, {Coef: -b, Var: y}, {Coef: 1, Var: side}}, offset)
		left := ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(a), g.Expr(x)), ir.Apply(ir.OpMul, ir.Const(-b), g.Expr(y)), g.Expr(side))
		g.Expect(ir.Apply(ir.OpLe, left, ir.Const(offset)))
	case 5:
		Maximum(g.Net, to, []flat.View{from, {Var: side}})
		g.Expect(ir.Apply(ir.OpEq, g.Expr(y), ir.Apply(ir.OpMax, shifted, g.Expr(side))))
	default:
		table.Element(g.Net, flat.Shifted{Var: side, Offset: 1}, []engine.Var{y, x, y}, y, table.OnValues)
		g.Expect(ir.Apply(ir.OpImp, ir.Apply(ir.OpEq, g.Expr(side), ir.Const(0)), ir.Apply(ir.OpEq, g.Expr(x), g.Expr(y))))
	}
}

func TestCreepingBoundsFailAtOnce(t *testing.T) {
	for name, atMost := range map[string]func(net *engine.Network, x, y, gap engine.Var){
		"difference": func(net *engine.Network, x, y, _ engine.Var) {
			Linear(net, engine.True(), []flat.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}}, 0)
		},
		"linear": func(net *engine.Network, x, y, gap engine.Var) {
			Linear(net, engine.True(), []flat.Term{{Coef: 3, Var: x}, {Coef: -3, Var: y}, {Coef: 2, Var: gap}}, 2)
		},
		"equal": func(net *engine.Network, x, y, _ engine.Var) {
			Equal(net, engine.True(), flat.View{Var: x}, flat.View{Var: y})
		},
		"addition": func(net *engine.Network, x, y, gap engine.Var) {
			Addition(net, engine.True(), flat.View{Var: x}, flat.View{Var: gap}, flat.View{Var: y}, true)
		},
		"element": func(net *engine.Network, x, y, gap engine.Var) {
			table.Element(net, flat.Shifted{Var: engine.Zero, Offset: 1}, []engine.Var{gap, x}, y, table.OnValues)
		},
		"maximum": func(net *engine.Network, x, y, gap engine.Var) {
			Maximum(net, flat.View{Var: y}, []flat.View{{Var: gap}, {Var: x}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			net := engine.NewNetwork()
			wide := ir.Range(0, 1<<21)
			x, y, gap, on := net.NewVar(wide), net.NewVar(wide), net.NewVar(wide), net.NewVar(ir.Range(0, 1))
			atMost(net, x, y, gap)
			Linear(net, engine.GE(on, 1), []flat.Term{{Coef: 1, Var: y}, {Coef: -1, Var: x}}, -1)
			net.AddClause(engine.GE(on, 1))
			if e := engine.New(net, nil); e.Propagate() || e.Work() > 100_000 {
				t.Errorf("x <= y < x was not refuted early: x is in %d..%d after %d units of work", e.Min(x), e.Max(x), e.Work())
			}
		})
	}
}

// Each row {a, i, b, j, limit} is a*x[i] + b*x[j] <= limit.
type pairRows [][5]int64

func (rows pairRows) post(net *engine.Network, x []engine.Var) {
	for _, r := range rows {
		Linear(net, engine.True(), []flat.Term{{Coef: r[0], Var: x[r[1]]}, {Coef: r[2], Var: x[r[3]]}}, r[4])
	}
}

func TestScaledCycles(t *testing.T) {
	proptest.Check(t, 80, func(g *proptest.Gen) {
		g.Net.SuspectCreepAfter(g.Rand.IntN(3))
		x := []engine.Var{g.Net.NewVar(ir.Range(-6, 14)), g.Net.NewVar(ir.Range(-6, 14))}
		a, b := 1+g.Rand.Int64N(9), 1+g.Rand.Int64N(9)
		// Nearly opposite rows leave a thin wedge, along which bounds move slowly.
		rows := pairRows{{a, 0, -b, 1, g.Rand.Int64N(9) - 6}, {-a - g.Rand.Int64N(2), 0, b + g.Rand.Int64N(2), 1, g.Rand.Int64N(9) - 4}}
		rows.post(g.Net, x)
		for _, r := range rows {
			sum := ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(r[0]), g.Expr(x[0])), ir.Apply(ir.OpMul, ir.Const(r[2]), g.Expr(x[1])))
			g.Expect(ir.Apply(ir.OpLe, sum, ir.Const(r[4])))
		}
	})
}

func TestBoundsDoNotCreepRoundAScaledCycle(t *testing.T) {
	const million, refuted = 1_000_000, -1
	for name, c := range map[string]struct {
		rows  pairRows
		least int64 // of x[0]
	}{
		"scales that cancel": {pairRows{{2, 0, -3, 1, -1}, {3, 1, -5, 2, 0}, {5, 2, -2, 0, 0}}, refuted},
		"even and odd":       {pairRows{{1, 0, -2, 1, 0}, {-1, 0, 2, 1, 0}, {1, 0, -2, 2, 1}, {-1, 0, 2, 2, -1}}, refuted},
		"slowly diverging":   {pairRows{{million + 1, 0, -million, 1, -1}, {1, 1, -1, 0, 0}}, refuted},
		"slowly converging":  {pairRows{{million - 1, 0, -million, 1, -5 * million}, {1, 1, -1, 0, 0}}, 5 * million},
	} {
		net, wide := engine.NewNetwork(), ir.Range(0, 1<<36)
		x := []engine.Var{net.NewVar(wide), net.NewVar(wide), net.NewVar(wide)}
		c.rows.post(net, x)
		e, least := engine.New(net, nil), int64(refuted)
		if e.Propagate() {
			least = e.Min(x[0])
		}
		if least != c.least || e.Work() > 200_000 {
			t.Errorf("%s: the least value is %d after %d units of work, want %d", name, least, e.Work(), c.least)
		}
	}
}

func TestAnImpatientEngineGivesUpOnCreepThatNoCycleExplains(t *testing.T) {
	net, wide := engine.NewNetwork(), ir.Range(0, 1<<22)
	chosen, on := net.NewVar(wide), net.NewVar(ir.Range(0, 1))
	options := []engine.Var{net.NewVar(wide), net.NewVar(wide)}
	Maximum(net, flat.View{Var: chosen}.Neg(), []flat.View{flat.View{Var: options[0]}.Neg(), flat.View{Var: options[1]}.Neg()})
	for _, x := range options {
		Linear(net, engine.GE(on, 1), []flat.Term{{Coef: 1, Var: chosen}, {Coef: -1, Var: x}}, -1)
	}
	e := engine.New(net, nil)
	e.GiveUpOnCreep()
	for _, c := range []struct {
		value int64
		holds bool
	}{{1, false}, {0, true}} {
		holds := e.Propagate()
		e.Push()
		holds = holds && e.Fix(on, c.value, engine.Decided()) && e.Propagate()
		if holds != c.holds || e.Work() > 5_000_000 {
			t.Errorf("with %d, propagation returned %t after %d units of work", c.value, holds, e.Work())
		}
		e.Backtrack(0)
	}
}
