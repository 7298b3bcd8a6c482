package xcspwrite_test

import (
	"math/rand/v2"
	"strconv"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

const variables = 4

// generator draws small problems, with undefined terms and degenerate lists.
type generator struct{ *rand.Rand }

func (g generator) flip() bool   { return g.IntN(2) == 0 }
func (g generator) value() int64 { return g.Int64N(4) - 1 }

func (g generator) set() ir.Domain {
	if g.flip() {
		return ir.Range(g.value(), 1+g.value())
	}
	return ir.DomainOf(g.value(), g.value(), g.value())
}

func (g generator) problem() *ir.Problem {
	p := &ir.Problem{}
	for x := range variables {
		p.Vars = append(p.Vars, ir.Variable{Name: "x" + strconv.Itoa(x), Domain: ir.Range(-g.Int64N(2), 2)})
	}
	if g.IntN(50) == 0 {
		p.Vars[0].Domain = nil
	}
	body := g.body()
	if g.IntN(3) == 0 {
		body = &ir.Conditional{If: g.expr(1), Then: body}
	}
	p.Constraints = []ir.Constraint{{Body: body}}
	for g.IntN(5) == 0 {
		goal := []*ir.Expr{g.expr(2), g.total()}[g.IntN(2)]
		p.Objectives = append(p.Objectives, ir.Objective{Expr: goal, Maximize: g.flip()})
	}
	return p
}

func (g generator) exprs(n, depth int) []*ir.Expr {
	list := make([]*ir.Expr, n)
	for i := range list {
		list[i] = g.expr(depth)
	}
	return list
}

func (g generator) expr(depth int) *ir.Expr {
	if depth == 0 || g.IntN(4) == 0 {
		if g.IntN(4) == 0 {
			return ir.Const(g.value())
		}
		return ir.Var(g.IntN(variables))
	}
	op, n := ir.OpNeg+ir.Op(g.IntN(int(ir.OpImp-ir.OpNeg)+1)), g.IntN(4)
	switch op {
	case ir.OpNeg, ir.OpAbs, ir.OpNot, ir.OpIn:
		n = 1
	case ir.OpSub, ir.OpDiv, ir.OpMod, ir.OpDist, ir.OpLt, ir.OpLe, ir.OpImp:
		n = 2
	case ir.OpPow:
		n, depth = 2, 1
	case ir.OpIf:
		n = 3
	case ir.OpElement:
		n++
	}
	return &ir.Expr{Op: op, Args: g.exprs(n, depth-1), Set: g.set()}
}

// list is mostly variables, so that globals have solutions.
func (g generator) list(n int) []*ir.Expr {
	list := g.exprs(n, 1)
	for i, x := range g.Perm(variables)[:n] {
		if g.IntN(4) > 0 {
			list[i] = ir.Var(x)
		}
	}
	return list
}

func (g generator) body() ir.Body {
	n := g.IntN(4)
	switch g.IntN(20) {
	case 0:
		return &constraint.AllDifferent[*ir.Expr]{List: g.list(n), Except: g.set()}
	case 1:
		t := &ir.Tuples{Arity: n + 1}
		for range t.Arity * g.IntN(4) {
			t.Cells = append(t.Cells, []int64{ir.Star, g.value(), g.value()}[g.IntN(3)])
		}
		return &constraint.Table[*ir.Expr]{List: g.list(n + 1), Tuples: t, Conflicts: g.flip()}
	case 2:
		a := &ir.Automaton{States: 3, Start: g.Int32N(3), Finals: []int32{g.Int32N(3)}}
		for range g.IntN(12) {
			a.Transitions = append(a.Transitions, ir.Transition{From: g.Int32N(3), To: g.Int32N(3), Value: g.value()})
		}
		return &constraint.Regular[*ir.Expr]{List: g.list(n), Automaton: a}
	case 3:
		return &constraint.Lex[*ir.Expr]{Lesser: g.list(n), Greater: g.list(n), Strict: g.flip()}
	case 4:
		return &constraint.Precedence[*ir.Expr]{List: g.list(n), Values: []int64{1, 0, 2}[:g.IntN(4)]}
	case 5:
		return g.cardinality(n)
	case 6:
		return &constraint.Channel[*ir.Expr]{X: g.list(n), Y: g.list(n + g.IntN(2)), XBase: -g.Int64N(2), YBase: -g.Int64N(2)}
	case 7:
		return &constraint.Circuit[*ir.Expr]{Next: g.list(n + g.IntN(2)), Base: -g.Int64N(2), MayBeEmpty: g.flip()}
	case 8:
		c, axes := &constraint.NoOverlap[*ir.Expr]{ZeroIgnored: g.flip()}, 1+g.IntN(2)
		for range n {
			c.Boxes = append(c.Boxes, constraint.Box[*ir.Expr]{Origin: g.list(axes), Length: g.exprs(axes, 0)})
		}
		return c
	case 9:
		return &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(g.list(n), g.exprs(n, 0), g.exprs(n, 0)), Capacity: g.expr(1)}
	case 10:
		return &constraint.BinPacking[*ir.Expr]{Bins: g.list(n), Sizes: []int64{1, 2, 0}[:n], Loads: g.exprs(g.IntN(4), 0), Base: -g.Int64N(2), AtMost: g.flip()}
	case 11:
		return ir.Apply(ir.OpEq+ir.Op(g.IntN(4)), ir.Apply(ir.OpAdd, g.exprs(n, 1)...), ir.Apply(ir.OpAdd, g.exprs(g.IntN(5), 1)...))
	case 12:
		return ir.All{g.body(), g.expr(1)}
	case 13:
		return ir.In(g.total(), g.set())
	case 14, 15:
		sides := []*ir.Expr{g.total(), g.expr(g.IntN(2))}
		g.Shuffle(2, func(i, j int) { sides[i], sides[j] = sides[j], sides[i] })
		return ir.Apply(ir.OpEq+ir.Op(g.IntN(4)), sides...)
	case 16:
		t := &ir.Tuples{Arity: 2, Cells: []int64{g.value(), ir.Star, g.value(), g.value()}}
		return ir.All{&constraint.Table[*ir.Expr]{List: g.list(2), Tuples: t}, &constraint.Table[*ir.Expr]{List: g.list(2), Tuples: t, Conflicts: g.flip()}}
	}
	return g.expr(3)
}

