package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// Blocks is the linear part of a model as knapsacks that share no variable, such as bins, rolls or
// machines, and the rows that link them. It leaves out the other items, so it is a relaxation.
type Blocks struct{ Knapsacks, Links []flat.Row }

// Blocks returns nil unless there are two knapsacks or more, and at most so many links.
func (s *Structure) Blocks(mostLinks int) *Blocks {
	m, b := s.model, &Blocks{}
	if m.Cost == flat.NoVar {
		return nil
	}
	taken, cost := make([]bool, len(m.Domains)), s.Cost()
	isTaken := func(t flat.Term) bool { return taken[t.Var] }
	for _, r := range m.Rows {
		switch {
		case len(b.Links) > mostLinks:
			return nil
		case r.When != flat.True() || r.Relation == flat.Differs || cost.occursIn(&r):
		case isKnapsack(m, r) && !slices.ContainsFunc(r.Terms, isTaken):
			b.Knapsacks = append(b.Knapsacks, r)
			for _, t := range r.Terms {
				taken[t.Var] = true
			}
		default:
			b.Links = append(b.Links, r)
		}
	}
	if len(b.Knapsacks) < 2 {
		return nil
	}
	for _, c := range m.Clauses {
		b.linkCount(m, c.Lits, -1)
	}
	for _, c := range m.AtMostOnes {
		b.linkCount(m, c.Lits, 1)
	}
	if len(b.Links) > mostLinks {
		return nil
	}
	return b
}

// isKnapsack reports whether a row limits several weights other than 1.
func isKnapsack(m *flat.Model, r flat.Row) bool {
	weights := 0
	for _, t := range r.Terms {
		if !t.Unit() {
			weights++
		}
	}
	return r.Relation == flat.AtMost && weights > 1 && m.Magnitude(r.Sum()) <= flat.Small
}

// linkCount adds that sign times the number of true literals is at most sign, if all are on Booleans.
func (b *Blocks) linkCount(m *flat.Model, lits []flat.Lit, sign int64) {
	r := flat.Row{Constant: sign}
	for _, l := range lits {
		if !m.Boolean(l.Var) || l.Accepts(0) == l.Accepts(1) {
			return
		}
		if l.Accepts(1) {
			r.Terms = append(r.Terms, flat.Term{Coef: sign, Var: l.Var})
		} else {
			r.Terms, r.Constant = append(r.Terms, flat.Term{Coef: -sign, Var: l.Var}), r.Constant-sign
		}
	}
	b.Links = append(b.Links, r)
}
