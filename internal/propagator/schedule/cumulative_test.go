package schedule

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// randomTasks returns a few tasks that vary in every way, or more of fixed shape.
func randomTasks(g *proptest.Gen) []flat.Task {
	n, flexible, horizon, shift := g.Rand.IntN(4), 2, int64(4), g.Rand.Int64N(7)-5
	switch g.Rand.IntN(4) {
	case 0:
		n, flexible, horizon = 4, 8, 7
	case 1:
		n, flexible, horizon = 5+g.Rand.IntN(2), 16, 11
	}
	var sizes []engine.Var
	size := func() engine.Var {
		switch {
		case g.Rand.IntN(flexible) > 0:
			return g.Const(1 + g.Rand.Int64N(3))
		case len(sizes) > 0 && g.Rand.IntN(6) == 0:
			return sizes[g.Rand.IntN(len(sizes))]
		case g.Rand.IntN(10) == 0:
			return g.WideVarAbove(0, 2)
		}
		sizes = append(sizes, g.Var(0, 3))
		return sizes[len(sizes)-1]
	}
	tasks := make([]flat.Task, n)
	for i := range tasks {
		t := &tasks[i]
		t.Length, t.Height = size(), size()
		switch from := shift + g.Rand.Int64N(horizon-3); g.Rand.IntN(24) {
		case 0:
			t.Start = g.WideVar(from, from+3)
		case 1:
			t.Start = tasks[g.Rand.IntN(i+1)].Start
		case 2:
			t.Start = tasks[g.Rand.IntN(i+1)].Length
		default:
			t.Start = g.Var(from, from+4)
		}
	}
	return tasks
}

func expectCumulative(g *proptest.Gen, tasks []flat.Task, capacity engine.Var) {
	Cumulative(g.Net, tasks, capacity)
	g.Expect(constraint.Convert(&constraint.Cumulative[engine.Var]{Tasks: tasks, Capacity: capacity}, g.Expr))
}

func TestCumulative(t *testing.T) {
	proptest.Check(t, 150, func(g *proptest.Gen) {
		tasks, capacity := randomTasks(g), g.Const(2+g.Rand.Int64N(3))
		if len(tasks) < 4 && g.Rand.IntN(2) == 0 {
			capacity = g.Var(-1, 4)
		} else if len(tasks) > 0 && g.Rand.IntN(12) == 0 {
			capacity = tasks[0].Start
		}
		expectCumulative(g, tasks, capacity)
	})
}

// Wide windows on a nearly full resource are where energy matters. With the least
// capacity it is a machine, whose tasks may be optional by height or by length.
func TestCumulativeCrowded(t *testing.T) {
	proptest.Check(t, 60, func(g *proptest.Gen) {
		capacity, tasks := 1+g.Rand.Int64N(3), make([]flat.Task, 4)
		size := func(v int64, optionalOneIn int) engine.Var {
			if g.Rand.IntN(optionalOneIn) == 0 {
				return g.Net.NewVar(ir.DomainOf(0, v))
			}
			return g.Const(v)
		}
		for i := range tasks {
			length := 1 + g.Rand.Int64N(3)
			tasks[i] = flat.Task{
				Start:  g.Net.NewVar(ir.Range(g.Rand.Int64N(2), 7-capacity-length+g.Rand.Int64N(3))),
				Length: size(length, 6), Height: size(1+g.Rand.Int64N(capacity), 3),
			}
		}
		expectCumulative(g, tasks, g.Const(capacity))
	})
}

func TestCumulativeOverLongSteps(t *testing.T) {
	proptest.Check(t, 60, func(g *proptest.Gen) {
		one := g.Const(1)
		expectCumulative(g, []flat.Task{{Start: g.Var(0, 4), Length: g.Const(16), Height: one}, {Start: g.Var(-2, 22), Length: g.Var(1, 2), Height: one}}, one)
	})
}

