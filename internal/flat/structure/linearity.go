package structure

import "github.com/regatta-solver/regatta/internal/flat"

// LinearPart returns the part of the terms that a relaxation states as they are. Clauses of two
// literals go well with any search, and do not count.
func LinearPart(m *flat.Model) float64 {
	linear, other := 0, 1
	for _, r := range m.Rows {
		if r.When == flat.True() && r.Relation != flat.Differs {
			linear += len(r.Terms)
		} else {
			other += len(r.Terms)
		}
	}
	for _, c := range m.AtMostOnes {
		linear += len(c.Lits)
	}
	for _, c := range m.Clauses {
		if len(c.Lits) > 2 {
			other += len(c.Lits)
		}
	}
	for _, g := range m.Globals {
		g.Body.EachOperand(func(*flat.Var) { other++ })
	}
	return float64(linear) / float64(linear+other)
}
