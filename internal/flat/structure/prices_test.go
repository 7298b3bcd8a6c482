package structure_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/fleettest"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

func lifted(t *testing.T, m *model.Model) (*flat.Model, []*structure.Sequence) {
	t.Helper()
	p, err := (*ir.Handle)(m).Problem()
	if err != nil {
		t.Fatal(err)
	}
	s := compile.Lift(p, new(atomic.Bool))
	return s.Model(), s.Sequences()
}

// described returns the cost of a solution as its sequence has it, and whether it keeps the rules of that.
func described(q *structure.Sequence, values []int64) (cost int64, sound bool) {
	next := func(node int) int { return int(values[q.Next[node]] - q.Base) }
	listOf, position := slices.Repeat([]int{-1}, len(q.Next)), make([]int, len(q.Next))
	sound = true
	for k, list := range q.Lists {
		for from, to := list.Start, -1; to != list.End; from = to {
			to = next(from)
			cost += q.Classes[list.Class].Cost(from, to)
			if n := q.Nodes[to]; !n.Depot {
				listOf[to], position[to], sound = k, position[from]+1, sound && (n.Lists == nil || n.Lists.Contains(int64(k)))
			}
		}
		if next(list.Start) != list.End {
			cost += list.Fixed
		}
	}
	for node, n := range q.Nodes {
		if listOf[node] >= 0 && n.Costs != nil {
			cost += n.Costs[listOf[node]]
		} else if listOf[node] < 0 && !n.Depot {
			cost, sound = cost+n.Penalty, sound && n.Optional
		}
	}
	for _, pair := range q.Pairs {
		sound = sound && listOf[pair.First] == listOf[pair.Second] && (!pair.Ordered || position[pair.First] <= position[pair.Second])
	}
	for _, by := range q.Quantities {
		more, kept := describedLevels(q, &by, listOf, values)
		cost, sound = cost+more, sound && kept
	}
	return cost, sound
}

func describedLevels(q *structure.Sequence, by *structure.Quantity, listOf []int, values []int64) (cost int64, sound bool) {
	sound = true
	for node, n := range q.Nodes {
		for _, level := range slices.CompactFunc([]structure.Level{by.Leaving[node], by.Arriving[node]}, func(a, b structure.Level) bool { return a.Var == b.Var }) {
			v := values[level.Var]
			if listOf[node] < 0 && !n.Depot {
				sound = sound && v == level.Resting
				continue
			}
			cost += level.Cost.At(v)
			sound = sound && level.Windows.Contains(v) && (n.Depot || by.Within == nil || by.Within[listOf[node]].Has(v))
		}
	}
	longest := -ir.Limit
	for k, list := range q.Lists {
		end := values[by.Arriving[list.End].Var]
		longest = max(longest, end)
		if by.Spans != nil {
			span := end - values[by.Leaving[list.Start].Var]
			cost, sound = cost+by.Spans[k].Cost.At(span), sound && span <= by.Spans[k].Most
		}
	}
	return cost + by.Longest*longest, sound
}

// checkDescription compares the sequence of a model with solutions that pull each variable up and down.
func checkDescription(t *testing.T, build func() (*model.Model, model.Expr)) (solutions int) {
	t.Helper()
	m, cost := build()
	m.Minimize(cost)
	flatModel, sequences := lifted(t, m)
	offsets := map[int64]bool{}
	for pull := 0; pull < 6 && len(sequences) > 0; pull++ {
		free, cost := build()
		var weights []int
		for i := range free.Vars() {
			weights = append(weights, (i*i*7+pull*(i+3)*5+pull)%7-3)
		}
		free.Minimize(model.Dot(weights, free.Vars()))
		result, err := portfolio.Solve(t.Context(), free, portfolio.WithMix("learn"), portfolio.WithWorkers(1), portfolio.WithConflictLimit(100))
		if err != nil {
			t.Fatal(err)
		}
		if result.Best == nil {
			break
		}
		var solution []int64
		for x := range flatModel.Vars {
			solution = append(solution, result.Best.Value(model.Expr(ir.NewTerm((*ir.Handle)(free), ir.Var(x)))))
		}
		got, sound := described(sequences[0], flatModel.Extend(solution))
		offsets[result.Best.Value(cost)-got] = true
		solutions++
		if !sound || sequences[0].Priced && len(offsets) > 1 {
			t.Fatalf("%v keeps the rules: %t; the cost differs by %v", result.Best.ByName(), sound, offsets)
		}
	}
	// The whole cost of a tiny model is one table.
	if solutions > 0 && len(sequences[0].Next) > 2 && !sequences[0].Priced {
		t.Error("some of the cost is not described")
	}
	return solutions
}

