package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// inlineIndicators leaves each predicate one indicator, has clauses and conditions
// speak of the predicate itself, and eliminates an indicator that nothing sums. It
// keeps every solution.
func inlineIndicators(p *edit.Editor) {
	if len(p.Indicators) == 0 {
		return
	}
	meaning := make([]flat.Lit, len(p.Domains)) // True for a variable that is no indicator
	first := make(map[flat.Lit]flat.Lit, len(p.Indicators))
	p.Indicators = edit.Sift(p, p.Indicators, func(_ int, ind *flat.Indicator) bool {
		l, on := p.Normal(ind.Lit), flat.GE(ind.Var, 1)
		if l.Var == flat.Zero || !p.Boolean(ind.Var) || p.Boolean(l.Var) {
			return true // simplify takes it out
		}
		meaning[ind.Var] = l
		if l.Op == flat.OpLE || l.Op == flat.OpNE {
			l, on = l.Not(), on.Not()
		}
		earlier, repeated := first[l]
		if repeated {
			p.Equate(on, earlier)
		} else {
			first[l] = on
		}
		return !repeated
	})
	p.EachLiteral(func(l *flat.Lit) {
		predicate := meaning[l.Var]
		if predicate == flat.True() || l.Accepts(0) == l.Accepts(1) {
			return
		}
		if l.Accepts(0) {
			predicate = predicate.Not()
		}
		*l = predicate
		p.Touch(l.Var)
		p.Changes++
	})
	count := countUses(p)
	p.Indicators = edit.Sift(p, p.Indicators, func(_ int, ind *flat.Indicator) bool {
		idle := count[ind.Var] == 1 && p.Boolean(ind.Var) && p.Dispensable(ind.Var) && !p.Primary[ind.Var]
		if idle {
			p.Eliminate(flat.Elimination{When: ind.Lit, Var: ind.Var, Constant: 1})
		}
		return !idle
	})
}
