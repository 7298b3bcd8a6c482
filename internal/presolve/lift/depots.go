package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// asLists states the successors as lists, if they have a node at which each route starts and one at
// which it ends, or are no circuit. Else it returns nil. The first start goes with the first end, and so on.
func (r *permutation) asLists() *circuit {
	visits, vehicles := r.findDepots()
	if len(vehicles) == 0 || len(visits) == 0 {
		return nil
	}
	numbers, first := r.takeVehicleNumbers(visits, vehicles)
	lists := map[flat.Var]flat.Var{}
	listOf := func(visit int, allowed ir.Domain) flat.Var {
		if numbers == nil {
			return r.NewVar(allowed)
		}
		x := numbers[visits[visit]]
		if _, known := lists[x]; !known {
			lists[x] = r.NewVar(allowed)
			r.AddEquation(x, 1, lists[x], first)
		}
		return lists[x]
	}
	isVisit := make([]bool, r.nodes)
	for _, node := range visits {
		isVisit[node] = true
	}
	s := r.successors
	read := func(values []int64) [][]int {
		return collect.Map(vehicles, func(v vehicle) (route []int) {
			at := values[s.next[v.start]] - s.base
			for ; at >= 0 && at < int64(s.nodes) && isVisit[at] && len(route) < len(visits); at = values[s.next[at]] - s.base {
				route = append(route, int(at))
			}
			return route
		})
	}
	c := newLists(r.Editor, r.graph, visits, vehicles, listOf, read, s.next)
	names := collect.Map(c.heads, func(place int32) int64 { return s.base + int64(place) })
	for node, place := range c.tails {
		c.lookUp(s.next[place], c.next[node], 0, names)
	}
	return c
}

// findDepots tells the nodes that a quantity passes through from the others, and pairs those.
func (r *permutation) findDepots() (visits []int, vehicles []vehicle) {
	isDepot, entered := make([]bool, r.nodes), make([]bool, r.nodes)
	for node := range isDepot {
		isDepot[node] = !slices.ContainsFunc(r.quantities, func(q *quantity) bool { return q.passes(node) })
		if !isDepot[node] {
			visits = append(visits, node)
		}
	}
	joints := map[int]int{} // from the end of a route to the start of the next
	for _, a := range r.graph.arcs {
		if isDepot[a.from] && isDepot[a.to] && len(r.graph.from(a.from)) == 1 && a.from != a.to {
			joints[a.from] = a.to
		}
		entered[a.to] = true
	}
	for _, start := range joints {
		entered[start] = false
	}
	var starts, ends []int
	for node := range isDepot {
		if _, joined := joints[node]; isDepot[node] && !joined && node < len(r.next) {
			starts = append(starts, node)
		}
		if isDepot[node] && entered[node] {
			ends = append(ends, node)
		}
	}
	if len(starts) != len(ends) || !r.connects(visits, starts, ends, joints) {
		return nil, nil
	}
	for k, start := range starts {
		_, mayIdle := r.graph.find(arc{start, ends[k]})
		vehicles = append(vehicles, vehicle{start, ends[k], !mayIdle})
	}
	return visits, vehicles
}

// connects reports whether routes from the starts to their ends are what the model asks for: one cycle
// with the joints if it has a circuit, and else all that a rising quantity allows.
func (r *permutation) connects(visits, starts, ends []int, joints map[int]int) bool {
	if r.circuit == nil {
		return slices.ContainsFunc(r.quantities, func(q *quantity) bool {
			return !slices.ContainsFunc(visits, func(node int) bool { return !q.passes(node) }) && q.rises()
		})
	}
	if len(joints) != len(starts) {
		return false
	}
	k := 0
	for passed := 1; passed <= len(starts); passed++ {
		start, joined := joints[ends[k]]
		k, _ = slices.BinarySearch(starts, start)
		if !joined || k == len(starts) || k == 0 {
			return joined && k == 0 && passed == len(starts)
		}
	}
	return false
}

// takeVehicleNumbers finds variables, by node, that elements keep equal along each route, and that are
// first plus the number of the vehicle at its ends. The lists replace those elements and their quantity.
func (r *permutation) takeVehicleNumbers(visits []int, vehicles []vehicle) (numbers []flat.Var, first int64) {
	numbered := func(list []flat.Var) bool {
		for k, v := range vehicles {
			want := ir.DomainOf(r.Min(list[vehicles[0].start]) + int64(k))
			if !slices.Equal(r.Domains[list[v.start]], want) || !slices.Equal(r.Domains[list[v.end]], want) {
				return false
			}
		}
		return true
	}
	nodeOf := map[flat.Shifted]int{}
	for _, s := range [...]successors{r.successors, r.back} {
		for node, x := range s.next {
			nodeOf[flat.Shifted{Var: x, Offset: -s.base}] = node
		}
	}
	var elements []flat.Body
	tied := map[int]bool{}
	for _, g := range r.Globals {
		b, isElement := g.Body.(*flat.Element)
		if !isElement || len(b.List) != r.nodes {
			continue
		}
		node, selects := nodeOf[b.Index]
		if selects && r.same(b.List[node:node+1], []flat.Var{b.Result}) && (numbers == nil && numbered(b.List) || r.same(numbers, b.List)) {
			numbers, elements, tied[node] = b.List, append(elements, b), true
		}
	}
	isLoose := func(node int) bool {
		_, optional := r.graph.find(arc{node, node})
		return optional || !tied[node] && !r.Fixed(r.next[node]) || !r.Light(numbers[node])
	}
	if numbers == nil || slices.ContainsFunc(visits, isLoose) {
		return nil, 0
	}
	for _, b := range elements {
		r.gone[b] = true
	}
	r.quantities = slices.DeleteFunc(r.quantities, func(q *quantity) bool {
		return slices.ContainsFunc(visits, func(node int) bool { return q.leaving[node] == numbers[node] })
	})
	return numbers, r.Min(numbers[vehicles[0].start])
}
