package graph

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// randomMatrices has, now and then, a cell with the given number, or an impassable arc.
func randomMatrices(g *proptest.Gen, lists, n int, lo, hi, odd int64) (all constraint.Matrices) {
	for range lists {
		cells := constraint.Tabulate(n, func(_, _ int) int64 {
			if g.Rand.IntN(8) == 0 {
				return odd
			}
			return lo + g.Rand.Int64N(hi-lo+1)
		})
		m := &constraint.Matrix{Places: n, Cells: cells}
		if g.Rand.IntN(4) == 0 {
			m.Cells = constraint.Computed(n, func(from, to int) int { return int(cells.At(from, to)) })
		}
		all = append(all, m)
	}
	return all
}

// randomArcs returns successors, of which some may lie outside the nodes, and their lists if there are several.
func randomArcs(g *proptest.Gen, lists int) (next, list []engine.Var, base int64) {
	n, base := 1+g.Rand.IntN(5-lists), g.Rand.Int64N(3)-1
	if lists > 1 {
		list = g.Vars(n, -1, int64(lists-1))
	}
	return g.Vars(n, base-g.Rand.Int64N(4)/3, base+int64(n-1+g.Rand.IntN(4)/3)), list, base
}

func TestAccumulation(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		c, lists := &constraint.Accumulation[engine.Var]{}, 1+g.Rand.IntN(2)
		c.Next, c.List, c.Base = randomArcs(g, lists)
		n := len(c.Next)
		c.Leaving, c.Least = g.SomeWideVars(n, -1, 1), randomMatrices(g, lists, n, -2, 1, -constraint.Unbounded)
		c.Arriving = append(g.Vars(1, 0, 2), c.Leaving[1:]...)
		if g.Rand.IntN(2) == 0 {
			c.Most = randomMatrices(g, lists, n, 0, 2, constraint.Unbounded)
		}
		if lists > 1 && g.Rand.IntN(2) == 0 {
			c.Within = []ir.Interval{{Lo: -1, Hi: g.Rand.Int64N(2)}, {Lo: g.Rand.Int64N(2), Hi: 2}}
		}
		Accumulation(g.Net, c)
		g.Expect(constraint.Convert(constraint.Global[engine.Var](c), g.Expr))
	})
}

func TestLegs(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		c, lists := &flat.Legs{}, 1+g.Rand.IntN(2)
		c.Arcs.Next, c.Arcs.List, c.Arcs.Base = randomArcs(g, lists)
		n := len(c.Arcs.Next)
		c.Lengths, c.Arcs.Values = g.SomeWideVars(n, -1, 1), randomMatrices(g, lists, n, -1, 1, constraint.Impassable)
		Legs(g.Net, c)
		g.Expect(overAll{c, g.Net.Vars()})
	})
}

// overAll makes a flat body one of a problem.
type overAll struct {
	flat.Body
	vars int
}

func (c overAll) EachOperand(visit func(**ir.Expr)) {
	for x := range c.vars {
		e := ir.Var(x)
		visit(&e)
	}
}

func TestSequence(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		items, lists := g.Rand.IntN(4), 1+g.Rand.IntN(2)
		c := &constraint.Sequence[engine.Var]{Next: g.Vars(items+lists, 0, int64(items+lists-1)), List: g.Vars(items, -1, int64(lists-1))}
		Sequence(g.Net, c)
		c.EachLink(func(test *ir.Expr) { g.Expect(test) })
	})
}

func TestAccumulationRemovesArcsAndPushesLevels(t *testing.T) {
	from := proptest.ValueLists{{1}, {0, 2}, {0, 1}, {1, 2}, {0, 1, 2, 3, 4}, {0, 1, 2, 3, 4}, {9}}
	to := proptest.ValueLists{{1}, {0}, {0, 1}, {1, 2}, {3, 4}, {0, 1, 2, 3, 4}, {9}}
	from.FiltersTo(t, to, func(net *engine.Network, x []engine.Var) {
		Accumulation(net, &constraint.Accumulation[engine.Var]{
			Next: x[:3], Leaving: x[3:6], Arriving: []engine.Var{x[6], x[4], x[5]}, Least: constraint.Matrices{{Places: 3, To: []int64{2, 2, 2}}},
		})
	})
}

func TestAccumulationDoesNotAllocate(t *testing.T) {
	const n = 70
	net, c := engine.NewNetwork(), &constraint.Accumulation[engine.Var]{}
	for node := range int64(n) {
		c.Next = append(c.Next, net.NewVar(ir.Range((node+1)%n, n-1)))
		c.Leaving = append(c.Leaving, net.NewVar(ir.Range(n-node, 2*n)))
	}
	c.Arriving, c.Least = c.Leaving, constraint.Matrices{{Places: n}}
	Accumulation(net, c)
	proptest.CheckDiveDoesNotAllocate(t, net, c.Next[:n-1])
}
