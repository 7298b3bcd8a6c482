package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// sum returns the first expression minus the others.
func (b *builder) sum(needs *guards, list ...*ir.Expr) form {
	var f form
	for i, e := range list {
		ir.EachTerm(e, 1-2*oneIf(i > 0), func(coef int64, e *ir.Expr) {
			if e.Op == ir.OpConst {
				f.constant += coef * e.Value
			} else {
				b.addTo(&f, coef, b.atom(needs, e))
			}
		})
	}
	return f
}

func (b *builder) integer(needs *guards, e *ir.Expr) nodeID {
	if e.Op == ir.OpVar {
		return b.atom(needs, e)
	}
	return b.linear(kindSum, b.sum(needs, e))
}

func (b *builder) integers(needs *guards, list []*ir.Expr) []nodeID {
	nodes := make([]nodeID, len(list))
	for i, e := range list {
		nodes[i] = b.integer(needs, e)
	}
	return nodes
}

func (b *builder) need(needs *guards, degree nodeID) {
	if b.bounds(degree).Hi > 0 {
		*needs = append(*needs, degree)
	}
}

// atom returns the node of an expression that is not linear at its root.
func (b *builder) atom(needs *guards, e *ir.Expr) nodeID {
	switch e.Op {
	case ir.OpVar:
		return b.varNodes[e.Value]
	case ir.OpAbs, ir.OpDist:
		return b.magnitude(b.sum(needs, e.Args...))
	case ir.OpIf:
		var then, otherwise guards
		condition := b.truth(e.Args[0])
		result := b.element(condition, b.integer(&otherwise, e.Args[2]), b.integer(&then, e.Args[1]))
		b.need(needs, b.element(condition, b.allOf(otherwise...), b.allOf(then...)))
		return result
	case ir.OpElement:
		return b.indexed(needs, e)
	}
	if e.Op.IsBool() {
		return b.truth(e)
	}
	args := b.integers(needs, e.Args)
	switch e.Op {
	case ir.OpNValues:
		return b.distinct(args, e.Set, false)
	case ir.OpMul:
		return b.product(args)
	case ir.OpMin, ir.OpMax:
		if len(args) == 0 {
			b.need(needs, b.constant(1))
			return b.constant(0)
		}
		return b.extremum(args, e.Op == ir.OpMin)
	}
	return b.partial(needs, e.Op, args)
}

func (b *builder) magnitude(f form) nodeID {
	_, s := b.summing(kindSum, f)
	if s.Magnitude() > maxDegree {
		return b.mapped(f, s.Abs(), func(v int64) int64 { return max(v, -v) })
	}
	return b.linear(kindDistance, f)
}

func (b *builder) product(factors []nodeID) nodeID {
	result := b.constant(1)
	for i, factor := range factors {
		if i == 0 {
			result = factor
			continue
		}
		s := b.applied(ir.OpMul, result, factor)
		s.grain = 0
		result = b.derive(node{kind: kindProduct}, s)
	}
	return result
}

// partial is division, remainder or power.
func (b *builder) partial(needs *guards, op ir.Op, args []nodeID) nodeID {
	s, e := b.applied(op, args...), ir.Apply(op, ir.Var(0), ir.Var(1))
	if second := b.bounds(args[1]); second.Lo <= 0 && (op == ir.OpPow || second.Hi >= 0) {
		b.need(needs, b.function(b.over(args, ir.Interval{Hi: 1}), func(v []int64) int64 {
			_, defined := e.Eval(v)
			return oneIf(!defined)
		}))
	}
	lo, hi := s.Lo, s.Hi
	return b.function(s, func(v []int64) int64 {
		switch {
		case op == ir.OpPow:
			result, _ := e.Eval(v)
			return min(max(result, lo), hi)
		case v[1] == 0:
			return lo
		case op == ir.OpDiv:
			return v[0] / v[1]
		}
		return v[0] % v[1]
	})
}

// element returns the operand that the first is nearest to, counted from the second.
func (b *builder) element(operands ...nodeID) nodeID {
	index, list := operands[0], operands[1:]
	switch {
	case len(list) == 0:
		return b.constant(0)
	case b.nodes[index].kind == kindConstant:
		return list[min(max(b.value(index), 0), int64(len(list)-1))]
	case len(list) >= shortestHub:
		return b.gather(index, b.hub(list))
	}
	s := b.applied(ir.OpElement, operands...)
	s.grain = 0
	return b.derive(node{kind: kindElement}, s)
}

// index returns the node of an index, which needs to lie within a list.
func (b *builder) index(needs *guards, f form, length int) nodeID {
	b.need(needs, b.outside(f, ir.Range(0, int64(length-1))))
	return b.linear(kindSum, f)
}

func (b *builder) indexed(needs *guards, e *ir.Expr) nodeID {
	index, list := b.index(needs, b.sum(needs, e.Args[0]), len(e.Args)-1), e.Args[1:]
	if slices.ContainsFunc(list, func(a *ir.Expr) bool { return a.Op != ir.OpConst }) {
		return b.element(append([]nodeID{index}, b.integers(needs, list)...)...)
	}
	b.size += len(list) / 4
	return b.lookup(b.formOf(index), collect.Map(list, func(a *ir.Expr) int64 { return a.Value }))
}
