package route

import "slices"

// reorder makes an arc from a visit to one of its neighbours, by reversing part of their route or by
// exchanging the tails of their two. It reports false, and changes nothing, if the two new arcs
// cost more than the two old ones by the allowance.
func (m *mover) reorder(v node, allowance float64) bool {
	near := m.near[v]
	if len(near) == 0 {
		return false
	}
	u := node(near[m.random.IntN(min(len(near), nearPositions))])
	a, b := m.stops[v].route, m.stops[u].route
	m.work += 6
	if a == none || b == none || !m.region.active.has[a] || !m.region.active.has[b] || m.stops[v].next == u {
		return false
	}
	turns := a == b || m.timed == nil && m.random.IntN(2) == 0
	costs, after, before := m.costs[a], m.stops[v].next, m.stops[u].prev
	added := costs.at(v, u) - m.stops[v].edge
	switch far := m.stops[u].next; {
	case !turns:
		added += costs.at(before, after) - m.stops[before].edge
	case min(after, far) < m.visits:
		added += costs.at(min(after, far), max(after, far)) - m.stops[u].edge
	default:
		added += costs.at(m.start(b), far) - m.stops[u].edge
	}
	if float64(added) > allowance {
		return false
	}
	m.left, m.right = m.appendVisits(m.left[:0], m.head(a)), m.appendVisits(m.right[:0], m.head(b))
	i, j := slices.Index(m.left, v)+1, slices.Index(m.right, u)
	switch {
	case a == b:
		slices.Reverse(m.left[min(i, j+1):max(i, j+1)])
	case turns:
		slices.Reverse(m.right)
		m.exchangeTails(i, len(m.right)-1-j)
		slices.Reverse(m.right)
	default:
		m.exchangeTails(i, j)
	}
	m.rebuild(a, b)
	return true
}

// transfer gives a visit's route, or its tail from there, to another vehicle, in exchange for that one's route.
func (m *mover) transfer(v node) bool {
	m.tried = m.region.routes(m.plan, m.random, m.tried)
	a, b := m.stops[v].route, m.tried[len(m.tried)-1]
	if m.random.IntN(2) == 0 {
		b = m.tried[m.random.IntN(len(m.tried))]
	}
	if a == none || !m.region.active.has[a] {
		return false
	}
	m.left, m.right = m.appendVisits(m.left[:0], m.head(a)), m.appendVisits(m.right[:0], m.head(b))
	switch {
	case a == b:
		slices.Reverse(m.left)
	case len(m.right) == 0 && m.random.IntN(2) == 0:
		m.exchangeTails(slices.Index(m.left, v), 0)
	default:
		m.exchangeTails(0, 0)
	}
	m.rebuild(a, b)
	return true
}

func (m *mover) exchangeTails(i, j int) {
	m.tail = append(m.tail[:0], m.left[i:]...)
	m.left = append(m.left[:i], m.right[j:]...)
	m.right = append(m.right[:j], m.tail...)
}

// rebuild gives two routes, which may be one, the left and the right visits. Partners that this
// parts or turns round are removed.
func (m *mover) rebuild(a, b int64) {
	m.clear(a)
	if a != b {
		m.clear(b)
		m.fill(b, m.keepPairs(m.right))
	}
	m.fill(a, m.keepPairs(m.left))
	m.propagate()
}

func (m *mover) keepPairs(visits []node) []node {
	if !m.paired {
		return visits
	}
	for i, v := range visits {
		if partner := m.sites[v].partner; partner != none {
			at := slices.Index(visits, partner)
			if at < 0 || at > i && m.sites[v].follows {
				m.removed.add(m.first(v))
			}
		}
	}
	m.work += int64(len(visits) * len(visits) / 16)
	return slices.DeleteFunc(visits, func(v node) bool { return m.removed.has[m.first(v)] })
}
