package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// impliedFree eliminates a variable that an equation defines, if at most one other row
// mentions it and its bounds follow from the equation. With no other row, one bound may
// remain as an inequality. So the objective comes to hold the sums that define its
// parts. It keeps every solution.
func impliedFree(p *edit.Editor) {
	candidate := func(t flat.Term) bool {
		return t.Unit() && p.Dispensable(t.Var) && !p.Primary[t.Var] && len(p.Domains[t.Var]) == 1
	}
	defining := func(r flat.Row) bool {
		return r.IsEquation() && len(r.Terms) > 2 && slices.ContainsFunc(r.Terms, candidate)
	}
	if !slices.ContainsFunc(p.Rows, defining) {
		return
	}
	e := &elimination{Editor: p, uses: p.FindUses(p.Model), spent: make([]bool, len(p.Rows)), dropped: make([]bool, len(p.Rows)), growing: map[int32]*growth{}}
	for i := range p.Rows {
		r := &p.Rows[i]
		if e.growing[int32(i)] != nil || !defining(*r) {
			continue
		}
		sum := p.Activity(r.Terms)
		for _, t := range r.Terms {
			if candidate(t) && e.try(int32(i), t, sum) {
				break
			}
		}
	}
	for i, g := range e.growing {
		p.Rows[i].Terms = flat.MergeTerms(append(g.terms, p.Rows[i].Terms...))
	}
	p.DropRows(e.dropped)
}

// elimination is one pass of impliedFree.
type elimination struct {
	*edit.Editor
	uses           edit.Uses
	spent, dropped []bool // by row
	growing        map[int32]*growth
}

// growth is the terms that a row gains when the pass ends.
type growth struct {
	terms  []flat.Term
	weight float64
}

// try eliminates the variable of a term of equation i, whose terms lie within sum.
func (e *elimination) try(i int32, t flat.Term, sum ir.Interval) bool {
	r, uses := &e.Rows[i], e.uses.Of(t.Var)
	lo, hi := e.Range(t)
	// The other terms must lie within Constant-hi..Constant-lo.
	mayExceed, mayFallShort := sum.Hi-hi > r.Constant-lo, sum.Lo-lo < r.Constant-hi
	switch {
	case len(uses) > 2 || mayExceed && mayFallShort:
		return false
	case len(uses) == 2 && (mayExceed || mayFallShort || !e.substituteInto(uses, i, t)):
		return false
	}
	others := edit.Except(r.Terms, t.Var)
	e.Eliminate(flat.Elimination{Var: t.Var, Terms: edit.AppendScaled(nil, -t.Coef, others), Constant: t.Coef * r.Constant})
	e.spent[i] = true
	switch {
	case mayExceed:
		r.Terms, r.Constant, r.Relation = others, r.Constant-lo, flat.AtMost
	case mayFallShort:
		r.Terms, r.Constant, r.Relation = flat.Negated(others), hi-r.Constant, flat.AtMost
	default:
		e.dropped[i] = true
	}
	return true
}

// substituteInto cancels t's variable from the one of its two uses that is not equation i.
func (e *elimination) substituteInto(uses []flat.Item, i int32, t flat.Term) bool {
	other := uses[0]
	if other == (flat.Item{Index: i, Kind: flat.InRow}) {
		other = uses[1]
	}
	if other.Kind != flat.InRow || e.spent[other.Index] || e.Rows[other.Index].When.Var == t.Var {
		return false
	}
	definition, r := &e.Rows[i], &e.Rows[other.Index]
	times := flat.Coefficient(r.Terms, t.Var) * t.Coef
	g := e.growing[other.Index]
	if g == nil {
		g = &growth{weight: e.Weight(r)}
	}
	weight := g.weight + float64(edit.Abs(times))*e.Weight(definition)
	if weight > edit.HeavySize {
		return false
	}
	g.terms, g.weight = edit.AppendScaled(g.terms, -times, definition.Terms), weight
	r.Constant -= times * definition.Constant
	e.growing[other.Index] = g
	return true
}
