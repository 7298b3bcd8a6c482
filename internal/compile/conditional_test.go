package compile

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/draw"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestAnyGlobalUnderACondition(t *testing.T) {
	proptest.Check(t, 600, func(g *proptest.Gen) {
		scope := g.Vars(4, 0, 3)
		if g.Rand.IntN(8) == 0 {
			scope[0] = g.WideVar(0, 2)
		}
		operands := func(n int) []*ir.Expr {
			list := make([]*ir.Expr, n)
			for i := range list {
				list[i] = ir.Var(i % len(scope))
				if g.Rand.IntN(8) == 0 {
					list[i] = ir.Apply(ir.OpDiv, list[i], ir.Var(g.Rand.IntN(len(scope))))
				}
			}
			g.Rand.Shuffle(n, func(i, j int) { list[i], list[j] = list[j], list[i] })
			return list
		}
		kinds := draw.Kinds[*ir.Expr]()
		var global ir.Body = draw.Global(g.Rand, kinds[g.Rand.IntN(len(kinds))], 4, operands, func() int64 { return g.Rand.Int64N(3) })
		if g.Rand.IntN(4) == 0 {
			a := &ir.Automaton{States: 3, Finals: []int32{1, 2}}
			for range 9 {
				a.Transitions = append(a.Transitions, ir.Transition{From: g.Rand.Int32N(3), To: g.Rand.Int32N(3), Value: g.Rand.Int64N(4)})
			}
			global = &constraint.Regular[*ir.Expr]{List: operands(4), Automaton: a}
		}
		when := flat.NE([]engine.Var{g.Var(0, 1), g.Var(0, 1), scope[1]}[g.Rand.IntN(3)], 0)
		m := &flat.Model{}
		for x := range engine.Var(g.Net.Vars()) {
			m.Domains = append(m.Domains, g.Net.Domain(x))
		}
		c := &compiler{Program: &Program{Net: g.Net, Flat: m, Flavour: Flavour(g.Rand.IntN(2))}, stop: new(atomic.Bool)}
		c.postConditional(&flat.Conditional{When: when, Scope: scope, Then: global})
		inScope := func(e *ir.Expr) *ir.Expr { return e.Renamed(func(i int) int { return int(scope[i]) }) }
		g.Expect(&ir.Conditional{If: when.Var.Expr(), Then: constraint.Rewrite(global, inScope)})
	})
}

func TestAConditionalCircuitIsPropagated(t *testing.T) {
	next := []*ir.Expr{ir.Var(0), ir.Var(1), ir.Var(2), ir.Var(3), ir.Var(4)}
	domains := []ir.Domain{ir.Range(1, 4), ir.DomainOf(0, 2, 3, 4), ir.DomainOf(0, 1, 3, 4), ir.DomainOf(0, 1, 2, 4), ir.Range(0, 3), ir.Range(0, 1)}
	p := problemOf(domains, &ir.Conditional{If: ir.Var(5), Then: &constraint.Circuit[*ir.Expr]{Next: next}})
	eachFlavour(t, p, func(program *Program) {
		x, e := program.Vars, engine.New(program.Net, nil)
		given := func(lits ...engine.Lit) bool {
			e.Backtrack(0)
			ok := e.Propagate()
			e.Push()
			for _, l := range lits {
				ok = ok && e.Set(l, engine.Given())
			}
			return ok && e.Propagate()
		}
		if !given(engine.EQ(x[0], 1), engine.EQ(x[5], 1)) || e.Has(x[1], 0) {
			t.Error("under the condition, a subtour may still close")
		}
		if !given(engine.EQ(x[0], 1)) || !e.Has(x[1], 0) {
			t.Error("the circuit filters while its condition is open")
		}
		if !given(engine.EQ(x[0], 1), engine.EQ(x[1], 0)) || e.Max(x[5]) != 0 {
			t.Error("a subtour leaves the condition open")
		}
	})
}