// total is a value of a list, of the kinds that XCSP3 has a constraint for.
func (g generator) total() *ir.Expr {
	list := g.list(3 + g.IntN(2))
	switch g.IntN(6) {
	case 0:
		set := g.set()
		for i, e := range list {
			list[i] = ir.In(e, set)
		}
	case 1:
		v := ir.Const(g.value())
		for i, e := range list {
			list[i] = ir.Apply(ir.OpEq, e, v)
		}
	case 2:
		return ir.Apply([]ir.Op{ir.OpMin, ir.OpMax, ir.OpNValues}[g.IntN(3)], list...)
	case 3:
		return ir.Apply(ir.OpElement, list...)
	case 4:
		return ir.Apply(ir.OpSub, ir.Apply(ir.OpMul, ir.Const(g.value()), ir.Apply(ir.OpAdd, list...)), g.expr(1))
	}
	return ir.Apply(ir.OpAdd, list...)
}

func (g generator) cardinality(n int) ir.Body {
	c := &constraint.Cardinality[*ir.Expr]{List: g.list(n), Closed: g.flip()}
	ranged := g.IntN(3)
	for range g.IntN(3) {
		value, occurs := ir.Const(g.value()), g.expr(0)
		if g.IntN(4) == 0 {
			value = g.expr(0)
		}
		if g.IntN(2) < ranged {
			occurs = nil
		}
		c.Values, c.Occurs = append(c.Values, value), append(c.Occurs, occurs)
		c.Ranges = append(c.Ranges, ir.Interval{Lo: g.Int64N(2), Hi: 1 + g.Int64N(2)})
	}
	return constraint.MixedCardinality(c.List, c.Values, c.Occurs, c.Ranges, c.Closed)
}
