package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Comparison relates X to Y wherever When holds. AtMost stands for X <= Y, or X < Y if Strict.
type Comparison struct {
	When     flat.Lit
	X, Y     flat.Var
	Relation flat.Relation
	Strict   bool
}

// Comparisons returns those whose truth some sum counts, as the cost of a ranking or a seating
// plan does, and those between the same variables that always hold.
func (s *Structure) Comparisons() []Comparison {
	return Once(s, func() (all []Comparison) {
		m := s.model
		counted, compared := make([]bool, len(m.Domains)), make([]bool, len(m.Domains))
		for i := range m.Rows {
			r := &m.Rows[i]
			for _, t := range r.Terms {
				counted[t.Var] = counted[t.Var] || r.When == flat.True() && m.Boolean(t.Var)
			}
		}
		for i := range m.Rows {
			c, compares := comparisonIn(&m.Rows[i])
			if compares && counted[c.When.Var] {
				all, compared[c.X], compared[c.Y] = append(all, c), true, true
			}
		}
		for i := 0; i < len(m.Rows) && len(all) > 0; i++ {
			c, compares := comparisonIn(&m.Rows[i])
			if compares && c.When == flat.True() && compared[c.X] && compared[c.Y] {
				all = append(all, c)
			}
		}
		return all
	})
}

func comparisonIn(r *flat.Row) (c Comparison, compares bool) {
	x, y, isDifference := differenceIn(r)
	c = Comparison{When: r.When, X: x, Y: y, Relation: r.Relation, Strict: r.Constant < 0}
	return c, isDifference && (r.Constant == 0 || c.Strict && r.Relation == flat.AtMost)
}

// Bin limits the weight of the variables that take one value. No weight is negative.
type Bin struct {
	Weights  map[flat.Var]int64
	Capacity int64
}

// Bins returns, for a literal x = v, the first bin in which it weighs something.
func (s *Structure) Bins() map[flat.Lit]*Bin {
	return Once(s, func() map[flat.Lit]*Bin {
		m, bins := s.model, map[flat.Lit]*Bin{}
		add := func(value int64, bin *Bin) {
			for x := range bin.Weights {
				if l := flat.EQ(x, value); bins[l] == nil && len(bin.Weights) > 1 {
					bins[l] = bin
				}
			}
		}
		for _, g := range m.Globals {
			tally, is := constraint.AsTally[flat.Var](g.Body)
			if !is || slices.ContainsFunc(tally.Weights, func(w int64) bool { return w < 0 }) {
				continue
			}
			weights := map[flat.Var]int64{}
			for i, x := range tally.Items {
				weights[x] = tally.Weights[i]
			}
			for i, total := range tally.Totals {
				add(tally.First+int64(i), &Bin{weights, m.Max(total)})
			}
		}
		for i := range m.Rows {
			r := &m.Rows[i]
			if r.When == flat.True() && r.Relation != flat.Differs {
				add(s.binIn(r.Terms, r.Constant))
			}
			if r.IsEquation() {
				add(s.binIn(flat.Negated(r.Terms), -r.Constant))
			}
		}
		return bins
	})
}

// binIn reads terms <= limit as a bin for the value of the first indicator. Other terms count at their least.
func (s *Structure) binIn(terms []flat.Term, limit int64) (value int64, bin *Bin) {
	bin = &Bin{Weights: map[flat.Var]int64{}, Capacity: limit}
	for _, t := range terms {
		l, isIndicator := s.Definitions().Indicated(t.Var)
		if isIndicator && l.Op == flat.OpEQ && t.Coef > 0 && (len(bin.Weights) == 0 || l.Value == value) {
			value, bin.Weights[l.Var] = l.Value, bin.Weights[l.Var]+t.Coef
			continue
		}
		least, _ := s.model.Range(t)
		bin.Capacity -= least
	}
	return value, bin
}
