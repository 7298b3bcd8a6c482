package hunt

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (g *generator) calendar(int) ir.Body {
	task := g.tasks(1, nil)[0]
	c := &constraint.Calendar[*ir.Expr]{Task: task, Work: oneOf(g.Rand, task.Length, g.amounts(1)[0]), Choice: ir.Const(0)}
	for range oneOf(g.Rand, 1, 1, 2, 3) {
		var times []int64
		for range g.IntN(4) {
			times = append(times, g.sample(task.Start)+g.between(-1, 2))
		}
		c.Breaks = append(c.Breaks, &constraint.Breaks{Times: ir.DomainOf(times...).Intersect(ir.Range(-ir.Limit, ir.Limit))})
	}
	if len(c.Breaks) > 1 {
		c.Choice = g.amounts(1)[0]
	}
	return c
}

// setups gives most nodes their place in one order, since few that are drawn form any.
func (g *generator) setups(n int) ir.Body {
	n = min(n, 3)
	c := &constraint.Setups[*ir.Expr]{Tasks: g.tasks(n, nil), Previous: g.amounts(n + 1), From: g.between(-3, 0)}
	before := n
	for _, node := range append(g.Perm(n), n) {
		if !g.oneIn(3) {
			c.Previous[node] = ir.Const(int64(before))
		}
		before = node
	}
	if g.oneIn(2) {
		c.Times = &ir.Tuples{Arity: n + 1, Cells: make([]int64, (n+1)*(n+1))}
		for to := range n {
			for from := range n + 1 {
				c.Times.Row(from)[to] = max(g.between(-1, 2), 0)
			}
			c.Times.Row(to)[to] = 0
		}
	}
	if g.oneIn(3) {
		c.Setups = constraint.Tasks(g.operands(n), g.amounts(n), nil)
	}
	return c
}
