package arithmetic

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// Each link of the ring is from + offset <= to, perhaps with a gap, a condition or equality.
func TestLoopsOfLinks(t *testing.T) {
	proptest.Check(t, 120, func(g *proptest.Gen) {
		ring := make([]flat.View, 2+g.Rand.IntN(2))
		for i := range ring {
			ring[i] = flat.View{Var: g.Net.NewVar(ir.Range(-3, 3)), Negated: g.Rand.IntN(4) == 0}
		}
		on, gap := g.Net.NewVar(ir.Range(0, 1)), g.Net.NewVar(ir.Range(-2, 2))
		exprOf := func(v flat.View) *ir.Expr {
			if v.Negated {
				return ir.Apply(ir.OpSub, ir.Const(v.Offset), g.Expr(v.Var))
			}
			return ir.Apply(ir.OpAdd, ir.Const(v.Offset), g.Expr(v.Var))
		}
		for i, from := range ring {
			from.Offset = g.Rand.Int64N(3) - 1
			to, when := ring[(i+1)%len(ring)], engine.GE(on, g.Rand.Int64N(2))
			step, op := flat.View{Var: gap, Negated: g.Rand.IntN(2) == 0}, []ir.Op{ir.OpLe, ir.OpLe, ir.OpEq}[g.Rand.IntN(3)]
			if g.Rand.IntN(2) == 0 {
				step, op = flat.View{Var: engine.Zero}, ir.OpLe
				Linear(g.Net, when, []flat.Term{unitTerm(from), unitTerm(to.Neg())}, -from.Offset)
			} else {
				Addition(g.Net, when, from, step, to, op == ir.OpEq)
			}
			link := ir.Apply(op, ir.Apply(ir.OpAdd, exprOf(from), exprOf(step)), exprOf(to))
			g.Expect(ir.Apply(ir.OpImp, ir.Apply(ir.OpLe, ir.Const(when.Value), g.Expr(on)), link))
		}
	})
}

func unitTerm(v flat.View) flat.Term {
	if v.Negated {
		return flat.Term{Coef: -1, Var: v.Var}
	}
	return flat.Term{Coef: 1, Var: v.Var}
}

func TestALoopIsExplainedWithoutPositions(t *testing.T) {
	for _, horizon := range []int64{12, 100} { // the bounds cross in the first lap, or much later
		net, time := engine.NewNetwork(), ir.Range(0, horizon)
		x, y, span, on := net.NewVar(time), net.NewVar(time), net.NewVar(time), net.NewVar(ir.Range(0, 1))
		Linear(net, engine.GE(on, 1), []flat.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}}, -7)
		Addition(net, engine.True(), flat.View{Var: y}, flat.View{Var: span, Negated: true}, flat.View{Var: x}, false)
		e := engine.New(net, nil)
		e.Record(0)
		holds := e.Propagate()
		for _, l := range []engine.Lit{engine.GE(x, 2), engine.LE(span, 4), engine.GE(on, 1)} {
			e.Push()
			holds = holds && e.Set(l, engine.Decided()) && e.Propagate()
		}
		if holds {
			t.Fatalf("horizon %d: x + 7 <= y <= x + 4 holds", horizon)
		}
		cited := slices.DeleteFunc(e.AppendConflict(nil), func(l engine.Lit) bool { return e.Position(l) < 0 })
		if len(cited) != 2 || !slices.Contains(cited, engine.GE(on, 1)) || !slices.Contains(cited, engine.LE(span, 6)) {
			t.Errorf("horizon %d: the conflict is %v, want the condition and span <= 6", horizon, cited)
		}
		if e.Conflicts() != 1 {
			t.Errorf("horizon %d: one failure counts as %d conflicts", horizon, e.Conflicts())
		}
	}
}

func TestAnInexactAdditionFollowsEveryRise(t *testing.T) {
	for risen := range 3 {
		net, digits := engine.NewNetwork(), ir.Range(0, 9)
		x := []engine.Var{net.NewVar(digits), net.NewVar(digits), net.NewVar(digits)}
		on := net.NewVar(ir.Range(0, 1))
		a, b, negatedC := flat.View{Var: x[0]}, flat.View{Var: x[1]}, flat.View{Var: x[2], Negated: true, Offset: 9}
		Addition(net, engine.GE(on, 1), a, b, negatedC, false)
		e := engine.New(net, nil)
		set := func(l engine.Lit) bool { return e.Set(l, engine.Decided()) && e.Propagate() }
		next, last := x[(risen+1)%3], x[(risen+2)%3]
		e.Propagate()
		e.Push()
		if !set(engine.GE(on, 1)) || !set(engine.GE(x[risen], 1)) || e.Max(next) != 8 || e.Max(last) != 8 {
			t.Errorf("term %d leaves the others up to %d and %d, want 8", risen, e.Max(next), e.Max(last))
		}
		e.Backtrack(0)
		if !set(engine.GE(next, 5)) || !set(engine.GE(x[risen], 5)) || e.Max(on) != 0 {
			t.Errorf("term %d does not refute the condition", risen)
		}
	}
}
