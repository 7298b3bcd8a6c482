package schedule

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func expectDisjunctive(g *proptest.Gen, tasks []flat.Task) {
	Disjunctive(g.Net, &flat.Disjunctive{Tasks: tasks})
	g.Expect(tasksApart(tasks))
}

func TestDisjunctive(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) { expectDisjunctive(g, randomTasks(g)) })
}

func TestDisjunctiveWithOptionalTasks(t *testing.T) {
	proptest.Check(t, 100, func(g *proptest.Gen) {
		tasks := make([]flat.Task, 3)
		for i := range tasks {
			tasks[i] = flat.Task{Start: g.Var(0, 4), Length: g.Const(1 + g.Rand.Int64N(3))}
			if g.Rand.IntN(3) == 0 {
				tasks[i].Length = g.Var(0, 2)
			}
			if g.Rand.IntN(3) > 0 {
				tasks[i] = tasks[i].When(g.Var(0, 1))
			}
		}
		expectDisjunctive(g, tasks)
	})
}

// Wide windows on a nearly full machine are where edge finding matters.
func TestDisjunctiveCrowded(t *testing.T) {
	proptest.Check(t, 25, func(g *proptest.Gen) {
		lengths, total := make([]int64, 4), int64(0)
		for i := range lengths {
			lengths[i] = 1 + g.Rand.Int64N(3)
			total += lengths[i]
		}
		var tasks []flat.Task
		for _, length := range lengths {
			d := ir.DomainOf(length)
			if g.Rand.IntN(5) == 0 {
				d = ir.DomainOf(0, length)
			}
			start := g.Net.NewVar(ir.Range(g.Rand.Int64N(2), total-length+g.Rand.Int64N(3)))
			tasks = append(tasks, flat.Task{Start: start, Length: g.Net.NewVar(d)})
		}
		expectDisjunctive(g, tasks)
	})
}

func TestDisjunctiveRules(t *testing.T) {
	const far = ir.Limit
	// Each task's start and length.
	proptest.CheckSpanExamples(t, func(net *engine.Network, v []engine.Var) {
		var tasks []flat.Task
		for t := range slices.Chunk(v, 2) {
			tasks = append(tasks, flat.Task{Start: t[0], Length: t[1]})
		}
		Disjunctive(net, &flat.Disjunctive{Tasks: tasks})
	}, []proptest.SpanExample{
		{Rule: "overload", Before: slices.Repeat([]proptest.Span{{0, 3}, {2, 2}}, 3), At: -1, Want: proptest.Span{}},
		{Rule: "precedences", Before: []proptest.Span{{0, 14}, {11, 11}, {1, 17}, {10, 10}, {14, 30}, {5, 5}}, At: 4, Want: proptest.Span{21, 30}},
		{Rule: "precedences, mirrored", Before: []proptest.Span{{-25, -11}, {11, 11}, {-27, -11}, {10, 10}, {-35, -19}, {5, 5}}, At: 4, Want: proptest.Span{-35, -26}},
		{Rule: "edge", Before: []proptest.Span{{1, 5}, {3, 3}, {1, 5}, {3, 3}, {0, 20}, {3, 3}}, At: 4, Want: proptest.Span{7, 20}},
		{Rule: "edge, mirrored", Before: []proptest.Span{{13, 17}, {3, 3}, {13, 17}, {3, 3}, {0, 18}, {3, 3}}, At: 4, Want: proptest.Span{0, 11}},
		{Rule: "not last", Before: []proptest.Span{{0, 14}, {11, 11}, {1, 17}, {10, 10}, {4, 18}, {2, 2}}, At: 4, Want: proptest.Span{4, 15}},
		{Rule: "not first", Before: []proptest.Span{{-25, -11}, {11, 11}, {-27, -11}, {10, 10}, {-20, -6}, {2, 2}}, At: 4, Want: proptest.Span{-17, -6}},
		{Rule: "no room for an optional task", Before: []proptest.Span{{0, 2}, {2, 2}, {0, 2}, {2, 2}, {0, 3}, {0, 1}}, At: 5, Want: proptest.Span{0, 0}},
		{Rule: "length", Before: []proptest.Span{{5, 6}, {3, 3}, {1, 4}, {1, 9}}, At: 3, Want: proptest.Span{1, 5}},
		{Rule: "huge", Before: slices.Repeat([]proptest.Span{{-far, far}, {far, far}}, 20), At: -1, Want: proptest.Span{}},
		{Rule: "huge but possible", Before: slices.Repeat([]proptest.Span{{-far, far}, {far, far}}, 3), At: 0, Want: proptest.Span{-far, far}},
	})
}
