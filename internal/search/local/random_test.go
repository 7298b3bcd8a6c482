package local

import (
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// generator makes small problems with every operator and constraint.
type generator struct {
	*rand.Rand
	vars int
}

func (g generator) small() int64 { return g.Int64N(7) - 2 }

func (g generator) smalls(n int) []int64 {
	values := make([]int64, n)
	for i := range values {
		values[i] = g.small()
	}
	return values
}

func (g generator) set() ir.Domain { return ir.DomainOf(g.smalls(g.IntN(4))...) }

func (g generator) exprs(n, depth int) []*ir.Expr {
	list := make([]*ir.Expr, n)
	for i := range list {
		list[i] = g.expr(depth)
	}
	return list
}

func (g generator) expr(depth int) *ir.Expr {
	if depth <= 0 || g.IntN(4) == 0 {
		if g.IntN(4) == 0 {
			return ir.Const(g.small())
		}
		return ir.Var(g.IntN(g.vars))
	}
	op, arity := ir.OpNeg+ir.Op(g.IntN(int(ir.OpImp-ir.OpNeg)+1)), g.IntN(4)
	switch op {
	case ir.OpNeg, ir.OpAbs, ir.OpNot, ir.OpIn:
		arity = 1
	case ir.OpSub, ir.OpDiv, ir.OpMod, ir.OpPow, ir.OpDist, ir.OpLt, ir.OpLe, ir.OpImp:
		arity = 2
	case ir.OpIf:
		arity = 3
	case ir.OpElement:
		arity++
	}
	return &ir.Expr{Op: op, Args: g.exprs(arity, depth-1), Set: g.set()}
}

// list is mostly variables.
func (g generator) list(n int) []*ir.Expr { return g.exprs(n, g.IntN(4)/3) }

func (g generator) body() ir.Body {
	n, flag := 1+g.IntN(4), g.IntN(2) == 0
	switch g.IntN(18) {
	case 0:
		return &constraint.AllDifferent[*ir.Expr]{List: g.list(n), Except: g.set()}
	case 1:
		return &constraint.AllDifferent[*ir.Expr]{List: append(g.list(n), ir.Apply(ir.OpMul, g.expr(0), ir.Const(1+g.Int64N(2)*999)))}
	case 2, 3:
		t := &ir.Tuples{Arity: n, Cells: g.smalls(n * g.IntN(12))}
		if len(t.Cells) > 0 && g.IntN(3) == 0 {
			t.Cells[g.IntN(len(t.Cells))] = ir.Star
		}
		return &constraint.Table[*ir.Expr]{List: g.list(n), Tuples: t, Conflicts: flag}
	case 4:
		a := &ir.Automaton{States: 3, Finals: []int32{g.Int32N(3)}}
		for range 12 {
			a.Transitions = append(a.Transitions, ir.Transition{From: g.Int32N(3), To: g.Int32N(3), Value: g.small()})
		}
		return &constraint.Regular[*ir.Expr]{List: g.list(n), Automaton: a}
	case 5:
		return &constraint.Lex[*ir.Expr]{Lesser: g.list(n), Greater: g.list(n), Strict: flag}
	case 6:
		return &constraint.Precedence[*ir.Expr]{List: g.list(n), Values: []int64{1, 0, 2}}
	case 7:
		values := []*ir.Expr{ir.Const(g.small()), g.expr(0)}
		return constraint.MixedCardinality(g.list(n), values, []*ir.Expr{nil, g.expr(1)}, []ir.Interval{{Lo: 0, Hi: 1}, {}}, flag)
	case 8:
		return &constraint.Channel[*ir.Expr]{X: g.list(n / 2), Y: g.list(n/2 + g.IntN(2)), XBase: g.Int64N(2), YBase: g.Int64N(2)}
	case 9:
		return &constraint.Circuit[*ir.Expr]{Next: g.list(n), Base: g.Int64N(2), MayBeEmpty: flag}
	case 10:
		c, axes := &constraint.NoOverlap[*ir.Expr]{ZeroIgnored: flag}, 1+g.IntN(2)
		for range n {
			c.Boxes = append(c.Boxes, constraint.Box[*ir.Expr]{Origin: g.list(axes), Length: g.list(axes)})
		}
		return c
	case 11:
		c := &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(g.list(n), g.list(n), g.list(n)), Capacity: g.expr(0)}
		if flag {
			c.Tasks[0].Start = ir.Apply(ir.OpMul, c.Tasks[0].Start, ir.Const(maxHorizon))
		}
		return c
	case 12:
		return &constraint.BinPacking[*ir.Expr]{Bins: g.list(n), Sizes: g.smalls(n), Loads: g.list(2), Base: g.Int64N(2), AtMost: flag}
	case 13:
		return &ir.Conditional{If: g.expr(1), Then: ir.All{g.body(), g.body()}}
	case 14:
		return ir.Apply([]ir.Op{ir.OpEq, ir.OpIff}[g.IntN(2)], g.expr(0), g.expr(2))
	case 15:
		return ir.Apply(ir.OpEq, ir.Apply(ir.OpAdd, g.list(n)...), ir.Const(g.small()))
	}
	return g.expr(3)
}

func randomProblem(seed uint64, vars, constraints int) (*ir.Problem, generator) {
	for g := (generator{rand.New(rand.NewPCG(seed, 7)), vars}); ; {
		p := &ir.Problem{}
		for range vars {
			d := []ir.Domain{ir.Range(0, 1), ir.Range(0, 3), ir.DomainOf(g.smalls(4)...)}[g.IntN(3)]
			p.Vars = append(p.Vars, ir.Variable{Domain: d})
		}
		for range constraints {
			p.Constraints = append(p.Constraints, ir.Constraint{Body: g.body()})
		}
		if g.IntN(3) == 0 {
			p.Objectives = []ir.Objective{{Expr: g.expr(2), Maximize: g.IntN(2) == 0}}
		}
		if p.Validate() == nil {
			return p, g
		}
	}
}
