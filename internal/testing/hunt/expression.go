package hunt

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (g *generator) variable() *ir.Expr { return ir.Var(oneOf(g.Rand, g.pool...)) }

// length favours empty and one-element lists more than real models do.
func (g *generator) length() int { return oneOf(g.Rand, 0, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 6) }

func several(n, depth int, draw func(depth int) *ir.Expr) []*ir.Expr {
	return collect.Times(n, func() *ir.Expr { return draw(depth) })
}

func (g *generator) integer(depth int) *ir.Expr {
	switch {
	case depth <= 0 || g.oneIn(5):
		if g.oneIn(4) {
			return ir.Const(g.value())
		}
		return g.variable()
	case len(g.made) > 0 && g.oneIn(8):
		return g.made[max(0, len(g.made)-1-g.IntN(6))]
	}
	e := g.arithmetic(depth - 1)
	g.made = append(g.made, e)
	return e
}

func (g *generator) arithmetic(depth int) *ir.Expr {
	switch g.IntN(16) {
	case 0:
		return ir.Apply(oneOf(g.Rand, ir.OpNeg, ir.OpAbs, ir.OpAbs), g.integer(depth))
	case 1, 2, 3, 4:
		return ir.Apply(oneOf(g.Rand, ir.OpSub, ir.OpDist, ir.OpDiv, ir.OpMod, ir.OpMul, ir.OpAdd), g.integer(depth), g.integer(depth))
	case 5:
		return ir.Apply(ir.OpPow, g.integer(depth), g.integer(0))
	case 6:
		return ir.Apply(ir.OpMul, several(g.IntN(4), depth, g.integer)...)
	case 7, 8:
		return ir.Apply(oneOf(g.Rand, ir.OpMin, ir.OpMax, ir.OpAdd), several(g.length(), depth, g.integer)...)
	case 9:
		return ir.Apply(ir.OpIf, g.boolean(depth), g.integer(depth), g.integer(depth))
	case 10:
		return ir.Element(several(g.length(), depth, g.integer), g.integer(depth), g.base())
	case 11:
		return ir.Element(collect.Map(g.values(g.length()), ir.Const), g.integer(depth), g.base())
	case 12:
		return ir.NValues(g.operands(g.length()), g.maybeSet())
	case 13:
		return g.boolean(depth + 1)
	}
	return g.linear(g.length(), depth)
}

func (g *generator) linear(terms, depth int) *ir.Expr {
	return ir.Apply(ir.OpAdd, several(terms, depth, func(depth int) *ir.Expr {
		return ir.Apply(ir.OpMul, ir.Const(oneOf(g.Rand, 1, -1, g.value(), g.value())), g.integer(g.IntN(depth+1)))
	})...)
}

func (g *generator) boolean(depth int) *ir.Expr {
	switch kind := g.IntN(12); {
	case kind == 0:
		return g.integer(depth - 1)
	case kind == 1:
		return ir.In(g.integer(depth), oneOf(g.Rand, g.set(), g.set(), g.set().Complement(), ir.Range(g.value(), g.value())))
	case kind == 2:
		return ir.Apply(oneOf(g.Rand, ir.OpEq, ir.OpNe), several(g.length(), depth-1, g.integer)...)
	case kind < 8 || depth <= 0:
		return g.comparison(g.integer(depth), g.integer(g.IntN(max(depth, 0)+1)))
	case kind == 8:
		return oneOf(g.Rand, ir.Apply(ir.OpNot, g.boolean(depth-1)), ir.Apply(ir.OpImp, g.boolean(depth-1), g.boolean(depth-1)))
	}
	op := oneOf(g.Rand, ir.OpAnd, ir.OpOr, ir.OpOr, ir.OpXor, ir.OpIff)
	return ir.Apply(op, several(oneOf(g.Rand, 2, g.length()), depth-1, g.boolean)...)
}

// comparison sometimes replaces one side by the other's value at the witness, as
// an equation between random sides seldom has a solution.
func (g *generator) comparison(a, b *ir.Expr) *ir.Expr {
	if g.oneIn(4) && g.safe(a) {
		v, _ := a.Eval(g.witness)
		b = ir.Const(v)
	}
	if g.oneIn(2) {
		a, b = b, a
	}
	return ir.Apply(oneOf(g.Rand, ir.OpEq, ir.OpEq, ir.OpNe, ir.OpLt, ir.OpLe), a, b)
}

// operands is mostly distinct variables, with some repeats, constants and terms.
func (g *generator) operands(n int) []*ir.Expr {
	order, list := g.Perm(len(g.pool)), make([]*ir.Expr, n)
	for i := range list {
		switch list[i] = ir.Var(g.pool[order[i%len(order)]]); g.IntN(14) {
		case 0:
			list[i] = g.integer(0)
		case 1:
			list[i] = g.integer(1)
		case 2:
			list[i] = ir.Apply(ir.OpAdd, list[i], ir.Const(g.value()))
		}
	}
	return list
}

// amounts is lengths, heights or counts: mostly small constants, zero included.
func (g *generator) amounts(n int) []*ir.Expr {
	variable := g.IntN(3)
	return several(n, 0, func(int) *ir.Expr {
		if g.IntN(3) < variable {
			return g.operands(1)[0]
		}
		if g.unit > 0 && !g.oneIn(4) {
			return ir.Const(g.between(1, 3*g.unit))
		}
		return ir.Const(oneOf(g.Rand, 0, 1, 1, 1, 2, 2, 2, 3, 3, g.value()))
	})
}

func (g *generator) base() int64 { return oneOf(g.Rand, 0, 0, 0, 1, 1, g.value()) }
