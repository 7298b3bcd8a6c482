package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// strengthenCoefficients lowers each coefficient of an inequality that is larger than
// the most by which the sum can pass its limit: one step of that variable satisfies
// the row either way. It keeps every solution, and tightens the linear relaxation.
func strengthenCoefficients(p *edit.Editor) {
	for i := range p.Rows {
		r := &p.Rows[i]
		if r.Relation != flat.AtMost {
			continue
		}
		excess := p.Activity(r.Terms).Hi - r.Constant
		large := func(t flat.Term) bool { return edit.Abs(t.Coef) > excess }
		if excess <= 0 || !slices.ContainsFunc(r.Terms, large) {
			continue
		}
		r.Terms = slices.Clone(r.Terms)
		for k, t := range r.Terms {
			if large(t) {
				r.Terms[k].Coef = edit.Sign(t.Coef) * excess
				p.Changes++
			}
		}
		r.Constant = p.Activity(r.Terms).Hi - excess
	}
}
