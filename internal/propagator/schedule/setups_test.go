package schedule

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/custom"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestSetups(t *testing.T) {
	proptest.Check(t, 120, func(g *proptest.Gen) {
		n := []int{0, 1, 2, 2, 3, 3}[g.Rand.IntN(6)]
		c := &constraint.Setups[engine.Var]{From: -g.Rand.Int64N(2), Times: &ir.Tuples{Arity: n + 1, Cells: make([]int64, (n+1)*(n+1))}}
		for i := range n {
			task := flat.Task{Start: g.Var(0, 4), Length: g.Const(g.Rand.Int64N(3))}
			switch g.Rand.IntN(5) {
			case 0:
				task.Length = g.Var(0, 2)
			case 1:
				task = task.When(g.Var(0, 1))
			}
			c.Tasks = append(c.Tasks, task)
			for before := range n + 1 {
				c.Times.Row(before)[i] = max(g.Rand.Int64N(4)-1, 0)
			}
			c.Times.Row(i)[i] = 0
		}
		for range n + 1 {
			c.Previous = append(c.Previous, g.Net.NewVar(ir.Range(0, int64(n))))
		}
		Setups(g.Net, c)
		custom.Checker(g.Net, c.Circuit())
		g.Expect(constraint.Convert(c, g.Expr))
	})
}

func TestSetupsRules(t *testing.T) {
	// Three starts, of tasks of length 2, and then the node before each and before the idle machine.
	proptest.CheckSpanExamples(t, func(net *engine.Network, v []engine.Var) {
		two := net.NewVar(ir.DomainOf(2))
		times := &ir.Tuples{Arity: 4, Cells: []int64{0, 0, 9, 0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 0, 20, 0}}
		Setups(net, &constraint.Setups[engine.Var]{Tasks: constraint.Tasks(v[:3], []engine.Var{two, two, two}, nil), Previous: v[3:], Times: times})
	}, []proptest.SpanExample{
		{Rule: "the soonest of all", Before: []proptest.Span{{0, 50}, {0, 50}, {0, 50}, {0, 3}, {0, 3}, {0, 3}, {0, 3}}, At: 2, Want: proptest.Span{7, 50}},
		{Rule: "no time", Before: []proptest.Span{{0, 50}, {0, 50}, {0, 10}, {0, 3}, {0, 3}, {0, 3}, {0, 3}}, At: 5, Want: proptest.Span{1, 1}},
		{Rule: "ends in time", Before: []proptest.Span{{0, 50}, {0, 50}, {0, 30}, {0, 3}, {0, 3}, {0, 0}, {0, 3}}, At: 0, Want: proptest.Span{0, 19}},
	})
}
