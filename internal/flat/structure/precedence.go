package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Precedence says that Before + Lag + Terms <= After, wherever When holds.
type Precedence struct {
	When          flat.Lit
	Before, After flat.Var
	Lag           int64
	Terms         []flat.Term
	// Tight says that it is one half of an equation.
	Tight bool
	// Item is the one that states it.
	Item flat.Item
}

// Bounds is a model, or an engine that has its variables.
type Bounds interface {
	Min(x flat.Var) int64
	Max(x flat.Var) int64
}

// Least returns the least that its lag and terms add up to.
func (p *Precedence) Least(b Bounds) int64 {
	least := p.Lag
	for _, t := range p.Terms {
		least += min(t.Coef*b.Min(t.Var), t.Coef*b.Max(t.Var))
	}
	return least
}

// Precedences returns those that the rows and maxima state, if the model has resources. The
// least lag of each is within ±ir.Limit.
func (s *Structure) Precedences() []Precedence {
	return Once(s, func() (all []Precedence) {
		m, starts := s.model, Starts(s.Resources())
		if len(starts) == 0 {
			return nil
		}
		var item flat.Item
		add := func(p Precedence) {
			p.Item = item
			least := p.Least(m)
			if p.Before != flat.NoVar && p.After != flat.NoVar && max(least, -least) <= ir.Limit {
				all = append(all, p)
			}
		}
		for i := range m.Rows {
			r := &m.Rows[i]
			item = flat.Item{Index: int32(i), Kind: flat.InRow}
			if r.Relation == flat.Differs || len(r.Terms) > longestPrecedence {
				continue
			}
			p := Precedence{When: r.When, Before: s.timeIn(r, 1, starts), After: s.timeIn(r, -1, starts), Lag: -r.Constant, Tight: r.Relation == flat.Equal}
			for _, t := range r.Terms {
				if t.Var != p.Before && t.Var != p.After {
					p.Terms = append(p.Terms, t)
				}
			}
			add(p)
			if p.Tight {
				add(Precedence{When: r.When, Before: p.After, After: p.Before, Lag: r.Constant, Terms: flat.Negated(p.Terms), Tight: true})
			}
		}
		for index, g := range m.Globals {
			item = flat.Item{Index: int32(index), Kind: flat.InGlobal}
			b, isMaximum := g.Body.(*flat.Maximum)
			for i := 0; isMaximum && i < len(b.List); i++ {
				switch v, top := b.List[i], b.Result; {
				case !v.Negated && !top.Negated:
					add(Precedence{Before: v.Var, After: top.Var, Lag: v.Offset - top.Offset})
				case v.Negated && top.Negated:
					add(Precedence{Before: top.Var, After: v.Var, Lag: v.Offset - top.Offset})
				}
			}
		}
		return all
	})
}

// timeIn returns the variable, of those with a coefficient in a row, that is most like
// a time: a start, or else the widest. It returns NoVar if there is none.
func (s *Structure) timeIn(r *flat.Row, coefficient int64, starts []flat.Var) flat.Var {
	for _, t := range r.Terms {
		if _, isStart := slices.BinarySearch(starts, t.Var); isStart && t.Coef == coefficient {
			return t.Var
		}
	}
	return Widest(s.model, r.Terms, coefficient)
}

// Widest returns the variable with the widest span, of the terms with a coefficient, or NoVar.
func Widest(m *flat.Model, terms []flat.Term, coefficient int64) flat.Var {
	widest, most := flat.NoVar, int64(-1)
	for _, t := range terms {
		if span := m.Max(t.Var) - m.Min(t.Var); t.Coef == coefficient && span > most {
			widest, most = t.Var, span
		}
	}
	return widest
}