func TestASequenceDescribesEachForm(t *testing.T) {
	solutions := 0
	for seed := range uint64(40) {
		t.Run("", func(t *testing.T) {
			solutions += checkDescription(t, func() (*model.Model, model.Expr) {
				b := fleettest.Random(seed).Build()
				return b.Model, b.Cost
			})
		})
	}
	if solutions < 100 {
		t.Errorf("only %d solutions were compared", solutions)
	}
}

// byHand is routes whose levels range over width, with rules and costs written as plain constraints.
func byHand(places, width int) (*model.Model, model.Expr) {
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 3, Optional: []int{3, 4, 5}})
	window := func(int) (int, int) { return 0, width }
	load := routes.Accumulate("load", model.Quantity{Step: func(_, to int) int { return to % 3 }, Window: window})
	clock := routes.Accumulate("time", model.Quantity{Step: func(from, to int) int { return 1 + (from*to)%3 }, Window: window, Waits: true})
	m.Add(model.Eq(routes.Vehicle(1), routes.Vehicle(2)), model.Lt(clock.At(2), clock.At(1)))
	m.Add(routes.Shipment(3, 4), model.Le(clock.Span(1), width-4))
	for p := 1; p < places; p++ {
		m.Add(model.Le(load.At(p), model.Element([]int{width - 3, width, width - 1}, routes.Vehicle(p))))
	}
	late := m.Int("late", 0, width)
	m.Add(model.Eq(late, model.Max(model.Const(0), model.Sub(clock.At(1), 3))))
	return m, model.Sum(
		model.Mul(3, late), model.Dist(clock.At(5), 4), clock.Overtime(0, 2), model.Mul(2, clock.Span(2)), load.Span(0),
		model.Piecewise(clock.At(2), model.Piece{}, model.Piece{From: 2, Slope: 1}, model.Piece{From: 5, Value: 3, Slope: 4}),
		model.Max(clock.End(0), clock.End(1), clock.End(2)), model.Element([]int{4, 0, 9}, routes.Vehicle(5)),
		model.Mul(7, model.Eq(routes.Next(2), 1)), model.IfElse(routes.Used(1), 11, 0), m.Soft("4", 5, routes.Visited(4)),
	)
}

func TestASequenceDescribesFormsWrittenByHand(t *testing.T) {
	for _, width := range []int{20, 5000, 1 << 30} { // as tables, as formulas and as rows
		build := func() (*model.Model, model.Expr) { return byHand(7, width) }
		if checkDescription(t, build) == 0 {
			t.Fatalf("width %d: no solution", width)
		}
		m, cost := build()
		m.Minimize(cost)
		_, sequences := lifted(t, m)
		q, top := sequences[0], int64(width)
		if want := []structure.Pair{{First: 1, Second: 0, Ordered: true}, {First: 2, Second: 3, Ordered: true}}; !slices.Equal(q.Pairs, want) {
			t.Errorf("width %d: got the pairs %v", width, q.Pairs)
		}
		load, clock, position := q.Quantities[0], q.Quantities[1], q.Quantities[2]
		if want := []ir.Interval{{Hi: top - 3}, {Hi: top}, {Hi: top - 1}}; !slices.Equal(load.Within, want) {
			t.Errorf("width %d: got the capacities %v", width, load.Within)
		}
		if clock.Spans[1].Most != top-4 || clock.Longest != 1 || load.Slack || clock.Slack || !position.Slack {
			t.Errorf("width %d: got the spans %v, %d on the longest, and the slack %t", width, clock.Spans, clock.Longest, position.Slack)
		}
	}
}

func TestALatenessThatAnInequalityHoldsUpIsPriced(t *testing.T) {
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: 5, Vehicles: 2})
	clock := routes.Accumulate("time", model.Quantity{Step: func(int, int) int { return 1 }, Window: func(int) (int, int) { return 0, 900 }, Waits: true})
	late := m.Ints("late", 4, 0, 900)
	for i, x := range late {
		m.Add(model.Ge(x, model.Sub(clock.At(1+i), 10*(1+i))))
	}
	m.Minimize(model.Dot([]int{2, 3, 4, 5}, late))
	_, sequences := lifted(t, m)
	if f := sequences[0].Quantities[0].Leaving[1].Cost; f.At(20) != f.At(0) || f.At(25) != f.At(0)+15 || !sequences[0].Priced {
		t.Errorf("got the cost %+v", f)
	}
}
