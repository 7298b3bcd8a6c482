package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostBudgets is the most of one layer.
const mostBudgets = 8

// fleet is lists that a model writes in layers, such as one for each vehicle. The places of its
// graph are the visits, and then the depot.
type fleet struct {
	circuit *circuit
	graph   *graph
	owned   [][]int    // by layer: the numbers of its arcs
	budgets [][]budget // by layer
}

// budget is a limit on the sum of the steps, by arc, that one layer takes.
type budget struct {
	steps []int64
	limit int64
}

// join makes the graph of the arcs of all layers.
func (f *fleet) join(layers [][]arc, optional []bool) {
	arcs := slices.Concat(layers...)
	for place := range optional {
		if optional[place] {
			arcs = append(arcs, arc{place, place})
		}
	}
	f.graph, f.budgets = newGraph(len(optional)+1, arcs), make([][]budget, len(layers))
	number := func(a arc) int {
		i, _ := f.graph.find(a)
		return i
	}
	f.owned = collect.Map(layers, func(own []arc) []int { return collect.Map(own, number) })
}

// matrices takes values by layer and by arc of the graph. It returns one matrix if the layers agree
// on the arcs that they have, and else one for each.
func (f *fleet) matrices(values [][]int64, loose [][]bool) constraint.Matrices {
	joint, met, agree := slices.Clone(values[0]), make([]bool, len(f.graph.arcs)), true
	isLoose := make([]bool, len(joint))
	for k, arcs := range f.owned {
		for _, i := range arcs {
			agree = agree && (!met[i] || joint[i] == values[k][i])
			isLoose[i] = loose != nil && loose[k][i] && (!met[i] || isLoose[i])
			joint[i], met[i] = values[k][i], true
		}
	}
	if agree {
		return constraint.Matrices{f.circuit.matrix(joint, isLoose)}
	}
	return collect.Map(values, func(own []int64) *constraint.Matrix { return f.circuit.matrix(own, nil) })
}

// zeros returns a value for each layer and arc.
func (f *fleet) zeros() [][]int64 {
	return collect.Times(len(f.owned), func() []int64 { return make([]int64, len(f.graph.arcs)) })
}

// stateBudgets makes a quantity of the first budget of each layer, another of the second, and so on.
// It returns their sums, by rank and layer.
func (f *fleet) stateBudgets() (sums [][]flat.Var) {
	for rank := 0; slices.ContainsFunc(f.budgets, func(own []budget) bool { return rank < len(own) }); rank++ {
		steps, limits := f.zeros(), make([]int64, len(f.budgets))
		for k, own := range f.budgets {
			if rank < len(own) {
				steps[k], limits[k] = own[rank].steps, own[rank].limit
			}
		}
		sums = append(sums, f.circuit.budget(f.matrices(steps, nil), limits))
	}
	return sums
}

// budget limits the sum of the steps on each list. None is negative. It returns the sums.
func (c *circuit) budget(steps constraint.Matrices, limits []int64) (sums []flat.Var) {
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
	for list := range limits {
		sums = append(sums, a.Arriving[c.end(list)])
	}
	return sums
}

// stateQuantities states the first quantity of each layer as one, then the second, and so on.
func (f *fleet) stateQuantities(links [][]link, idle []bool) {
	byLayer := make([][]*quantity, len(links))
	for k := range links {
		byLayer[k] = findQuantities(f.circuit.Editor, f.graph, links[k])
		slices.SortFunc(byLayer[k], func(a, b *quantity) int { return int(slices.Max(a.leaving) - slices.Max(b.leaving)) })
	}
	for !slices.ContainsFunc(byLayer, func(own []*quantity) bool { return len(own) == 0 }) {
		quantities := collect.Map(byLayer, func(own []*quantity) *quantity { return own[0] })
		for k := range byLayer {
			byLayer[k] = byLayer[k][1:]
		}
		if len(quantities) > 1 {
			f.stateByVehicle(quantities)
			continue
		}
		q := quantities[0]
		q.absorb(links[0], idle)
		q.closeEnds(true)
		f.circuit.state(f.circuit.accumulation(q), q.fresh)
	}
}

// stateByVehicle states the least steps of a quantity that has one layer for each vehicle. Where each
// has its own level for a visit, of which only one is in use, they all become that one.
func (f *fleet) stateByVehicle(quantities []*quantity) {
	c, depot := f.circuit, f.circuit.visits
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
	a.Least = f.matrices(least, loose)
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
