package route

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

const (
	meanRemoved   = 10 // visits in a move
	longestString = 10
	splitRate     = 0.5 // of strings that keep some visits in their middle
	blinkOneIn    = 100 // places that an insertion overlooks

	mostNeighbours = 100
	// boldRate is the share of moves that insert optional visits even at a loss,
	// since a group of them may pay where none does alone.
	boldRate = 0.3
)

// mover ruins and recreates a plan, and can take that back.
type mover struct {
	*plan
	random     *rand.Rand
	neighbours [][]int // by node: the nearest visits, itself first

	loose   []int   // the visits to insert
	touched []int   // routes
	saved   [][]int // by route, for those touched
}

// distance is the cost of the cheaper arc between two nodes.
func (g *graph) distance(a, b int) int64 { return min(g.cost(a, b), g.cost(b, a)) }

func (g *graph) nearestVisits() [][]int {
	neighbours := make([][]int, g.nodes)
	for _, visit := range g.visits {
		others := slices.DeleteFunc(slices.Clone(g.visits), func(other int) bool { return other == visit })
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(g.distance(visit, a), g.distance(visit, b)) })
		neighbours[visit] = append([]int{visit}, others[:min(len(others), mostNeighbours)]...)
	}
	return neighbours
}

func (m *mover) touch(r int) {
	if !slices.Contains(m.touched, r) {
		m.touched = append(m.touched, r)
		m.saved[r] = append(m.saved[r][:0], m.routes[r]...)
	}
}

func (m *mover) undo() {
	for _, visit := range m.loose {
		m.routeOf[visit] = none
	}
	for _, r := range m.touched {
		m.routes[r], m.saved[r] = m.saved[r], m.routes[r]
		m.refresh(r)
	}
}

// ruin removes a string from each of a few routes that pass near one visit. It
// reports whether what is left of them is allowed.
func (m *mover) ruin() bool {
	m.loose, m.touched = m.loose[:0], m.touched[:0]
	planned, used := 0, 0
	for _, route := range m.routes {
		planned, used = planned+len(route)-2, used+min(len(route)-2, 1)
	}
	for _, visit := range m.visits {
		if m.routeOf[visit] == none && !m.optional(visit) {
			m.loose = append(m.loose, visit)
		}
	}
	longest := max(min(longestString, float64(planned)/float64(max(used, 1))), 1)
	strings := 1 + int(m.random.Float64()*(4*meanRemoved/(1+longest)-1))
	near := m.neighbours[m.visits[m.random.IntN(len(m.visits))]]
	for _, visit := range near[:min(len(near), 2*meanRemoved)] {
		if m.routeOf[visit] == none && m.optional(visit) {
			m.loose = append(m.loose, visit)
		}
	}
	allowed := true
	for _, visit := range near {
		r := m.routeOf[visit]
		if r == none || slices.Contains(m.touched, r) {
			continue
		}
		m.touch(r)
		m.removeString(r, visit, longest)
		allowed = m.refresh(r)
		if !allowed || len(m.touched) == strings {
			break
		}
	}
	return allowed
}

// removeString takes out consecutive visits around the given one, perhaps but for some in their middle.
func (m *mover) removeString(r, visit int, longest float64) {
	route := m.routes[r]
	visits := len(route) - 2
	length, kept := 1+int(m.random.Float64()*min(float64(visits), longest)), 0
	if length > 1 && length < visits && m.random.Float64() < splitRate {
		kept = 1 + m.random.IntN(visits-length)
	}
	span, at := length+kept, slices.Index(route, visit)
	earliest, latest := max(1, at-span+1), min(at, visits-span+1)
	start := earliest + m.random.IntN(latest-earliest+1)
	keptFrom := start + 1 + m.random.IntN(max(length-1, 1))
	left := route[:start]
	for k := start; k < len(route); k++ {
		if k >= start+span || k >= keptFrom && k < keptFrom+kept {
			left = append(left, route[k])
			continue
		}
		m.loose, m.routeOf[route[k]] = append(m.loose, route[k]), none
	}
	m.routes[r] = left
}

// recreate inserts each loose visit where it costs least.
func (m *mover) recreate() {
	m.orderLoose()
	bold := m.random.Float64() < boldRate
	for _, visit := range m.loose {
		limit := m.cost(visit, visit)
		if bold || !m.optional(visit) {
			limit = forbidden / 2
		}
		if r, at := m.cheapestPlace(visit, limit); r != none {
			m.touch(r)
			m.routes[r] = slices.Insert(m.routes[r], at, visit)
			m.refresh(r)
		}
	}
}

// orderLoose puts first, by chance: any; those far from the depot, or near it; or
// those with least room in some quantity. Required visits go before optional ones.
func (m *mover) orderLoose() {
	m.random.Shuffle(len(m.loose), func(i, j int) { m.loose[i], m.loose[j] = m.loose[j], m.loose[i] })
	key := func(int) int64 { return 0 }
	switch draw, depot := m.random.IntN(11), m.Depots[0]; {
	case draw < 2:
		key = func(visit int) int64 { return -m.distance(depot, visit) }
	case draw < 3:
		key = func(visit int) int64 { return m.distance(depot, visit) }
	case draw < 7 && len(m.Quantities) > 0:
		levels := m.Quantities[m.random.IntN(len(m.Quantities))].Leaving
		key = func(visit int) int64 { return levels[visit].Hi - levels[visit].Lo }
	}
	slices.SortStableFunc(m.loose, func(a, b int) int {
		if m.optional(a) != m.optional(b) {
			return cmp.Compare(m.cost(b, b), m.cost(a, a))
		}
		return cmp.Compare(key(a), key(b))
	})
}

// cheapestPlace returns a route and an index in it, or none if no place costs less than limit.
func (m *mover) cheapestPlace(visit int, limit int64) (best, at int) {
	best = none
	onward := m.costs[visit*m.nodes:][:m.nodes]
	for r, route := range m.routes {
		m.work += int64(len(route))
		for k := 1; k < len(route); k++ {
			before, after := route[k-1], route[k]
			added := m.cost(before, visit) + onward[after]
			if before != after { // as the ends of a lone, empty route are
				added -= m.cost(before, after)
			}
			if added < limit && m.fits(before, visit, after) && m.random.Uint32N(blinkOneIn) != 0 {
				best, at, limit = r, k, added
			}
		}
	}
	return best, at
}
