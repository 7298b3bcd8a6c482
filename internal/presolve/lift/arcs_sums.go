package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// weights returns the coefficients of some terms by layer and by arc.
func (r *routing) weights(terms []flat.Term) [][]int64 {
	values := r.zeros()
	for _, t := range terms {
		values[r.layerOf[t.Var]][r.number(t.Var)] = t.Coef
	}
	return values
}

// isBroad reports whether a tally has arcs from half of the visits, and is more than a rule on degrees.
func (r *routing) isBroad(t *tally) bool {
	tails := map[int]bool{}
	for _, term := range t.terms {
		tails[r.place(r.arcOf(term.Var).from)] = true
	}
	row := &r.circuit.Rows[t.row]
	isConserved := row.IsEquation() && row.Constant == 0 && len(t.terms) == len(r.expand(t.row))
	return !t.isRule && !isConserved && 2*len(tails) >= len(r.optional) && r.circuit.Weight(row)*float64(len(r.circuit.next)) <= edit.HeavySize
}

// stateTotals puts a total in the place of the arcs in each equation that sums many, such as that of the cost.
func (r *routing) stateTotals() {
	const passes = 8
	room := passes * r.circuit.PassWork
	for _, t := range r.tallies {
		row := &r.circuit.Rows[t.row]
		if !row.IsEquation() || room < 0 || !r.isBroad(t) {
			continue
		}
		room -= len(r.layers) * len(r.graph.arcs)
		row.Terms = r.expand(t.row)
		terms := slices.DeleteFunc(slices.Clone(row.Terms), func(t flat.Term) bool { return !r.isArc(t) })
		replace(row, r.isArc, r.circuit.total(r.matrices(r.weights(terms), nil)))
		t.terms = nil
	}
	r.tallies = slices.DeleteFunc(r.tallies, func(t *tally) bool { return t.terms == nil })
}

// findBudgets takes the limits on a sum over the arcs of one vehicle, such as its load.
func (r *routing) findBudgets() {
	if len(r.vehicles) > len(r.layers) {
		return
	}
	for _, t := range r.tallies {
		k := r.layerOf[t.terms[0].Var]
		isAlien := func(t flat.Term) bool { return t.Coef < 0 || r.layerOf[t.Var] != k }
		if len(r.budgets[k]) == mostBudgets || slices.ContainsFunc(t.terms, isAlien) || t.within.Hi < 0 || !r.isBroad(t) {
			continue
		}
		steps := make([]int64, len(r.graph.arcs))
		for _, term := range t.terms {
			steps[r.number(term.Var)] = term.Coef
		}
		if t.within.Hi < r.graph.heaviest(steps) {
			r.budgets[k] = append(r.budgets[k], budget{steps, t.within.Hi})
		}
	}
}
