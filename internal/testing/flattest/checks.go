package flattest

import "github.com/regatta-solver/regatta/internal/flat"

// Checks is the definition of each item of a model, by its last variable.
type Checks [][]func(values []int64) bool

// Pass reports whether the items hold whose last variable is x.
func (c Checks) Pass(x flat.Var, values []int64) bool {
	for _, holds := range c[x] {
		if !holds(values) {
			return false
		}
	}
	return true
}

// ChecksOf reads the items of a model.
func ChecksOf(m *flat.Model) Checks {
	checks := make(Checks, len(m.Domains))
	add := func(last flat.Var, holds func([]int64) bool) { checks[last] = append(checks[last], holds) }
	for _, r := range m.Rows {
		last := r.When.Var
		for _, t := range r.Terms {
			last = max(last, t.Var)
		}
		add(last, func(values []int64) bool {
			sum := flat.Evaluate(r.Terms, values)
			satisfied := [...]bool{flat.AtMost: sum <= r.Constant, flat.Equal: sum == r.Constant, flat.Differs: sum != r.Constant}
			return count(values, r.When) == 0 || satisfied[r.Relation]
		})
	}
	for _, c := range m.Clauses {
		add(lastOf(c.Lits), func(values []int64) bool { return count(values, c.Lits...) > 0 })
	}
	for _, c := range m.AtMostOnes {
		add(lastOf(c.Lits), func(values []int64) bool { return count(values, c.Lits...) <= 1 })
	}
	for _, i := range m.Indicators {
		add(max(i.Var, i.Lit.Var), func(values []int64) bool { return count(values, i.Lit) == values[i.Var] })
	}
	for _, g := range m.Globals {
		last := flat.Zero
		g.Body.EachOperand(func(x *flat.Var) { last = max(last, *x) })
		add(last, g.Body.Holds)
	}
	return checks
}

func lastOf(lits []flat.Lit) (last flat.Var) {
	for _, l := range lits {
		last = max(last, l.Var)
	}
	return last
}

func count(values []int64, lits ...flat.Lit) (n int64) {
	for _, l := range lits {
		if l.Accepts(values[l.Var]) {
			n++
		}
	}
	return n
}
