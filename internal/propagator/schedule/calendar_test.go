package schedule

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestCalendar(t *testing.T) {
	proptest.Check(t, 800, func(g *proptest.Gen) {
		c := &constraint.Calendar[engine.Var]{Task: flat.Task{Start: g.Var(0, 11), Length: g.Var(-1, 8)}, Choice: g.Const(0)}
		c.Work = []engine.Var{c.Task.Length, g.Var(-1, 4), g.Const(1 + g.Rand.Int64N(4))}[g.Rand.IntN(3)]
		if g.Rand.IntN(3) == 0 {
			c.Task = c.Task.When(g.Var(0, 1))
		}
		for range 1 + g.Rand.IntN(3) {
			var times []int64
			for range g.Rand.IntN(8) {
				times = append(times, g.Rand.Int64N(15)-1)
			}
			c.Breaks = append(c.Breaks, &constraint.Breaks{Times: ir.DomainOf(times...)})
		}
		if len(c.Breaks) > 1 {
			c.Choice = g.Var(0, 2)
		}
		Calendar(g.Net, c)
		g.Expect(constraint.Convert(c, g.Expr))
	})
}

func TestCalendarRules(t *testing.T) {
	breaks := []*constraint.Breaks{{Times: ir.Domain{{Lo: 10, Hi: 14}, {Lo: 18, Hi: 19}, {Lo: 40, Hi: 49}}}}
	// The start, the length and the work.
	proptest.CheckSpanExamples(t, func(net *engine.Network, v []engine.Var) {
		Calendar(net, &constraint.Calendar[engine.Var]{Task: flat.Task{Start: v[0], Length: v[1]}, Work: v[2], Choice: flat.Zero, Breaks: breaks})
	}, []proptest.SpanExample{
		{Rule: "starts at work", Before: []proptest.Span{{11, 45}, {0, 99}, {4, 4}}, At: 0, Want: proptest.Span{15, 39}},
		{Rule: "no time to pause", Before: []proptest.Span{{7, 45}, {4, 4}, {4, 4}}, At: 0, Want: proptest.Span{20, 36}},
		{Rule: "no such pause", Before: []proptest.Span{{0, 99}, {11, 11}, {4, 4}}, At: -1, Want: proptest.Span{}},
		{Rule: "must pause twice", Before: []proptest.Span{{0, 99}, {13, 13}, {6, 6}}, At: 0, Want: proptest.Span{8, 9}},
		{Rule: "the longest pause", Before: []proptest.Span{{0, 99}, {0, 99}, {4, 4}}, At: 1, Want: proptest.Span{4, 14}},
		{Rule: "a break that it must meet", Before: []proptest.Span{{7, 9}, {0, 99}, {4, 4}}, At: 1, Want: proptest.Span{9, 9}},
	})
}
