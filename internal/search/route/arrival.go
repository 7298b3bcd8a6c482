package route

import "slices"

// A cost may be what a quantity has come to at the ends of the routes, such as the sum of the
// times of return, perhaps less those of departure. Without waiting, that is the sum of the
// quantity's least steps, so those stand in for it.

// priceArrivals puts such terms on the arcs, and reports whether all of them are such.
func (r *reader) priceArrivals(nodeOf map[int]int, families [][]int) bool {
	var weight int64
	for x, coefficient := range r.arrivals {
		weight = max(weight, coefficient)
		if _, isLevel := nodeOf[x]; isLevel {
			return false
		}
	}
	for _, coefficient := range r.arrivals {
		if max(coefficient, -coefficient) != weight {
			return false
		}
	}
	at := slices.IndexFunc(families, r.reachesArrivals)
	return at >= 0 && r.priceSteps(families[at], nodeOf, weight)
}

// reachesArrivals reports whether links join each of those variables to a sorted family of levels.
func (r *reader) reachesArrivals(family []int) bool {
	reached := map[int]bool{}
	for _, l := range r.links {
		for _, pair := range [...][2]int{{l.plus, l.minus}, {l.minus, l.plus}} {
			if _, isMember := slices.BinarySearch(family, pair[0]); isMember && r.arrivals[pair[1]] != 0 {
				reached[pair[1]] = true
			}
		}
	}
	return len(reached) == len(r.arrivals)
}

func (r *reader) priceSteps(family []int, nodeOf map[int]int, weight int64) bool {
	g := r.graph
	steps := make([]int64, len(g.costs))
	for _, l := range r.links {
		isAtHead := func(x int) bool {
			_, isMember := slices.BinarySearch(family, x)
			return isMember && nodeOf[x] == l.to || r.arrivals[x] > 0
		}
		at := l.from*g.nodes + l.to
		switch {
		case isAtHead(l.plus):
			steps[at] = max(steps[at], l.within.Lo)
		case isAtHead(l.minus):
			steps[at] = max(steps[at], -l.within.Hi)
		}
	}
	for at, step := range steps {
		if step > mostCost/weight {
			return false
		}
		if g.costs[at] != forbidden {
			g.costs[at] += weight * step
		}
	}
	return true
}
