package flattest

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// minimiseSum makes the cost a sum of the variables with random weights, of which few are negative.
func (g *generator) minimiseSum(vars []flat.Var) *flat.Model {
	terms := flat.MergeTerms(collect.Map(vars, func(x flat.Var) flat.Term { return flat.Term{Coef: []int64{-1, 1, 2, 3, 7}[g.IntN(5)], Var: x} }))
	reach, offset := g.m.Activity(terms), g.small()
	g.m.Cost = g.over(reach.Lo+offset, reach.Hi+offset)
	g.m.Rows = append(g.m.Rows, flat.Row{Terms: append(terms, flat.Term{Coef: -1, Var: g.m.Cost}), Relation: flat.Equal, Constant: -offset})
	return g.m
}

// lookUp returns a function of x, which is listed from its least value on.
func (g *generator) lookUp(x flat.Var, values []int64) flat.Var {
	result := g.over(slices.Min(values), slices.Max(values))
	g.add(&flat.Lookup{Index: flat.Shifted{Var: x, Offset: -g.m.Min(x)}, Values: values, Result: result})
	return result
}

// Curve returns a lookup of many values that is convex, concave or nearly so.
func Curve(seed uint64) *flat.Model {
	g := newGenerator(seed)
	x := g.over(g.small(), 24)
	if g.IntN(2) == 0 {
		g.m.Domains[x] = flat.Without(g.m.Domains[x], ir.Range(8, 8+g.Int64N(3)))
	}
	value, side := g.small(), 1-2*g.Int64N(2)
	slope := -side * g.Int64N(4)
	values := collect.Times(22+g.IntN(8), func() int64 {
		slope += side * (g.Int64N(6)/5 - g.Int64N(60)/59)
		value += slope
		return value
	})
	return g.minimiseSum([]flat.Var{x, g.lookUp(x, values)})
}

// Comparisons returns four variables and the truths of comparisons between them, which the
// cost counts. Most values have room for only some of the variables.
func Comparisons(seed uint64) *flat.Model {
	const values = 3
	g := newGenerator(seed)
	items := collect.Times(4, func() flat.Var { return g.over(g.Int64N(8)/7, values-1) })
	var truths []flat.Var
	for range 7 {
		pair, truth := g.Perm(len(items)), flat.GE(g.over(0, 1), 1)
		x, y, gap := items[pair[0]], items[pair[1]], []int64{0, 0, 0, 0, 0, -1, -1, 1}[g.IntN(8)]
		if seed%2 == 0 {
			g.relate(truth, x, y, flat.Equal, gap)
			g.relate(truth.Not(), x, y, flat.Differs, gap)
		} else {
			g.relate(truth, x, y, flat.AtMost, gap)
			g.relate(truth.Not(), y, x, flat.AtMost, -1-gap)
		}
		truths = append(truths, truth.Var)
	}
	if g.IntN(3) == 0 {
		g.relate(flat.True(), items[0], items[1], flat.Relation(g.IntN(3)), 0)
	}
	sizes := collect.Times(len(items), func() int64 { return 1 + g.Int64N(2) })
	if seed%3 == 0 {
		loads := collect.Times(values-g.IntN(6)/5, func() flat.Var { return g.over(0, 2+g.Int64N(2)) })
		g.add(&constraint.BinPacking[flat.Var]{Bins: items, Sizes: sizes, Loads: loads})
		return g.minimiseSum(truths)
	}
	for v := range values - g.Int64N(6)/5 {
		bin := flat.Row{Constant: 2 + g.Int64N(2)}
		for i, x := range items {
			there := g.over(0, 1)
			g.m.Indicators = append(g.m.Indicators, flat.Indicator{Var: there, Lit: flat.EQ(x, v+g.Int64N(20)/19)})
			bin.Terms = append(bin.Terms, flat.Term{Coef: sizes[i] - 3*(g.Int64N(12)/11), Var: there})
		}
		g.m.Rows = append(g.m.Rows, bin)
	}
	return g.minimiseSum(truths)
}

// Tardiness returns four tasks on two resources, with some precedences. Each start has a cost: itself,
// any function of it, or a variable that it holds up.
func Tardiness(seed uint64) *flat.Model {
	g := newGenerator(seed)
	epoch := []int64{0, -4, 1 << 30}[g.IntN(3)]
	var machine flat.Disjunctive
	shared := constraint.Cumulative[flat.Var]{Capacity: g.over(2, 2+g.Int64N(6)/5)}
	var starts, costs []flat.Var
	for i := range 4 {
		length := 1 + g.Int64N(2)
		task := flat.Task{Start: g.over(epoch+g.Int64N(2), epoch+5), Length: g.over(length, length+g.Int64N(8)/7)}
		if i > 0 && g.IntN(3) == 0 {
			g.relate(flat.True(), starts[g.IntN(i)], task.Start, flat.Relation(g.IntN(8)/7), 1-g.Int64N(4))
		}
		cost := task.Start
		switch g.IntN(3) {
		case 0:
			cost = g.lookUp(task.Start, collect.Times(6, func() int64 { return g.Int64N(3) }))
		case 1:
			cost = g.over(0, 3)
			g.relate(flat.True(), task.Start, cost, flat.AtMost, epoch+2)
		}
		starts, costs = append(starts, task.Start), append(costs, cost)
		if g.IntN(2) == 0 {
			height := 1 + g.Int64N(2)
			shared.Tasks = append(shared.Tasks, flat.Task{Start: task.Start, Length: task.Length, Height: g.over(height, height)})
		}
		if g.IntN(8) == 0 {
			task.Optional, task.Present = true, g.over(0, 1)
		}
		machine.Tasks = append(machine.Tasks, task)
	}
	machine.Tasks = machine.Tasks[g.IntN(2):]
	g.add(&machine)
	g.add(&shared)
	return g.minimiseSum(append(costs, shared.Capacity))
}
