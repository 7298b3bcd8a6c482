package hunt

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Planted returns a small problem with what presolve looks for: rows of a matrix or
// values that are interchangeable, columns that dominate others, defined variables, sparse
// equations, times that can shift, and constraints said twice. One stray constraint may spoil some of it.
func Planted(seed uint64) *ir.Problem {
	g := newGenerator(seed, 7)
	var cost *ir.Expr
	switch g.IntN(8) {
	case 0, 1:
		cost = g.plantMatrix()
	case 2, 3:
		cost = g.plantColouring()
	case 4:
		cost = g.plantEquations()
	case 5:
		cost = g.plantSpan()
	default:
		cost = g.plantCover()
	}
	if g.oneIn(3) {
		bounds, _ := cost.Bounds(g.p.Hull)
		named := g.declare(ir.Range(bounds.Lo+g.between(0, 3)/3, bounds.Hi+1), bounds.Hi)
		g.require(ir.Apply(ir.OpEq, named, cost))
		cost = named
	}
	if g.oneIn(4) {
		g.require(ir.Apply(ir.OpLe, cost, ir.Const(g.between(0, 8))))
	}
	for len(g.p.Constraints) > 0 && g.oneIn(3) {
		g.repeatSomething()
	}
	if g.oneIn(4) {
		g.require(g.body(1))
	}
	if !g.oneIn(4) {
		g.p.Objectives = []ir.Objective{{Expr: cost, Maximize: g.oneIn(3)}}
	}
	return g.p
}

func (g *generator) alike(n int, lo, hi int64) []*ir.Expr {
	return collect.Times(n, func() *ir.Expr { return g.declare(ir.Range(lo, hi), g.between(lo, hi)) })
}

func weightedSum(weights []int64, terms []*ir.Expr) *ir.Expr {
	sum := ir.Apply(ir.OpAdd)
	for i, t := range terms {
		sum.Args = append(sum.Args, ir.Apply(ir.OpMul, ir.Const(weights[i]), t))
	}
	return sum
}

func (g *generator) smallWeights(n int) []int64 {
	return collect.Times(n, func() int64 { return oneOf[int64](g.Rand, 1, 1, 1, 2, 3, -1) })
}

// anyLimit returns a function that compares each sum with one constant.
func (g *generator) anyLimit() func(sum *ir.Expr) *ir.Expr {
	op, limit, atLeast := oneOf(g.Rand, ir.OpLe, ir.OpLe, ir.OpLe, ir.OpEq, ir.OpNe), ir.Const(g.between(1, 3)), g.oneIn(2)
	return func(sum *ir.Expr) *ir.Expr {
		if atLeast {
			return ir.Apply(op, limit, sum)
		}
		return ir.Apply(op, sum, limit)
	}
}

func (g *generator) plantMatrix() *ir.Expr {
	height, width, top := 3, 2+g.IntN(2), int64(1)
	if width == 2 {
		top = g.between(1, 2)
	}
	weights, prices, limit := g.smallWeights(width), g.smallWeights(width), g.anyLimit()
	columns := make([][]*ir.Expr, width)
	var rowCosts []*ir.Expr
	for range height {
		row := g.alike(width, 0, top)
		g.require(limit(weightedSum(weights, row)))
		rowCosts = append(rowCosts, weightedSum(prices, row))
		for k, x := range row {
			columns[k] = append(columns[k], x)
		}
	}
	for _, column := range columns {
		if top > 1 && g.oneIn(3) {
			g.require(&constraint.AllDifferent[*ir.Expr]{List: column})
		} else {
			g.require(g.anyLimit()(ir.Apply(ir.OpAdd, column...)))
		}
	}
	return ir.Apply(oneOf(g.Rand, ir.OpAdd, ir.OpAdd, ir.OpMax), rowCosts...)
}

func (g *generator) plantColouring() *ir.Expr {
	colours := g.between(3, 4)
	nodes := g.alike(8-int(colours), 1, colours)
	for i, x := range nodes {
		for _, y := range nodes[:i] {
			if !g.oneIn(3) {
				g.require(ir.Apply(ir.OpNe, x, y))
			}
		}
	}
	sizes := g.smallWeights(len(nodes))
	var loads []*ir.Expr
	for colour := range colours {
		takers := collect.Map(nodes, func(x *ir.Expr) *ir.Expr { return ir.Apply(ir.OpEq, x, ir.Const(colour+1)) })
		loads = append(loads, weightedSum(sizes, takers))
	}
	return oneOf(g.Rand, ir.Apply(ir.OpMax, nodes...), ir.Apply(ir.OpMax, loads...), ir.NValues(nodes, nil), ir.Apply(ir.OpMin, nodes[1:]...))
}

func (g *generator) plantCover() *ir.Expr {
	chosen := g.alike(5+g.IntN(4), 0, 1)
	for range 2 + g.IntN(5) {
		members := slices.DeleteFunc(slices.Clone(chosen), func(*ir.Expr) bool { return !g.oneIn(3) })
		sum, one := ir.Apply(ir.OpAdd, append(members, oneOf(g.Rand, chosen...))...), ir.Const(1)
		g.require(oneOf(g.Rand, ir.Apply(ir.OpLe, one, sum), ir.Apply(ir.OpLe, one, sum), ir.Apply(ir.OpLe, sum, one), ir.Apply(ir.OpEq, sum, one), g.anyLimit()(sum)))
	}
	return weightedSum(g.smallWeights(len(chosen)), chosen)
}

// plantEquations has large coefficients, on domains that are wide but have few values.
func (g *generator) plantEquations() *ir.Expr {
	vars := collect.Times(3, func() *ir.Expr {
		d := ir.DomainOf(0, 1, g.between(2, 40000), 40001)
		return g.declare(d, g.uniform(d))
	})
	for range 1 + g.IntN(2) {
		sum := weightedSum(collect.Times(len(vars), func() int64 { return g.between(-3000, 3000) }), vars)
		value, _ := sum.Eval(g.witness)
		g.require(ir.Apply(ir.OpEq, sum, ir.Const(value)))
	}
	return ir.Apply(ir.OpLe, vars[0], vars[1])
}

func (g *generator) plantSpan() *ir.Expr {
	times := g.alike(4, 0, 5)
	for range 1 + g.IntN(4) {
		pair := g.Perm(len(times))
		g.require(g.anyLimit()(ir.Apply(ir.OpSub, times[pair[0]], times[pair[1]])))
	}
	return ir.Apply(ir.OpSub, ir.Apply(ir.OpMax, times...), ir.Apply(ir.OpMin, times...))
}

// repeatSomething says a constraint again or, if it is a comparison, a scaled and shifted form of it.
func (g *generator) repeatSomething() {
	body := oneOf(g.Rand, g.p.Constraints...).Body
	if e, ok := body.(*ir.Expr); ok && len(e.Args) == 2 && e.Op >= ir.OpEq && e.Op <= ir.OpLe {
		scale := ir.Const(g.between(1, 3))
		right := ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, scale, e.Args[1]), ir.Const(g.between(-1, 2)))
		body = ir.Apply(oneOf(g.Rand, e.Op, ir.OpLe), ir.Apply(ir.OpMul, scale, e.Args[0]), right)
	}
	g.require(body)
}
