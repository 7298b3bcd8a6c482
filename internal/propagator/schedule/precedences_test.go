package schedule

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// timed is a flat model beside a network.
type timed struct {
	flat.Model
	net *engine.Network
}

// precede posts: when the condition holds, before + gap <= after.
func (m *timed) precede(when engine.Lit, before engine.Var, gap int64, after engine.Var) {
	terms := flat.MergeTerms([]flat.Term{{Coef: 1, Var: before}, {Coef: -1, Var: after}})
	arithmetic.Linear(m.net, when, terms, -gap)
	m.Rows = append(m.Rows, flat.Row{When: when, Terms: terms, Constant: -gap})
}

func (m *timed) postPrecedences(machine []flat.Task) {
	for x := range engine.Var(m.net.Vars()) {
		m.NewVar(m.net.Domain(x))
	}
	m.Globals = []flat.Global{{Body: &flat.Disjunctive{Tasks: machine}}}
	Precedences(m.net, structure.Of(&m.Model))
}

func TestPrecedences(t *testing.T) {
	proptest.Check(t, 30, func(g *proptest.Gen) {
		other, flag := g.Net.NewVar(ir.Range(-1, 7)), g.Net.NewVar(ir.Range(0, 2))
		tasks := make([]flat.Task, 3)
		for i := range tasks {
			tasks[i] = flat.Task{Start: g.Var(0, 6), Length: g.Const(1 + g.Rand.Int64N(2))}
		}
		tasks[0].Length = g.Var(g.Rand.Int64N(2), 2)
		if g.Rand.IntN(3) == 0 {
			tasks[1] = tasks[1].When(g.Var(0, 1))
		}
		expectDisjunctive(g, tasks)
		m := &timed{net: g.Net}
		mirrored := g.Rand.IntN(2) == 0
		for _, task := range append(tasks, tasks[g.Rand.IntN(3)]) {
			before, gap, after := task.Start, g.Rand.Int64N(4), other
			if mirrored {
				before, after = after, before
			}
			when := engine.Lit{Var: flag, Op: engine.Op(g.Rand.IntN(4)), Value: g.Rand.Int64N(3)}
			m.precede(when, before, gap, after)
			holds := ir.DomainOf(slices.DeleteFunc([]int64{0, 1, 2}, func(v int64) bool { return !when.Accepts(v) })...)
			g.Expect(ir.Apply(ir.OpImp, ir.In(g.Expr(flag), holds), ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, g.Expr(before), ir.Const(gap)), g.Expr(after))))
		}
		m.postPrecedences(tasks)
	})
}

func TestPrecedencesBoundBothEndsOfASchedule(t *testing.T) {
	// The opening, the closing, and the starts of three tasks of length 4 between them.
	spans := []proptest.Span{{0, 50}, {0, 50}, {2, 40}, {3, 40}, {5, 40}}
	proptest.CheckSpanExamples(t, func(net *engine.Network, v []engine.Var) {
		var tasks []flat.Task
		m := &timed{net: net}
		for _, start := range v[2:] {
			tasks = append(tasks, flat.Task{Start: start, Length: net.NewVar(ir.DomainOf(4))})
			m.precede(engine.True(), v[0], 0, start)
			m.precede(engine.True(), start, 4+1, v[1])
		}
		Disjunctive(net, &flat.Disjunctive{Tasks: tasks})
		m.postPrecedences(tasks)
	}, []proptest.SpanExample{
		{Rule: "after all", Before: spans, At: 1, Want: proptest.Span{2 + 12 + 1, 50}},
		{Rule: "before all", Before: spans, At: 0, Want: proptest.Span{0, 44 - 12}},
	})
}
