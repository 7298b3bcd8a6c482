package constraint

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Circuit requires the successors Next, with nodes counted from Base, to form
// one cycle of two or more nodes; the nodes outside it point at themselves.
// With MayBeEmpty they all may.
type Circuit[T Operand] struct {
	Next       []T
	Base       int64
	MayBeEmpty bool
}

func (*Circuit[T]) Name() string                 { return "circuit" }
func (c *Circuit[T]) EachOperand(visit func(*T)) { each(visit, c.Next) }
func (*Circuit[T]) WellFormed() bool             { return true }
func (c *Circuit[T]) Derived() []*ir.Expr        { return []*ir.Expr{ir.Const(c.Base)} }
func (c *Circuit[T]) Successors() []T            { return c.Next }
func (c *Circuit[T]) Tour() ([]T, int64)         { return c.Next, c.Base }
func (*Circuit[T]) onlyEvaluates()               {}

func (c *Circuit[T]) Holds(values []int64) bool {
	next, defined := evalAll(values, c.Next)
	if !defined {
		return false
	}
	inside, start := 0, int64(0)
	for i := range next {
		next[i] -= c.Base
		if next[i] < 0 || next[i] >= int64(len(next)) {
			return false
		}
		if next[i] != int64(i) {
			inside, start = inside+1, int64(i)
		}
	}
	if inside == 0 {
		return c.MayBeEmpty
	}
	at := start
	for steps := 1; steps <= inside; steps++ {
		at = next[at]
		if at == start {
			return steps == inside
		}
	}
	return false
}

func (c *Circuit[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	visit(c.Next, positions(c.Base, len(c.Next)))
	return 1
}

// Normalise adds that the successors differ, for the counting arguments of that constraint.
func (c *Circuit[T]) Normalise(m Model[T]) bool {
	m.Require(ir.Apply(ir.OpNe, exprs(c.Next)...))
	return true
}

// Nodes counts that each node meets a walk whose steps nest.
func (c *Circuit[T]) Nodes() int64 {
	n := int64(min(len(c.Next)+1, 1<<10))
	return n * n * n * n / 2
}

// Rules makes the successors a permutation in which a walk from the first
// node that is no loop meets every other such node.
func (c *Circuit[T]) Rules() []*ir.Expr {
	next, nodes := exprs(c.Next), positions(c.Base, len(c.Next))
	loops := indexed(next, func(i int, e *ir.Expr) *ir.Expr { return equals(e, c.Base+int64(i)) })
	at := ir.Apply(ir.OpMin, indexed(loops, func(i int, loop *ir.Expr) *ir.Expr {
		return ir.Apply(ir.OpIf, loop, ir.Const(nodes.Hi), ir.Const(c.Base+int64(i)))
	})...)
	var walk []*ir.Expr
	for range next {
		walk, at = append(walk, at), ir.Element(next, at, c.Base)
	}
	rules := (&AllDifferent[T]{List: c.Next}).Rules()
	for i, e := range next {
		met := collect.Map(walk, func(node *ir.Expr) *ir.Expr { return equals(node, c.Base+int64(i)) })
		rules = append(rules, ir.In(e, ir.Union(nodes)), or(append(met, loops[i])...))
	}
	if !c.MayBeEmpty {
		rules = append(rules, ir.Apply(ir.OpNot, and(loops...)))
	}
	return rules
}
