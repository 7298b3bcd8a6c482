package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// sharedSums finds a row that holds all terms of an equation but one, and puts that
// one in their place. With cost = a+b+c, the row a+b+c <= 2 becomes a bound on the
// cost. It keeps every solution.
func sharedSums(p *edit.Editor) {
	const passes, mostWork, shortest = 4, 1 << 22, 3
	long := func(r flat.Row) bool { return r.IsEquation() && len(r.Terms) >= shortest }
	if !slices.ContainsFunc(p.Rows, long) {
		return
	}
	budget := p.Allowance(passes, mostWork)
	rows := p.FindUses(&flat.Model{Rows: p.Rows})
	for i := 0; i < len(p.Rows) && budget > 0; i++ {
		e := &p.Rows[i]
		if !long(*e) {
			continue
		}
		// A row that lacks only one of the terms has one of any two.
		for _, pivot := range twoRarest(e.Terms, rows) {
			for _, in := range rows.Of(pivot.Var) {
				if r := &p.Rows[in.Index]; r != e && len(r.Terms) >= len(e.Terms)-1 && budget > 0 {
					budget -= cancel(p, r, e, pivot)
				}
			}
		}
	}
}

func twoRarest(terms []flat.Term, rows edit.Uses) [2]flat.Term {
	rarest := [2]flat.Term{terms[0], terms[1]}
	for _, t := range terms[2:] {
		commoner := 0
		if len(rows.Of(rarest[1].Var)) > len(rows.Of(rarest[0].Var)) {
			commoner = 1
		}
		if len(rows.Of(t.Var)) < len(rows.Of(rarest[commoner].Var)) {
			rarest[commoner] = t
		}
	}
	return rarest
}

// cancel subtracts from r the multiple of the equation that removes the pivot, if that
// removes all its other terms but one as well. It returns the work done.
func cancel(p *edit.Editor, r, e *flat.Row, pivot flat.Term) int {
	own := flat.Coefficient(r.Terms, pivot.Var)
	if own == 0 {
		return 1
	}
	factor := ir.GCD(own, pivot.Coef) * edit.Sign(pivot.Coef)
	scale, times := pivot.Coef/factor, own/factor
	if scale > 1 && r.Relation == flat.Equal {
		return 1 // it would no longer define a variable
	}
	left := 0
	for k, t := range e.Terms {
		coef := flat.Coefficient(r.Terms, t.Var)
		if coef%times != 0 || t.Coef%scale != 0 || coef/times != t.Coef/scale {
			left++
		}
		if left > 1 {
			return k
		}
	}
	if float64(scale)*p.Weight(r)+float64(edit.Abs(times))*p.Weight(e) <= edit.HeavySize {
		terms := make([]flat.Term, 0, len(r.Terms))
		edit.EachCombined(scale, r.Terms, -times, e.Terms, func(t flat.Term) { terms = append(terms, t) })
		r.Terms, r.Constant = terms, scale*r.Constant-times*e.Constant
		p.Changes++
	}
	return 2*len(r.Terms) + len(e.Terms)
}
