package flattest

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (g *generator) over(lo, hi int64) flat.Var {
	g.planted = append(g.planted, lo)
	return g.m.NewVar(ir.Range(lo, hi))
}

func (g *generator) add(body flat.Body) { g.m.Globals = append(g.m.Globals, flat.Global{Body: body}) }

func (g *generator) relate(when flat.Lit, x, y flat.Var, relation flat.Relation, constant int64) {
	terms := flat.MergeTerms([]flat.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}})
	g.m.Rows = append(g.m.Rows, flat.Row{When: when, Terms: terms, Relation: relation, Constant: constant})
}

func (g *generator) minimise(x flat.Var) *flat.Model {
	g.m.Cost = g.over(g.m.Min(x), g.m.Max(x))
	g.relate(flat.True(), x, g.m.Cost, flat.Equal, 0)
	return g.m
}

// Routes returns four stops, each with a successor and a load that rises along the way. The
// fifth node is the depot. Now and then a stop may have two predecessors.
func Routes(seed uint64) *flat.Model {
	const stops = 4
	g := newGenerator(seed)
	next := collect.Times(stops, func() flat.Var { return g.over(0, stops) })
	loads := collect.Times(stops, func() flat.Var { return g.over(g.Int64N(2), 2+g.Int64N(2)) })
	if seed%3 == 0 {
		next = append(next, g.over(0, stops-1))
		steps := collect.Times(stops+1, func() []int64 { return collect.Times(stops+1, func() int64 { return 1 + g.Int64N(6)/5 }) })
		steps[0] = slices.Repeat([]int64{-3}, stops+1) // the first stop unloads
		loads = append(loads, g.over(2, 3))
		g.add(&constraint.Circuit[flat.Var]{Next: next})
		g.add(&constraint.Accumulation[flat.Var]{Next: slices.Clone(next), Leaving: loads, Arriving: slices.Clone(loads), Least: constraint.Matrices{constraint.MatrixOf(steps)}})
		return g.minimise(loads[0])
	}
	for to := range stops {
		var entering []flat.Lit
		demand := 1 + g.Int64N(2)
		for from, x := range next {
			taken := flat.EQ(x, int64(to))
			if g.IntN(20) > 0 {
				entering = append(entering, taken)
			}
			if from != to {
				g.relate(taken, loads[from], loads[to], flat.Relation(g.IntN(8)/7), g.Int64N(12)/11-demand)
			}
		}
		g.m.AtMostOnes = append(g.m.AtMostOnes, flat.AtMostOne{Lits: entering})
	}
	return g.minimise(loads[0])
}

// Nearest returns a maximum of lookups and of variables with two or three values.
func Nearest(seed uint64) *flat.Model {
	g := newGenerator(seed)
	var list []flat.View
	for range 2 + g.IntN(2) {
		operand := g.over(0, 1+g.Int64N(2))
		if g.IntN(3) > 0 {
			index := g.over(0, 3)
			operand = g.over(g.Int64N(2), 5)
			values := collect.Times(3+g.IntN(2), func() int64 { return g.Int64N(6) })
			g.add(&flat.Lookup{Index: flat.Shifted{Var: index, Offset: []int64{0, 0, 1, -1}[g.IntN(4)]}, Values: values, Result: operand})
		}
		list = append(list, flat.View{Var: operand, Offset: g.small(), Negated: g.IntN(2) == 0})
	}
	result := g.over(-7, 7)
	g.add(&flat.Maximum{Result: flat.View{Var: result, Offset: g.small(), Negated: g.IntN(2) == 0}, List: list})
	return g.minimise(result)
}

// Gates returns four Booleans, and for each pair one that depends on it in any way, as
// clauses. Now and then a clause is missing.
func Gates(seed uint64) *flat.Model {
	g := newGenerator(seed)
	factors := collect.Times(4, func() flat.Var { return g.over(0, 1) })
	for i, x := range factors {
		for _, y := range factors[:i] {
			result, table := g.over(0, 1), g.Int64N(16)
			for pair := range int64(4) {
				if g.IntN(30) > 0 {
					g.m.Clauses = append(g.m.Clauses, flat.Clause{Lits: []flat.Lit{flat.NE(x, pair/2), flat.NE(y, pair%2), flat.EQ(result, table>>pair&1)}})
				}
			}
		}
	}
	return g.minimise(factors[0])
}
