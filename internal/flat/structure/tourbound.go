package structure

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// LeastTotal bounds a total over a sequence from below, in a few passes over its arcs. It takes the better
// of a spanning tree and the round trips that a quantity forces. It knows no bound if an arc is negative.
func (q *Sequence) LeastTotal(total *constraint.Total[flat.Var]) (least int64, known bool) {
	if total.Values.Bounds().Lo < 0 || len(q.Depots) == 0 {
		return 0, false
	}
	// Unless the model names its lists, a tour may skip a lone depot that can follow itself.
	if depot := q.Depots[0]; len(q.Depots) == 1 && q.Nodes[0].List == flat.NoVar && q.Allows(depot, depot) {
		return 0, false
	}
	distinct, _ := total.Values.Distinct()
	length := func(from, to int) int64 {
		least := distinct[0].At(from, to)
		for _, m := range distinct[1:] {
			least = min(least, m.At(from, to))
		}
		return least
	}
	if !slices.ContainsFunc(q.Nodes, func(n Node) bool { return n.Optional }) {
		for _, edge := range q.grow(func(_ int64, a, b int) int64 { return min(length(a, b), length(b, a)) }) {
			least += edge
		}
	}
	trips := q.grow(func(sofar int64, a, b int) int64 { return sofar + length(a, b) })
	for node, back := range q.grow(func(sofar int64, a, b int) int64 { return sofar + length(b, a) }) {
		trips[node] += back
	}
	for i := range q.Quantities {
		least = max(least, q.roundTrips(&q.Quantities[i], trips))
	}
	return least, true
}

// grow labels the nodes from the depots on, the least first: Prim's algorithm or Dijkstra's.
func (q *Sequence) grow(label func(sofar int64, from, to int) int64) []int64 {
	labels, open := make([]int64, len(q.Nodes)), make([]int, len(q.Nodes))
	for node, n := range q.Nodes {
		open[node] = node
		if !n.Depot {
			labels[node] = constraint.Unbounded
		}
	}
	for len(open) > 0 {
		from := slices.MinFunc(open, func(a, b int) int { return cmp.Compare(labels[a], labels[b]) })
		open = slices.DeleteFunc(open, func(node int) bool { return node == from })
		for _, to := range open {
			labels[to] = min(labels[to], label(labels[from], from, to))
		}
	}
	return labels
}

// roundTrips fills vehicles with the demands of the visits, the farthest first, and lets a demand be
// split. No route is shorter than the round trip to its farthest visit.
func (q *Sequence) roundTrips(by *Quantity, trips []int64) (total int64) {
	type visit struct{ trip, demand int64 }
	var visits []visit
	lowest, highest := constraint.Unbounded, -constraint.Unbounded
	for to, n := range q.Nodes {
		if n.Depot {
			lowest = min(lowest, by.Leaving[to].Lo)
			continue
		}
		demand := constraint.Unbounded
		for from := range q.Nodes {
			if from != to && q.Allows(from, to) {
				demand = min(demand, by.Step(from, to).Lo)
			}
		}
		if demand < 0 || by.startsAfresh(to) {
			return 0
		}
		highest = max(highest, by.Arriving[to].Hi)
		if !n.Optional {
			visits = append(visits, visit{trips[to], demand})
		}
	}
	slices.SortFunc(visits, func(a, b visit) int { return cmp.Compare(b.trip, a.trip) })
	var room int64
	for _, v := range visits {
		if v.demand > highest-lowest {
			return 0 // there is no solution
		}
		room -= v.demand
		if room < 0 {
			total, room = total+v.trip, room+highest-lowest
		}
	}
	return total
}
