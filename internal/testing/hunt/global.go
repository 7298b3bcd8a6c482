package hunt

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/draw"
)

func (g *generator) body(depth int) ir.Body {
	switch kind := g.IntN(20); {
	case kind < 8:
		return g.boolean(1 + g.IntN(depth+1))
	case kind == 8 && depth > 0:
		return ir.All{g.body(depth - 1), g.body(depth - 1)}[:g.IntN(3)]
	case kind < 11 && depth > 0:
		return &ir.Conditional{If: g.boolean(g.IntN(2)), Then: g.body(depth - 1)}
	}
	// Some kinds seldom hold by chance, so each gets several tries of its own.
	ofKind := oneOf(g.Rand, g.allDifferent, g.clique, g.chain, g.equation, g.table, g.table, g.regular,
		g.cardinality, g.channel, g.noOverlap, g.machine, g.calendar, g.setups, g.cumulative, g.plain(), g.plain(), g.plain(), g.plain(), g.plain(), g.plain())
	n := g.length()
	return g.accepting(func() ir.Body { n = oneOf(g.Rand, n, n, n, g.length()); return ofKind(n) }, 1+g.IntN(8))
}

// plain picks one of the kinds that can be drawn from their arguments alone.
func (g *generator) plain() func(n int) ir.Body {
	kind := oneOf(g.Rand, draw.Kinds[*ir.Expr]()...)
	operands := func(n int) []*ir.Expr { return oneOf(g.Rand, g.operands, g.operands, g.amounts)(n) }
	return func(n int) ir.Body { return draw.Global(g.Rand, kind, n, operands, g.value) }
}

func (g *generator) allDifferent(n int) ir.Body {
	return &constraint.AllDifferent[*ir.Expr]{List: g.operands(n), Except: g.maybeSet()}
}

func (g *generator) clique(n int) ir.Body {
	var pairs ir.All
	list := g.operands(n)
	for i, x := range list {
		for _, y := range list[:i] {
			if !g.oneIn(12) {
				pairs = append(pairs, ir.Apply(ir.OpNe, x, y))
			}
		}
	}
	return pairs
}

// chain orders some variables, and says something of the distances between them.
func (g *generator) chain(n int) ir.Body {
	var links ir.All
	list := g.operands(min(n, 3) + 1)
	for i := 1; i < len(list); i++ {
		links = append(links, ir.Apply(oneOf(g.Rand, ir.OpLe, ir.OpLe, ir.OpLt, ir.OpEq), list[i-1], list[i]))
	}
	apart := func(int) *ir.Expr {
		return ir.Apply(oneOf(g.Rand, ir.OpDist, ir.OpDist, ir.OpSub), oneOf(g.Rand, list...), oneOf(g.Rand, list...))
	}
	g.made = append(g.made, several(3, 0, apart)...)
	return append(links, oneOf[ir.Body](g.Rand, g.boolean(2), g.comparison(apart(0), g.integer(1)), &constraint.AllDifferent[*ir.Expr]{List: several(3, 0, apart)}))
}

// equation has terms on both sides, each of which may use the whole range of values.
func (g *generator) equation(int) ir.Body {
	left, right := g.linear(1+g.IntN(2), 0), g.linear(1+g.IntN(2), 0)
	if g.safe(left) && g.safe(right) {
		a, _ := left.Eval(g.witness)
		b, _ := right.Eval(g.witness)
		right.Args = append(right.Args, ir.Const(a-b))
	}
	return ir.Apply(ir.OpEq, left, right)
}

// sample returns a value that the expression is likely to take.
func (g *generator) sample(e *ir.Expr) int64 {
	if e.Op != ir.OpVar || g.oneIn(10) {
		return g.value()
	}
	part := oneOf(g.Rand, g.p.Vars[e.Value].Domain...)
	return oneOf(g.Rand, g.between(part.Lo, part.Hi), g.between(part.Lo, part.Hi), g.witness[e.Value])
}