func TestCumulativeRules(t *testing.T) {
	const far = ir.Limit
	// The capacity, then each task's start, length and height.
	proptest.CheckSpanExamples(t, func(net *engine.Network, v []engine.Var) {
		var tasks []flat.Task
		for t := range slices.Chunk(v[1:], 3) {
			tasks = append(tasks, flat.Task{Start: t[0], Length: t[1], Height: t[2]})
		}
		Cumulative(net, tasks, v[0])
	}, []proptest.SpanExample{
		{Rule: "later", Before: []proptest.Span{{3, 3}, {1, 2}, {4, 4}, {2, 2}, {1, 9}, {2, 2}, {2, 2}}, At: 4, Want: proptest.Span{5, 9}},
		{Rule: "earlier", Before: []proptest.Span{{3, 3}, {4, 5}, {4, 4}, {2, 2}, {0, 7}, {2, 2}, {2, 2}}, At: 4, Want: proptest.Span{0, 3}},
		{Rule: "capacity", Before: []proptest.Span{{0, 9}, {0, 1}, {4, 4}, {2, 2}, {1, 2}, {2, 2}, {3, 3}}, At: 0, Want: proptest.Span{5, 9}},
		{Rule: "height", Before: []proptest.Span{{3, 3}, {0, 1}, {4, 4}, {2, 2}, {1, 2}, {2, 2}, {0, 3}}, At: 6, Want: proptest.Span{0, 1}},
		{Rule: "length", Before: []proptest.Span{{3, 3}, {5, 5}, {4, 4}, {2, 2}, {1, 2}, {0, 9}, {2, 2}}, At: 5, Want: proptest.Span{0, 4}},
		{Rule: "too tall to run", Before: []proptest.Span{{3, 3}, {0, 9}, {0, 4}, {4, 4}}, At: 2, Want: proptest.Span{0, 0}},
		{Rule: "energy", Before: []proptest.Span{{1, 1}, {0, 3}, {2, 2}, {1, 1}, {0, 3}, {2, 2}, {1, 1}, {0, 3}, {2, 2}, {1, 1}}, At: -1, Want: proptest.Span{}},
		{Rule: "energy with a part", Before: []proptest.Span{
			{2, 2}, {-9, -9}, {30, 30}, {1, 1}, {0, 3}, {2, 2}, {1, 1}, {0, 3}, {2, 2}, {1, 1}, {0, 3}, {2, 2}, {1, 1},
		}, At: -1, Want: proptest.Span{}},
		{Rule: "edge", Before: []proptest.Span{{2, 2}, {0, 2}, {2, 2}, {2, 2}, {0, 2}, {2, 2}, {1, 1}, {0, 9}, {5, 5}, {1, 1}}, At: 7, Want: proptest.Span{2, 9}},
		{Rule: "edge, mirrored", Before: []proptest.Span{{2, 2}, {10, 12}, {2, 2}, {2, 2}, {10, 12}, {2, 2}, {1, 1}, {0, 9}, {5, 5}, {1, 1}}, At: 7, Want: proptest.Span{0, 7}},
		{Rule: "no room on this machine", Before: []proptest.Span{{1, 1}, {0, 2}, {2, 2}, {1, 1}, {0, 2}, {2, 2}, {1, 1}, {0, 3}, {2, 2}, {0, 1}}, At: 9, Want: proptest.Span{0, 0}},
		{Rule: "huge", Before: []proptest.Span{{far / 2, far / 2}, {0, 0}, {far, far}, {far / 2, far / 2}, {0, far}, {1, 1}, {9, 9}}, At: 4, Want: proptest.Span{far, far}},
	})
}

// Waking only some tasks must reach the fixpoint that a fresh propagator does.
func TestCumulativeIncrementalFixpoint(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 2))
		spans := []proptest.Span{{3, 6}}
		for range 12 {
			length, height := r.Int64N(5), r.Int64N(3)
			spans = append(spans, proptest.Span{0, 20}, proptest.Span{length, length + 3*r.Int64N(2)}, proptest.Span{height, height + 2*r.Int64N(2)})
		}
		proptest.CheckIncrementalFixpoint(t, r, spans, func(net *engine.Network, v []engine.Var) {
			c := &cumulative{capacity: v[0]}
			for t := range slices.Chunk(v[1:], 3) {
				c.tasks = append(c.tasks, flat.Task{Start: t[0], Length: t[1], Height: t[2]})
			}
			net.Add(c)
		})
	}
}
