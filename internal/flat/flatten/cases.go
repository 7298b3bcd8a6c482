package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// confineCases posts what every case of a required disjunction says of a term:
// (a = 1 and b = 2) or (a = 2 and b = 1) keeps a and b within 1..2. The clause
// alone would prune nothing until one case is left.
func (f *flattener) confineCases(either *node) {
	const mostParts = 16
	cases, confines := either.args, false
	first := slices.IndexFunc(cases, func(n *node) bool { return n.op == ir.OpAnd && len(n.args) <= mostParts })
	if first < 0 {
		return
	}
	for _, part := range cases[first].args {
		term, _ := confined(part)
		if term == nil {
			continue
		}
		if set, ok := valuesInCases(term, cases); ok {
			f.enforceIn(flat.True(), f.variable(term), set, true)
			confines = true
		}
	}
	if confines && !f.learning() {
		f.seekSupports(either)
	}
}

// seekSupports makes a required relation on two variables arc consistent once they are small.
func (f *flattener) seekSupports(n *node) {
	var room [3]flat.Var
	scope, ok := n.scope(room[:0], 2)
	if ok && len(scope) == 2 && f.Narrow(scope[0]) && f.Narrow(scope[1]) && !n.has(func(part *node) bool { return part.op == ir.OpElement }) {
		f.implied(f.formula(n, scope))
	}
}

// valuesInCases returns the values that term may take, if every case confines it.
func valuesInCases(term *node, cases []*node) (ir.Domain, bool) {
	var values []ir.Interval
	for _, n := range cases {
		parts := n.args
		if n.op != ir.OpAnd {
			parts = []*node{n}
		}
		found := slices.ContainsFunc(parts, func(part *node) bool {
			t, set := confined(part)
			if t == term {
				values = append(values, set...)
			}
			return t == term
		})
		if !found {
			return nil, false
		}
	}
	return ir.Union(values...), true
}

// confined returns the term that a Boolean node keeps within a set, or nil.
func confined(n *node) (*node, ir.Domain) {
	switch {
	case n.op == ir.OpIn:
		return n.args[0], n.set
	case n.op == ir.OpEq && n.args[1].isConst():
		return n.args[0], ir.Range(n.args[1].value, n.args[1].value)
	case n.op == ir.OpOr && !slices.ContainsFunc(n.args, func(a *node) bool { return a.op != ir.OpEq }):
		if term, _ := confined(n.args[0]); term != nil {
			if set, ok := valuesInCases(term, n.args); ok {
				return term, set
			}
		}
	}
	return nil, nil
}
