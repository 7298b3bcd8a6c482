package model

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Next returns the place that a vehicle goes to from a place, which may be a depot.
// A place that is left out has itself.
func (r *Routes) Next(place int) Expr {
	return r.ofPlace("Next", place, func(node int) Expr {
		next, depot := r.next[node], Const(0)
		if r.fleet.Depots > 1 {
			depot = Element(placesOf(r.heads[r.visits:]), Sub(next, r.visits))
		}
		return IfElse(Lt(next, r.visits), Add(next, r.fleet.Depots), depot)
	})
}

func placesOf(nodes []int32) (places []Expr) {
	for _, place := range nodes {
		places = append(places, Const(int(place)))
	}
	return places
}

// Previous returns the place that a vehicle comes from to a place, which may be a depot.
// A place that is left out has itself. The first call declares the array name_previous.
func (r *Routes) Previous(place int) Expr {
	line := r.model.callersLine()
	return r.ofPlace("Previous", place, func(node int) Expr {
		if r.previous == nil {
			// Each leg carries the place that it leaves to the node that it enters.
			r.previous = r.model.Ints(r.name+"_previous", len(r.next), 0, r.fleet.Places-1)
			r.carry(line, "previous", placesOf(r.tails), r.previous, nil)
		}
		return r.previous[node]
	})
}

// Position returns how many places, other than depots, a vehicle visits before a place, or -1
// if that is left out. The first call declares the array name_position.
func (r *Routes) Position(place int) Expr {
	line := r.model.callersLine()
	return r.ofPlace("Position", place, func(node int) Expr { return r.positions(line)[node] })
}

func (r *Routes) positions(line int) []Expr {
	if r.position != nil {
		return r.position
	}
	r.position = r.model.Ints(r.name+"_position", len(r.next), -1, r.visits-1)
	var rules []Constraint
	for node, optional := range r.optional {
		if optional {
			rules = append(rules, Implies(Eq(r.next[node], node), Eq(r.position[node], -1)))
		}
	}
	leaving := slices.Concat(r.position[:r.items], slices.Repeat([]Expr{Const(-1)}, r.fleet.Vehicles))
	counted := append(make([]int64, r.fleet.Depots), slices.Repeat([]int64{1}, r.visits)...)
	r.carry(line, "positions", leaving, r.position, counted, rules...)
	return r.position
}

// carry requires each leg to bring the level of its tail to its head, plus what the place there adds.
func (r *Routes) carry(line int, kind string, leaving, arriving []Expr, adds []int64, rules ...Constraint) {
	b, steps := builder{name: "Routes"}, constraint.Matrices{r.matrix(nil, nil, adds)}
	c := &constraint.Accumulation[*ir.Expr]{Next: operands(&b, r.next), Leaving: operands(&b, leaving), Arriving: operands(&b, arriving), Least: steps, Most: steps}
	r.belong(arriving[:r.visits])
	r.model.addAt(line, Named(r.name+"_"+kind, append(rules, b.constraint(kind, c))...))
}

// Shipment requires one vehicle to visit two places, the pickup before the delivery. If both
// are optional, they may be left out together. It declares what [Routes.Position] does.
func (r *Routes) Shipment(pickup, delivery int) Constraint {
	b, line := builder{name: "Shipment"}, r.model.callersLine()
	position := func(node int) Expr { return r.positions(line)[node] }
	first, second := r.ofPlace(b.name, pickup, position), r.ofPlace(b.name, delivery, position)
	inOrder := b.one(Lt(first, second))
	if !b.require(pickup != delivery, "has the place %d twice", pickup) {
		return b.expr(nil)
	}
	together := b.one(Eq(r.Vehicle(pickup), r.Vehicle(delivery)))
	if r.optional[pickup-r.fleet.Depots] && r.optional[delivery-r.fleet.Depots] {
		inOrder = ir.Apply(ir.OpImp, b.one(r.Visited(pickup)), inOrder)
	}
	return b.constraint("shipment", ir.All{together, inOrder})
}

// Stops returns the places that each vehicle visits in a solution, in order. It lists a depot
// only for a reload, and not for one that follows or precedes a stop at the same depot. Pass it
// the solution's method Value.
func (r *Routes) Stops(value func(Expr) int64) [][]int {
	stops := make([][]int, len(r.next)-r.items)
	for v := range stops {
		last, node := r.fleet.Starts[v], value(r.next[r.items+v])
		for steps := 0; node >= 0 && node < int64(r.items) && steps < r.items; steps++ {
			if place := int(r.tails[node]); place != last {
				stops[v], last = append(stops[v], place), place
			}
			node = value(r.next[node])
		}
		if len(stops[v]) > 0 && last == r.fleet.Ends[v] {
			stops[v] = stops[v][:len(stops[v])-1]
		}
	}
	return stops
}

// Hint returns, for portfolio.WithHint, the values that give each vehicle its stops, in the form
// of [Routes.Stops]. Vehicles past the end of the list stay at home. An optional place that no
// list has is left out, and a mandatory one is left to the solver, with the end of each route.
func (r *Routes) Hint(stops [][]int) (Assignment, error) {
	if r.mistake != nil {
		return nil, r.mistake
	}
	if len(stops) > r.fleet.Vehicles {
		return nil, fmt.Errorf("the hint has %d routes, but the fleet %d vehicles", len(stops), r.fleet.Vehicles)
	}
	free := map[int][]int{} // by place, the nodes that no route has yet
	for node, place := range r.tails[:r.items] {
		free[int(place)] = append(free[int(place)], node)
	}
	hint, lasts := Assignment{}, make([]int, r.fleet.Vehicles)
	for v := range lasts {
		lasts[v] = r.items + v
	}
	for v, route := range stops {
		for _, place := range route {
			if len(free[place]) == 0 {
				return nil, fmt.Errorf("the hint has vehicle %d stop at %d, %s", v, place, r.whyNoStop(place))
			}
			node := free[place][0]
			hint[r.next[lasts[v]]], hint[r.vehicle[node]] = int64(node), int64(v)
			lasts[v], free[place] = node, free[place][1:]
		}
	}
	whole := true
	for node, optional := range r.optional {
		_, placed := hint[r.vehicle[node]]
		if !placed && optional {
			hint[r.next[node]], hint[r.vehicle[node]] = int64(node), -1
		}
		whole = whole && (placed || optional)
	}
	for v := 0; whole && v < len(lasts); v++ {
		hint[r.next[lasts[v]]] = int64(r.items + (v+1)%len(lasts))
	}
	return hint, nil
}

func (r *Routes) whyNoStop(place int) string {
	switch {
	case place < 0 || place >= r.fleet.Places:
		return fmt.Sprintf("which is not from 0 to %d", r.fleet.Places-1)
	case place < r.fleet.Depots:
		return "a depot with no reload left; a route does not list its start or its end"
	}
	return "which has a visit already"
}
