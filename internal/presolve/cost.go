package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// normaliseCost takes a constant and a positive factor out of the cost, so that the other rules
// see the same model with them and without. It keeps every solution.
func normaliseCost(p *edit.Editor) {
	for !p.Infeasible {
		r := structure.CostEquation(p.Model)
		if r == nil || len(r.Terms) < 2 {
			return
		}
		sum := costSum(p, r)
		factor, isCopy := flat.CommonFactor(sum.Terms), len(sum.Terms) == 1
		if factor == 1 && (!isCopy || sum.Offset == 0) || countUses(p)[p.Cost] > 1 {
			return
		}
		p.Rows = edit.Sift(p, p.Rows, func(_ int, other *flat.Row) bool { return other != r })
		sum.Terms = flat.Divided(sum.Terms, factor)
		inner := sum.Terms[0].Var
		if !isCopy || sum.Terms[0].Coef < 0 {
			reach := p.Activity(sum.Terms)
			inner = p.NewVar(ir.Range(reach.Lo, reach.Hi))
			p.Rows = append(p.Rows, flat.Row{Terms: append(sum.Terms, flat.Term{Coef: -1, Var: inner}), Relation: flat.Equal, Origin: flat.NoOrigin})
		}
		p.Restrict(inner, substitute{scale: factor, offset: sum.Offset}.preimage(p.Domains[p.Cost]))
		p.ReplaceCost(factor, inner, sum.Offset)
	}
}

// countUses returns how often each variable occurs.
func countUses(p *edit.Editor) []int32 {
	count := make([]int32, len(p.Domains))
	p.EachUse(func(_ flat.Item, x flat.Var) { count[x]++ })
	return count
}
