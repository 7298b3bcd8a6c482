package route

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// plan is routes that obey every quantity, though some visits may be missing from them.
type plan struct {
	*graph
	// Each route starts with its depot, and ends with that of the next.
	routes     [][]int
	routeCosts []int64
	routeOf    []int // by visit, or none
	// By node and then quantity: the levels at which its route can leave it, and those
	// on arrival from which that route can be finished.
	reached, needed []ir.Interval
	work            int64
}

// score is what the search minimises.
type score struct {
	missing int // visits that are required
	cost    int64
}

func (s score) isBelow(other score) bool {
	return s.missing < other.missing || s.missing == other.missing && s.cost < other.cost
}

// newPlan returns nil if a route breaks a rule.
func newPlan(g *graph, routes [][]int) *plan {
	levels := g.nodes * len(g.Quantities)
	p := &plan{
		graph: g, routes: routes, routeCosts: make([]int64, len(routes)), routeOf: slices.Repeat([]int{none}, g.nodes),
		reached: make([]ir.Interval, levels), needed: make([]ir.Interval, levels),
	}
	for r := range routes {
		if !p.refresh(r) {
			return nil
		}
	}
	return p
}

// refresh recomputes what is known of a route, and reports whether it is allowed.
func (p *plan) refresh(r int) bool {
	route, count := p.routes[r], len(p.Quantities)
	last := len(route) - 1
	p.work += int64(len(route) * (1 + 2*count))
	p.routeCosts[r] = 0
	for _, visit := range route[1:last] {
		p.routeOf[visit] = r
	}
	for k := range last {
		cost := p.cost(route[k], route[k+1])
		if cost == forbidden && route[k] != route[k+1] {
			return false
		} else if cost != forbidden {
			p.routeCosts[r] += cost
		}
	}
	for d := range p.Quantities {
		q := &p.Quantities[d]
		at := q.Leaving[route[0]].Interval
		for k, node := range route[:last] {
			p.reached[node*count+d] = at
			at = forward(q, node, route[k+1], at)
			if at.Empty() {
				return false
			}
			at = across(q, route[k+1], at, q.Leaving)
		}
		at = q.Arriving[route[last]].Interval
		for k := last; k > 0; k-- {
			p.needed[route[k]*count+d] = at
			at = across(q, route[k-1], backward(q, route[k-1], route[k], at), q.Arriving)
		}
	}
	return true
}

// fits reports whether the visit can come between two nodes that follow each other.
func (p *plan) fits(before, visit, after int) bool {
	count := len(p.Quantities)
	for d := range p.Quantities {
		p.work += 2
		q := &p.Quantities[d]
		at := forward(q, before, visit, p.reached[before*count+d])
		if at.Empty() || forward(q, visit, after, across(q, visit, at, q.Leaving)).Meet(p.needed[after*count+d]).Empty() {
			return false
		}
	}
	return true
}

func (p *plan) score() score {
	var s score
	for _, cost := range p.routeCosts {
		s.cost += cost
	}
	for _, visit := range p.visits {
		switch {
		case p.routeOf[visit] != none:
		case p.optional(visit):
			s.cost += p.cost(visit, visit)
		default:
			s.missing++
		}
	}
	p.work += int64(p.nodes / 2)
	return s
}

func cloneRoutes(routes [][]int) [][]int {
	clone := make([][]int, len(routes))
	for r, route := range routes {
		clone[r] = slices.Clone(route)
	}
	return clone
}

// emptyRoutes passes the depots in their order, as far as the arcs allow.
func (g *graph) emptyRoutes() [][]int {
	var routes [][]int
	here, left := g.Depots[0], slices.Clone(g.Depots[1:])
	for len(left) > 0 {
		at := max(slices.IndexFunc(left, func(depot int) bool { return g.cost(here, depot) != forbidden }), 0)
		routes, here = append(routes, []int{here, left[at]}), left[at]
		left = slices.Delete(left, at, at+1)
	}
	return append(routes, []int{here, g.Depots[0]})
}

// routesIn cuts the circuit of a solution at the depots. It returns nil if that leaves one out.
func (g *graph) routesIn(values []int64) [][]int {
	var routes [][]int
	route := []int{g.Depots[0]}
	for len(routes) < len(g.Depots) {
		from := route[len(route)-1]
		to := g.given[from]
		if g.next[from] != none {
			to = int(values[g.next[from]] - g.Base)
		}
		route = append(route, to)
		if to == g.Depots[0] && len(routes)+1 < len(g.Depots) {
			return nil
		}
		if _, isDepot := slices.BinarySearch(g.Depots, to); isDepot {
			routes, route = append(routes, route), []int{to}
		}
	}
	return routes
}

// assignments gives each node its successor in the routes, or else itself.
func (g *graph) assignments(routes [][]int) []ir.Assignment {
	successors := make([]int, g.nodes)
	for node := range successors {
		successors[node] = node
	}
	for _, route := range routes {
		for k, node := range route[1:] {
			successors[route[k]] = node
		}
	}
	var all []ir.Assignment
	for node, to := range successors {
		if g.next[node] != none {
			all = append(all, ir.Assignment{Var: g.next[node], Value: int64(to) + g.Base})
		}
	}
	return all
}
