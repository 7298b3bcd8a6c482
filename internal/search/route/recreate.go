package route

import "math"

// style is how a move inserts.
type style struct {
	// guided insertions are chosen among a few by a review of each.
	guided bool
	// strict ones leave a visit out if it would break a rule that the plan keeps up to date.
	strict bool
}

// prize returns what the energy gains if a visit and its partner are no longer left out.
func (m *mover) prize(v node) float64 {
	penalty := m.sites[v].penalty
	if partner := m.sites[v].partner; partner != none {
		penalty += m.sites[partner].penalty
	}
	return m.worth * float64(penalty)
}

// recreate inserts each removed visit where it costs least. It gives up, and reports false, once it
// is clear that the energy will not end below the bar.
func (m *mover) recreate(how style, bar float64) bool {
	m.sortRemoved()
	m.tried = m.region.routes(m.plan, m.random, m.tried)
	m.wanted = 1
	if how.guided {
		m.wanted, m.perRoute, bar = 2+m.random.IntN(mostPositions-1), 1+m.random.IntN(3), math.Inf(1)
		if len(m.tried) <= 2 {
			m.perRoute = m.wanted
		}
		m.review()
	}
	// A group of optional visits may pay where none does alone.
	bold := m.region.hasLeftOut && m.random.Float64() < boldShare
	isNarrow := len(m.tried) > fewestRoutes && !how.strict && m.random.Float64() >= wideShare
	gains := 0.0
	for _, item := range m.order {
		gains += max(m.prize(item.id), 0)
	}
	for i, item := range m.order {
		v, prize := item.id, m.prize(item.id)
		gains -= max(prize, 0)
		limit := bar - m.energy(m.plan) + m.relief(m.plan) + prize + gains - float64(m.shortcut*int64(len(m.order)-i-1))
		optional := m.sites[v].optional
		switch {
		case how.strict && !optional:
			limit = forbidding / 2
		case optional && !bold && !how.guided:
			limit = prize
		}
		routes := m.tried
		switch last := routes[len(routes)-1:]; {
		case i == 0 && !how.strict && m.sizes[last[0]] == 0 && m.random.Float64() < openShare:
			routes = last // a new route may pay only with several visits
		case isNarrow:
			routes = m.routesNear(v, last[0])
		}
		m.find(v, routes, min(limit, forbidding/2), false)
		if len(m.positions) == 0 && (how.strict || m.sites[v].routes != nil) && !optional {
			m.find(v, m.region.allRoutes(), min(limit, forbidding/2), how.strict)
		}
		switch {
		case len(m.positions) == 0 && !optional && !how.strict:
			return false
		case len(m.positions) == 0:
		case how.guided:
			m.takeBestReviewed(optional && !bold, prize)
		default:
			m.take(m.positions[0])
		}
	}
	return true
}

// routesNear returns those that have changed, the active ones of a visit's nearest, and one more.
func (m *mover) routesNear(v node, extra int64) []int64 {
	m.nearby.clear()
	for _, r := range m.touched.members {
		m.nearby.add(r)
	}
	m.addNearby(v, nearRoutes)
	m.nearby.add(extra)
	return m.nearby.members
}

// addNearby adds the active routes of so many visits near one, or near it and its partner.
func (m *mover) addNearby(v node, count int) {
	m.work += int64(count / 2)
	partner := m.sites[v].partner
	count /= 1 + oneIf(partner != none)
	for _, n := range [...]node{v, partner} {
		if n == none {
			return
		}
		// Each neighbour is a test that cannot be foreseen.
		stops, active, has, members := m.stops, m.region.active.has, m.nearby.has, m.nearby.members
		for _, other := range m.near[n][:min(len(m.near[n]), count)] {
			route := stops[other].route
			r := route &^ (route >> 63) // 0 for none, and again without a branch
			fresh := oneIf(route != none) & oneIf(active[r]) & oneIf(!has[r])
			members, has[r] = appendIf(members, r, fresh), has[r] != (fresh == 1)
		}
		m.nearby.members = members
	}
}

// takeBestReviewed tries the positions until no later one can be expected to do better.
func (m *mover) takeBestReviewed(mayLeaveOut bool, prize float64) {
	before, from := m.energy(m.plan)-prize, m.checkpoint()
	best, least, falls := none, math.Inf(1), false
	if mayLeaveOut {
		least = prize
	}
	for i, s := range m.positions {
		if i > 0 && s.cost >= least && !falls {
			break
		}
		m.take(s)
		m.review()
		added := m.energy(m.plan) - before
		falls = falls || added < s.cost-1
		if added < least {
			best, least = i, added
		}
		if best == i && (i+1 == len(m.positions) || m.positions[i+1].cost >= least && !falls) {
			return
		}
		m.undo(from, s.route)
	}
	if best != none {
		m.take(m.positions[best])
	}
	m.review()
}
