package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// inlinePicks turns an equation that picks one of its Booleans into a clause and an
// at-most-one, if most of them are indicators that nothing else sums. Those then go, and
// a removed value sets no variable. It keeps every solution.
func inlinePicks(p *edit.Editor) {
	if len(p.Indicators) == 0 || !slices.ContainsFunc(p.Rows, func(r flat.Row) bool { return picksOne(p, &r) }) {
		return
	}
	uses, isIndicator := p.FindUses(p.Model), make([]bool, len(p.Domains))
	for _, ind := range p.Indicators {
		isIndicator[ind.Var] = p.Dispensable(ind.Var) && !p.Primary[ind.Var]
	}
	before := len(p.AtMostOnes)
	p.Rows = edit.Sift(p, p.Rows, func(_ int, r *flat.Row) bool {
		spared := 0
		for _, t := range r.Terms {
			if isIndicator[t.Var] && len(uses.Of(t.Var)) == 2 {
				spared++
			}
		}
		if 2*spared <= len(r.Terms) || !picksOne(p, r) {
			return true
		}
		lits := picked(p, r)
		p.AtMostOnes = append(p.AtMostOnes, flat.AtMostOne{Lits: lits, Origin: r.Origin})
		p.AddClause(r.Origin, slices.Clone(lits)...)
		return false
	})
	if len(p.AtMostOnes) > before {
		inlineIndicators(p)
	}
}

// picksOne reports whether a row has just one of its terms at its greater value, or just one at its lesser.
func picksOne(p *edit.Editor, r *flat.Row) bool {
	isOther := func(t flat.Term) bool { return !t.Unit() || !p.Boolean(t.Var) }
	if !r.IsEquation() || len(r.Terms) < 3 || slices.ContainsFunc(r.Terms, isOther) {
		return false
	}
	sum := p.Activity(r.Terms)
	return r.Constant == sum.Lo+1 || r.Constant == sum.Hi-1
}

// picked returns the literals of which such a row makes one true.
func picked(p *edit.Editor, r *flat.Row) []flat.Lit {
	lits := raised(r.Terms)
	if r.Constant == p.Activity(r.Terms).Lo+1 {
		return lits
	}
	return collect.Map(lits, flat.Lit.Not)
}
