package structure

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// Cost is the root of a tree. Its sums look through scaled and shifted copies and through
// defining equations, so a constant or a positive factor in the objective changes only their
// numbers. [Definitions] has what lies below each term, such as a maximum or a lookup.
// Without an objective no sum has a term.
type Cost struct {
	// Sum equals the cost, in as many terms as the equations give.
	flat.Sum
	// Parts is the cost, less a constant, as the first sum on the way there with more than a few terms.
	Parts []flat.Term
	// Floor is never above the cost. It is Sum, unless that is one term which one inequality holds up.
	Floor flat.Sum
	// Copies is the cost's variable, and those on the way that it is a scaled or shifted copy of.
	Copies []flat.Var
}

// Cost returns that of the model.
func (s *Structure) Cost() *Cost {
	return Once(s, func() *Cost {
		c := &Cost{}
		if s.model.Cost == flat.NoVar {
			return c
		}
		c.Sum, c.Parts = s.open(flat.Sum{Terms: []flat.Term{{Coef: 1, Var: s.model.Cost}}})
		for inputs := []flat.Var{s.model.Cost}; len(inputs) == 1; inputs = s.Definitions().Inputs(inputs[0]) {
			c.Copies = append(c.Copies, inputs[0])
			if s.Definitions().Equation(inputs[0]) == nil {
				break
			}
		}
		c.Floor = c.Sum
		if len(c.Terms) != 1 {
			return c
		}
		if r := onlySupport(s.model, c.Terms[0]); r != nil && s.model.Magnitude(c.Sum)+growth(s.model, c.Terms[0], r) <= flat.Small {
			floor := r.SolvedFor(c.Terms[0])
			floor.Offset += c.Offset
			c.Floor, _ = s.open(floor)
		}
		return c
	})
}

// occursIn reports whether a row has the cost itself, or a copy of it.
func (c *Cost) occursIn(r *flat.Row) bool {
	return slices.ContainsFunc(r.Terms, func(t flat.Term) bool { return slices.Contains(c.Copies, t.Var) })
}

// CostEquation returns the longest equation in which the cost has a unit coefficient, or nil.
// It is for presolve too, whose model changes.
func CostEquation(m *flat.Model) (longest *flat.Row) {
	for i := 0; i < len(m.Rows) && m.Cost != flat.NoVar; i++ {
		r := &m.Rows[i]
		if r.IsEquation() && (flat.Term{Coef: flat.Coefficient(r.Terms, m.Cost)}).Unit() && (longest == nil || len(r.Terms) > len(longest.Terms)) {
			longest = r
		}
	}
	return longest
}

// open puts sums in the place of the variables that they define, level by level.
func (s *Structure) open(sum flat.Sum) (opened flat.Sum, parts []flat.Term) {
	parts = sum.Terms
	for depth := 0; depth < costDepth; {
		next, changed := s.openLevel(sum)
		if !changed || len(next.Terms) == 0 {
			break
		}
		if len(parts) <= fewCostTerms {
			parts = next.Terms
		}
		if len(next.Terms) > 1 {
			depth++
		}
		sum = next
	}
	return sum, parts
}

func (s *Structure) openLevel(sum flat.Sum) (next flat.Sum, changed bool) {
	m, definitions := s.model, s.Definitions()
	room := flat.Small - m.Magnitude(sum)
	next.Offset = sum.Offset
	for _, t := range sum.Terms {
		r, isWhole := definitions.Equation(t.Var), len(sum.Terms) == 1
		isDecision := m.Primary[t.Var] || m.Max(t.Var)-m.Min(t.Var) <= 1
		// No row overflows, so the cost's own needs no room.
		fits := r != nil && (growth(m, t, r) <= room || isWhole && t.Unit() && sum.Offset == 0)
		if !fits || isDecision && !isWhole || len(sum.Terms) > fewCostTerms && losesBound(m, t, r) {
			next.Terms = append(next.Terms, t)
			continue
		}
		parts := r.SolvedFor(t)
		room -= m.Magnitude(parts)
		next.Terms, next.Offset, changed = append(next.Terms, parts.Terms...), next.Offset+parts.Offset, true
	}
	next.Terms = flat.MergeTerms(next.Terms)
	return next, changed
}

// growth bounds the magnitude of what a row puts in the place of a term.
func growth(m *flat.Model, t flat.Term, r *flat.Row) float64 {
	return math.Abs(float64(t.Coef)) * m.Magnitude(r.Sum())
}

// losesBound reports whether the bounds of a term's parts allow less than its own do.
func losesBound(m *flat.Model, t flat.Term, r *flat.Row) bool {
	least, _ := m.Range(t)
	parts := r.SolvedFor(t)
	return parts.Offset+m.Activity(parts.Terms).Lo < least
}

// onlySupport returns the inequality that keeps a term from falling, if there is just one and
// the variable's coefficient there is a unit.
func onlySupport(m *flat.Model, t flat.Term) (support *flat.Row) {
	for i := range m.Rows {
		r := &m.Rows[i]
		own := flat.Term{Coef: flat.Coefficient(r.Terms, t.Var)}
		if own.Coef == 0 || r.When != flat.True() || r.Relation != flat.AtMost || (own.Coef > 0) == (t.Coef > 0) {
			continue
		}
		if support != nil || !own.Unit() || len(r.Terms) == 1 {
			return nil
		}
		support = r
	}
	return support
}
