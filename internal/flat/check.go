package flat

import "slices"

// Holds reports whether the row is satisfied by an assignment.
func (r *Row) Holds(values []int64) bool {
	return !r.When.Accepts(values[r.When.Var]) || r.Relation.Holds(Evaluate(r.Terms, values), r.Constant)
}

// Holds compares a sum with a constant.
func (r Relation) Holds(sum, constant int64) bool {
	if r == AtMost {
		return sum <= constant
	}
	return (sum == constant) == (r == Equal)
}

// Count returns how many of the literals an assignment satisfies.
func Count(lits []Lit, values []int64) int {
	n := 0
	for _, l := range lits {
		if l.Accepts(values[l.Var]) {
			n++
		}
	}
	return n
}

// Holds reports whether the variable equals the truth of the literal.
func (ind *Indicator) Holds(values []int64) bool {
	return ind.Lit.Accepts(values[ind.Lit.Var]) == (values[ind.Var] == 1)
}

// Holds reports whether an assignment within the domains satisfies every item.
func (m *Model) Holds(values []int64) bool {
	return !slices.ContainsFunc(m.Clauses, func(c Clause) bool { return Count(c.Lits, values) == 0 }) &&
		!slices.ContainsFunc(m.AtMostOnes, func(c AtMostOne) bool { return Count(c.Lits, values) > 1 }) &&
		!slices.ContainsFunc(m.Rows, func(r Row) bool { return !r.Holds(values) }) &&
		!slices.ContainsFunc(m.Indicators, func(ind Indicator) bool { return !ind.Holds(values) }) &&
		!slices.ContainsFunc(m.Globals, func(g Global) bool { return !g.Body.Holds(values) })
}
