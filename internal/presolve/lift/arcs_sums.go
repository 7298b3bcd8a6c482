package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// matrices takes values by layer and by arc of the graph. It returns one matrix if the layers agree
// on the arcs that they have, and else one for each.
func (r *routing) matrices(values [][]int64, loose [][]bool) constraint.Matrices {
	joint, met, agree := slices.Clone(values[0]), make([]bool, len(r.graph.arcs)), true
	isLoose := make([]bool, len(joint))
	for k, l := range r.layers {
		for _, x := range l.vars {
			i := r.number(x)
			agree = agree && (!met[i] || joint[i] == values[k][i])
			isLoose[i] = loose != nil && loose[k][i] && (!met[i] || isLoose[i])
			joint[i], met[i] = values[k][i], true
		}
	}
	if agree {
		return constraint.Matrices{r.circuit.matrix(joint, isLoose)}
	}
	return collect.Map(values, func(own []int64) *constraint.Matrix { return r.circuit.matrix(own, nil) })
}

// weights returns the coefficients of some terms by layer and by arc.
func (r *routing) weights(terms []flat.Term) [][]int64 {
	values := collect.Map(r.layers, func(*layer) []int64 { return make([]int64, len(r.graph.arcs)) })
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

// stateBudgets makes a quantity of the first limit on a sum over the arcs of each vehicle, such as its
// load, another of the second, and so on.
func (r *routing) stateBudgets() {
	const mostBudgets = 8
	if len(r.vehicles) > len(r.layers) {
		return
	}
	var budgets [mostBudgets][]*tally
	counts := make([]int, len(r.layers))
	for _, t := range r.tallies {
		k := r.layerOf[t.terms[0].Var]
		isAlien := func(t flat.Term) bool { return t.Coef < 0 || r.layerOf[t.Var] != k }
		if counts[k] < mostBudgets && !slices.ContainsFunc(t.terms, isAlien) && t.within.Hi >= 0 && t.within.Hi < r.mostOf(t) && r.isBroad(t) {
			budgets[counts[k]] = append(budgets[counts[k]], t)
			counts[k]++
		}
	}
	for _, tallies := range budgets[:slices.Max(counts)] {
		var terms []flat.Term
		limits := make([]int64, len(r.layers))
		for _, t := range tallies {
			terms, limits[r.layerOf[t.terms[0].Var]] = append(terms, t.terms...), t.within.Hi
		}
		r.circuit.budget(r.matrices(r.weights(terms), nil), limits)
	}
}

// mostOf returns what a tally would be if each place were left by its heaviest arc.
func (r *routing) mostOf(t *tally) (most int64) {
	heaviest := map[int]int64{}
	for _, term := range t.terms {
		from := r.arcOf(term.Var).from
		most += max(term.Coef-heaviest[from], 0)
		heaviest[from] = max(heaviest[from], term.Coef)
	}
	return most
}

// budget limits the sum of the steps on each list. None is negative.
func (c *circuit) budget(steps constraint.Matrices, limits []int64) {
	a := &constraint.Accumulation[flat.Var]{Next: slices.Clone(c.next), List: c.listed(steps), Least: steps, Most: steps}
	fresh := map[flat.Var]bool{}
	for node := range c.next {
		limit, leaving := slices.Max(limits), flat.Zero
		if list := node - c.visits; list >= 0 {
			limit = limits[(list+len(limits)-1)%len(limits)]
		}
		level := c.NewVar(ir.Range(0, limit))
		if node < c.visits {
			leaving = level
		}
		a.Leaving, a.Arriving, fresh[level] = append(a.Leaving, leaving), append(a.Arriving, level), true
	}
	c.state(a, fresh)
}

// stateQuantities states the first quantity of each layer as one, then the second, and so on.
func (r *routing) stateQuantities(idle []bool) {
	links, byLayer := make([][]link, len(r.layers)), make([][]*quantity, len(r.layers))
	for k, l := range r.layers {
		links[k], byLayer[k] = r.quantitiesOf(l, r.place, r.graph)
		slices.SortFunc(byLayer[k], func(a, b *quantity) int { return int(slices.Max(a.leaving) - slices.Max(b.leaving)) })
	}
	for !slices.ContainsFunc(byLayer, func(own []*quantity) bool { return len(own) == 0 }) {
		quantities := collect.Map(byLayer, func(own []*quantity) *quantity { return own[0] })
		for k := range byLayer {
			byLayer[k] = byLayer[k][1:]
		}
		if len(quantities) > 1 {
			r.stateByVehicle(quantities)
			continue
		}
		q := quantities[0]
		q.absorb(links[0], idle)
		q.closeEnds(true)
		r.circuit.state(r.circuit.accumulation(q), q.fresh)
	}
}

// stateByVehicle states the least steps of a quantity that has one layer for each vehicle. Where each
// has its own level for a visit, of which only one is in use, they all become that one.
func (r *routing) stateByVehicle(quantities []*quantity) {
	c, depot := r.circuit, len(r.optional)
	a := &constraint.Accumulation[flat.Var]{Next: slices.Clone(c.next), Leaving: make([]flat.Var, len(c.next)), Arriving: make([]flat.Var, len(c.next))}
	for visit := range depot {
		levels := collect.Map(quantities, func(q *quantity) flat.Var { return max(q.leaving[visit], q.arriving[visit]) })
		a.Leaving[visit] = c.merge(visit, levels)
		a.Arriving[visit] = a.Leaving[visit]
	}
	isMerged := func(q *quantity, visit int, levels []flat.Var) bool {
		return levels[visit] != flat.Zero && levels[visit] == max(q.leaving[visit], q.arriving[visit])
	}
	var least [][]int64
	var loose [][]bool
	for k, q := range quantities {
		for i, arc := range q.arcs {
			if arc.from < depot && !isMerged(q, arc.from, q.leaving) || arc.to < depot && !isMerged(q, arc.to, q.arriving) {
				q.steps[i] = anyStep()
			}
			q.steps[i].Hi = constraint.Unbounded
		}
		copy(q.leaving, a.Leaving[:depot])
		copy(q.arriving, a.Leaving[:depot])
		q.closeEnds(false)
		own, isLoose, _ := q.bounds()
		least, loose = append(least, own), append(loose, isLoose)
		a.Leaving[depot+k], a.Arriving[c.end(k)] = q.leaving[depot], q.arriving[depot]
	}
	a.Least = r.matrices(least, loose)
	a.List = c.listed(a.Least)
	c.AddImplied(a)
}

// merge makes the levels of a visit, by list, equal to the one of its own list. Zero stands for none.
func (c *circuit) merge(visit int, levels []flat.Var) flat.Var {
	distinct := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(levels))), func(x flat.Var) bool { return x == flat.Zero })
	if len(distinct) <= 1 {
		return slices.Max(levels)
	}
	for _, x := range distinct[1:] {
		c.AddEquation(x, 1, distinct[0], 0)
		c.Primary[x] = false
	}
	list := c.list[visit]
	c.Introduce(func(values []int64) {
		v := values[max(levels[max(values[list], 0)], distinct[0])]
		for _, x := range distinct {
			values[x] = v
		}
	}, distinct)
	return distinct[0]
}
