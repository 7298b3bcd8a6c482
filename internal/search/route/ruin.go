package route

import (
	"math"
	"slices"
)

// mover changes a plan by one move at a time, within a region.
type mover struct {
	finder
	region  region
	removed set     // the visits to insert, each representing its partner too
	order   []keyed // the same, as they are inserted
	tried   []int64 // the routes to insert on
	nearby  set
	strung  []int64 // the route of each string of this ruin
	// Room for the visits of routes that are rebuilt.
	left, right, tail []node
}

// ruin cuts a string from each of a few routes that pass near a visit, about so many visits in all.
func (m *mover) ruin(seed node, mean float64) {
	m.strung = m.strung[:0]
	longest := max(min(longestString*mean/meanRemoved, m.region.meanSize), 1)
	if m.random.Float64() < longShare && m.region.meanSize > 2*longestString {
		stretch := min(m.region.meanSize/2, longestOfAll) / longestString
		longest, mean = longest*stretch, mean*math.Sqrt(stretch)
	}
	strings := 1 + int(m.random.Float64()*(4*mean/(1+longest)-1))
	near, left := m.near[seed], 0
	for i := -1; i < len(near) && (len(m.strung) < strings || m.region.hasLeftOut && i < 2*int(mean)); i++ {
		v := seed
		if i >= 0 {
			v = node(near[i])
		}
		switch r := m.stops[v].route; {
		case r == none:
			if m.region.hasLeftOut && left < int(mean) && !m.removed.has[m.first(v)] {
				m.removed.add(m.first(v))
				left++
			}
		case len(m.strung) < strings && m.region.active.has[r] && m.mayString(r):
			m.strung = append(m.strung, r)
			m.cutString(v, longest)
		}
	}
	m.propagate()
}

// mayString allows one string for each route, but more if it is long or almost alone.
func (m *mover) mayString(r int64) bool {
	allowed := 1 + m.sizes[r]/visitsPerString
	if len(m.region.active.members) <= 2 {
		allowed++
	}
	for _, other := range m.strung {
		allowed -= int64(oneIf(other == r))
	}
	return allowed > 0
}

// cutString takes out consecutive visits around the given one, perhaps but for some in their middle.
func (m *mover) cutString(v node, longest float64) {
	size := m.sizes[m.stops[v].route]
	length, kept := 1+int64(m.random.Float64()*min(float64(size), longest)), int64(0)
	if length > 1 && length < size && m.random.Float64() < splitShare {
		kept = 1 + m.random.Int64N(min(size-length, mostKept))
	}
	first, last, span := v, v, int64(1)
	for ahead := m.random.Int64N(length + kept); span <= ahead && m.stops[last].next < m.visits; span++ {
		last = m.stops[last].next
	}
	for ; span < length+kept && m.stops[first].prev < m.visits; span++ {
		first = m.stops[first].prev
	}
	m.work += 10 + kept
	if kept > 0 {
		part := 1 + m.random.Int64N(length-1)
		first, length = m.remove(first, part), length-part
		for range kept {
			first = m.stops[first].next
		}
	}
	m.remove(first, length)
	m.removePartners()
}

// remove cuts visits to be inserted again, and returns the node after them.
func (m *mover) remove(first node, count int64) node {
	m.holes = append(m.holes, m.stops[first].prev)
	for v, left := first, count; left > 0; v, left = m.stops[v].next, left-1 {
		m.removed.add(m.first(v))
	}
	return m.cut(first, count)
}

// removePartners cuts each visit whose partner is removed.
func (m *mover) removePartners() {
	for i := 0; m.paired && i < len(m.removed.members); i++ {
		v := m.removed.members[i]
		for _, n := range [...]node{v, m.sites[v].partner} {
			if n != none && m.stops[n].route != none {
				m.remove(n, 1)
			}
		}
	}
}

// sortRemoved puts first, by chance: any, the large, those far from a depot or near it, or those with
// an early, a late or a narrow window. Reloads go first, since they make room, and other optional visits last.
func (m *mover) sortRemoved() {
	m.order = m.order[:0]
	draw, depot := m.random.IntN(11+6*oneIf(m.timed != nil)), m.random.Int64N(m.routes)
	var demands []int64
	if len(m.capacities) > 0 {
		demands = m.capacities[m.random.IntN(len(m.capacities))].demands
	}
	for _, v := range m.removed.members {
		key := int64(m.random.Uint32())
		switch {
		case draw < 4:
		case draw < 8 && demands != nil:
			key = -min(demands[v], dearest)<<8 | key&0xff
		case draw < 8:
		case draw < 10:
			key = -m.costs[depot].at(m.start(depot), v)
		case draw < 11:
			key = m.costs[depot].at(m.start(depot), v)
		case draw < 13:
			key = m.timed.bounds[v].Hi - m.timed.bounds[v].Lo
		case draw < 15:
			key = m.timed.bounds[v].Lo
		default:
			key = -m.timed.bounds[v].Hi
		}
		if m.sites[v].optional {
			key += 8 * vast * int64(1-2*oneIf(slices.Contains(m.reloads, v)))
		}
		at := len(m.order)
		m.order = append(m.order, keyed{})
		for ; at > 0 && m.order[at-1].key > key; at-- {
			m.order[at] = m.order[at-1]
		}
		m.order[at] = keyed{v, key}
	}
	m.work += 4 * int64(len(m.order))
}