func (g *generator) table(n int) ir.Body {
	if len(g.tables) > 0 && g.oneIn(4) {
		t := oneOf(g.Rand, g.tables...)
		return &constraint.Table[*ir.Expr]{List: g.operands(t.Arity), Tuples: t, Conflicts: g.oneIn(2)}
	}
	list, starred := g.operands(max(min(n, 4), 1)), g.oneIn(3)
	t := &ir.Tuples{Arity: len(list)}
	for range oneOf(g.Rand, 0, 1, 2, 4, 4, 8, 8, 16, 30, 80, 300) {
		for _, x := range list {
			cell := g.sample(x)
			if starred && g.oneIn(5) {
				cell = ir.Star
			}
			t.Cells = append(t.Cells, cell)
		}
	}
	g.tables = append(g.tables, t)
	return &constraint.Table[*ir.Expr]{List: list, Tuples: t, Conflicts: g.oneIn(3)}
}

func (g *generator) regular(n int) ir.Body {
	a := &ir.Automaton{States: 1 + g.IntN(4)}
	state := func() int32 { return g.Int32N(int32(a.States)) }
	a.Start = state()
	for range g.IntN(4) {
		a.Finals = append(a.Finals, state())
	}
	for range g.IntN(7 * a.States) {
		a.Transitions = append(a.Transitions, ir.Transition{From: state(), To: state(), Value: g.sample(g.variable())})
	}
	return &constraint.Regular[*ir.Expr]{List: g.operands(n), Automaton: a}
}

func (g *generator) cardinality(n int) ir.Body {
	k := g.IntN(4)
	occurs, ranges := g.amounts(k), make([]ir.Interval, k)
	for i := range k {
		lo := g.between(-1, 2)
		ranges[i] = ir.Interval{Lo: lo, Hi: lo + g.between(-1, 4)}
		if g.oneIn(2) {
			occurs[i] = nil
		}
	}
	return constraint.MixedCardinality(g.operands(n), g.amounts(k), occurs, ranges, g.oneIn(4))
}

func (g *generator) channel(n int) ir.Body {
	n = min(n, 4)
	both, base := g.operands(2*n+oneOf(g.Rand, 0, 0, 1, 2)), g.base()
	if g.oneIn(3) {
		return &constraint.Channel[*ir.Expr]{X: both[:n], Y: both[:n], XBase: base, YBase: oneOf(g.Rand, base, base, g.base())}
	}
	return &constraint.Channel[*ir.Expr]{X: both[:n], Y: both[n:], XBase: base, YBase: g.base()}
}

func (g *generator) noOverlap(n int) ir.Body {
	axes := oneOf(g.Rand, 1, 1, 1, 2, 2, 3)
	byBox := func(list []*ir.Expr) [][]*ir.Expr { return slices.Collect(slices.Chunk(list, axes)) }
	return &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes(byBox(g.operands(n*axes)), byBox(g.amounts(n*axes))), ZeroIgnored: g.oneIn(2)}
}

func (g *generator) cumulative(n int) ir.Body {
	capacity := oneOf(g.Rand, ir.Const(g.between(2, 5)*max(g.unit, 1)), g.amounts(1)[0])
	return &constraint.Cumulative[*ir.Expr]{Tasks: g.tasks(n, g.amounts(n)), Capacity: capacity}
}

func (g *generator) machine(n int) ir.Body {
	c := &constraint.Disjunctive[*ir.Expr]{Tasks: g.tasks(n, nil)}
	if n > 0 && g.oneIn(2) {
		c.Changeovers = &ir.Tuples{Arity: n}
		for range n * n {
			c.Changeovers.Cells = append(c.Changeovers.Cells, max(g.between(-1, 2), 0))
		}
	}
	return c
}

func (g *generator) tasks(n int, heights []*ir.Expr) []constraint.Task[*ir.Expr] {
	tasks, someOptional := constraint.Tasks(g.operands(n), g.amounts(n), heights), g.oneIn(2)
	for i := range tasks {
		if someOptional && !g.oneIn(3) {
			tasks[i] = tasks[i].When(oneOf(g.Rand, g.boolean(0), g.operands(1)[0]))
		}
	}
	return tasks
}
