package flatten

import (
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// What follows is advice for the search. A mistake in it cannot change an answer.

// noteDefinition records that x is a function of the node's variables.
func (f *flattener) noteDefinition(x flat.Var, n *node) {
	if _, defined := f.definitions[x]; defined || x >= f.declared {
		return
	}
	var inputs []flat.Var
	n.has(func(part *node) bool {
		if part.op == ir.OpVar {
			inputs = append(inputs, part.variable)
		}
		return false
	})
	f.definitions[x] = inputs
}

// noteEquation takes s = 0 to define its widest variable, if one stands out or
// there are only two.
func (f *flattener) noteEquation(s sum) {
	if f.target != anySearch {
		return
	}
	widest, widestSpan, tied := flat.NoVar, int64(0), false
	inputs := make([]flat.Var, len(s.terms))
	for i, t := range s.terms {
		inputs[i] = t.Var
		_, defined := f.definitions[t.Var]
		if span := f.Domains[t.Var].Max() - f.Domains[t.Var].Min(); t.Unit() && !defined && span >= widestSpan {
			widest, widestSpan, tied = t.Var, span, span == widestSpan
		}
	}
	if widest != flat.NoVar && (!tied || len(s.terms) <= 3 && widestSpan > 1) {
		f.definitions[widest] = slices.DeleteFunc(inputs, func(x flat.Var) bool { return x == widest })
	}
}

// noteOrder records a Boolean that gives an inequality the wanted value, if that
// puts one variable before another.
func (f *flattener) noteOrder(l flat.Lit, inequality *node, want bool) {
	if inequality.op == ir.OpNot {
		inequality, want = inequality.args[0], !want
	}
	first, second := firstVar(inequality.args[0]), firstVar(inequality.args[1])
	if !want {
		first, second = second, first
	}
	if first != flat.NoVar && second != flat.NoVar {
		f.Orders = append(f.Orders, flat.Order{Bool: l.Var, First: first, Second: second})
	}
}

func firstVar(n *node) flat.Var {
	x := flat.NoVar
	n.has(func(part *node) bool {
		if part.op == ir.OpVar {
			x = part.variable
		}
		return x != flat.NoVar
	})
	return x
}

// markPrimary marks the variables without a definition, and one of each cycle of them.
func (f *flattener) markPrimary() {
	roots := slices.Sorted(maps.Keys(f.definitions))
	roots = slices.DeleteFunc(roots, func(x flat.Var) bool { return x >= f.declared })
	slices.Reverse(roots)
	structure.Sort(len(f.Domains), roots, func(x flat.Var) []flat.Var { return f.definitions[x] }, func(x flat.Var) { delete(f.definitions, x) })
	for x := flat.Var(1); x < f.declared; x++ {
		if _, defined := f.definitions[x]; !defined && x != f.Cost && f.Domains[x].Size() > 1 {
			f.Primary[x] = true
		}
	}
}
