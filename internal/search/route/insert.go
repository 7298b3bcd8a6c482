package route

import (
	"math"
	"math/rand/v2"
	"slices"
)

// position is a way to insert a visit, and perhaps a second one later on the same route.
type position struct {
	cost                 float64
	route                int64
	visit, before        node
	second, beforeSecond node
}

// finder lists the cheapest positions for a visit, by what the plan keeps up to date.
type finder struct {
	*reviewer
	*prices
	random *rand.Rand
	timed  *profile // one whose levels never fall, by which a scan skips the ends of a route

	positions        []position // from the cheapest on
	wanted, perRoute int
	limit            float64 // a position must cost less
	mostRelief       float64 // the most that an insertion may gain from rules that it mends
	// shortcut is the most that an insertion has been seen to save on arcs, or 0.
	shortcut int64
	blink    int // the positions until one is overlooked

	roomy  []int64 // what withRoom returns
	long   set     // the routes that are too long to scan
	holes  []node  // the visits that a ruin has cut behind
	row    []slot  // the route on which a pair is tried
	levels []int64 // by profile, twice over
}

// find looks on the given routes, for positions that cost less than the limit.
func (f *finder) find(v node, routes []int64, limit float64, scanLong bool) {
	f.positions, f.limit, f.mostRelief = f.positions[:0], limit, f.relief(f.plan)
	s := &f.sites[v]
	plain := s.partner == none && s.routes == nil && s.routeCosts == nil && len(f.capacities) == 1
	f.work += int64(len(routes)/2) + 8
	for rest, sifted := routes, math.Inf(1); len(rest) > 0; rest = rest[1:] {
		if plain && f.limit < sifted {
			rest, sifted = f.withRoom(v, rest), f.limit
			if len(rest) == 0 {
				break
			}
		}
		r := rest[0]
		base := f.baseCost(r, v, s.partner)
		switch {
		case base-f.mostRelief+float64(f.shortcut) >= f.limit:
		case s.partner != none:
			f.scanPair(r, v, s.partner, base)
			if !f.sites[s.partner].follows {
				f.scanPair(r, s.partner, v, base)
			}
		case f.sizes[r] > longRoute && !scanLong:
			f.long.add(r)
		default:
			f.scan(r, v, base)
		}
	}
	if len(f.long.members) > 0 {
		f.lookNear(v)
		f.long.clear()
	}
	if len(f.reloads) > 0 && s.partner == none && !slices.Contains(f.reloads, v) {
		f.scanWithReloads(v, routes)
	}
}

// withRoom returns the routes that the one capacity does not rule out for a visit. Most routes
// are full, and this is all the time that they should take. It may be given what it last returned.
func (f *finder) withRoom(v node, routes []int64) []int64 {
	c, overload := &f.capacities[0], f.leeway(0, capacityRules)
	if overload >= c.demands[v] {
		return routes
	}
	f.roomy = slices.Grow(f.roomy[:0], len(routes))
	roomy, loads, most, spare := f.roomy, f.loads, c.most, overload-c.demands[v]
	for _, r := range routes {
		roomy = appendIf(roomy, r, oneIf(loads[r]-most[r] <= spare))
	}
	return roomy
}

// baseCost returns what a visit, and a second one or none, cost on a route wherever they are on it.
func (f *finder) baseCost(r int64, v, second node) (base float64) {
	f.work += 3
	var others int64
	if f.sizes[r] == 0 {
		others = f.fees[r]
	}
	for _, n := range [...]node{v, second} {
		if n == none {
			break
		}
		s := &f.sites[n]
		if !s.allows(r) {
			return math.Inf(1)
		}
		if s.routeCosts != nil {
			others += s.routeCosts[r]
		}
	}
	for k := range f.capacities {
		c, load := &f.capacities[k], *f.load(r, k)
		demand := c.demands[v]
		if second != none {
			demand += c.demands[second]
		}
		base += f.rules[capacityRules+k] * float64(max(min(load+demand-c.most[r], demand), 0))
	}
	return base + f.worth*float64(others)
}

// bar returns a detour from which on no position with the base cost is worth a look.
func (f *finder) bar(base float64) int64 {
	const far = 1 << 60
	return int64(max(min(f.limit-base+f.mostRelief, far), -far)) + 1
}

// leeway returns the most by which a position with the base cost may break a rule, and still be worth a look.
func (f *finder) leeway(base float64, rule int) int64 {
	return int64(min(max(f.limit-base+f.mostRelief-float64(f.shortcut), 0)/f.rules[rule], vast))
}

// scan tries each arc of a route.
func (f *finder) scan(r int64, v node, base float64) {
	m, stops, end := f.costs[r], f.stops, f.end(r)
	before, last, steps := f.start(r), int64(0), int64(6)
	var marks []mark
	if g := f.timed; g != nil {
		leeway := f.leeway(base, g.rule)
		marks, last = g.marks, g.bounds[v].Hi+leeway
		for first := g.bounds[v].Lo - leeway; stops[before].next != end && marks[stops[before].next].late < first; {
			before, steps = stops[before].next, steps+1
		}
	}
	in, bar := m.at(before, v), f.bar(base)
	for marks == nil || marks[before].level <= last {
		s := &stops[before]
		out := m.at(v, s.next)
		if detour := in + out - s.edge; detour < bar {
			f.consider(r, v, before, detour, base)
			bar = f.bar(base)
		}
		if s.next == end {
			break
		}
		before, in = s.next, out
		if !m.symmetric {
			in = m.at(before, v)
		}
		steps++
	}
	f.work += steps * 2 / 3
}

// lookNear tries, on the long routes, the arcs at the nearest visits, at the holes and at the ends.
func (f *finder) lookNear(v node) {
	try := func(before node) {
		s := &f.stops[before]
		if s.route == none || !f.long.has[s.route] {
			return
		}
		m := f.costs[s.route]
		if detour := m.at(before, v) + m.at(v, s.next) - s.edge; detour < f.bar(0) || f.sites[v].routeCosts != nil {
			f.consider(s.route, v, before, detour, f.baseCost(s.route, v, none))
		}
	}
	for i, found := 0, 0; i < len(f.near[v]) && found < nearPositions; i++ {
		if other := node(f.near[v][i]); f.stops[other].route != none {
			try(other)
			try(f.stops[other].prev)
			found++
		}
	}
	for _, before := range f.holes {
		try(before)
	}
	for _, r := range f.long.members {
		try(f.start(r))
		try(f.stops[f.end(r)].prev)
	}
	f.work += 3 * nearPositions
}

// consider adds what the profiles charge for a position, and offers it.
func (f *finder) consider(r int64, v, before node, detour int64, base float64) {
	cost, after := float64(detour)+base, f.stops[before].next
	for _, g := range f.profiles {
		if g.spans != nil {
			cost += f.stretch(g, r, v, before)
			continue
		}
		m := &g.marks[before]
		level, added := f.pass(g, r, before, v, m.leave(m.level))
		cost += added
		if cost-f.mostRelief >= f.limit {
			return
		}
		cost += f.rejoin(g, r, v, after, level, f.limit+f.mostRelief-cost)
	}
	if f.stops[before].edge != f.barred {
		f.shortcut = min(f.shortcut, detour)
	}
	f.offer(position{cost, r, v, before, none, none})
}

// pass takes a profile along an arc that may be new. It returns the level on leaving the head, and what that adds to the energy.
func (f *finder) pass(g *profile, r int64, from, to node, level int64) (leaving int64, added float64) {
	f.work += 2
	m := &g.marks[to]
	open, close := g.window(to, r)
	level, warp := g.arrive(to, open, close, level+g.steps[r].at(from, to))
	added = f.rules[g.rule] * float64(warp-m.warp)
	if g.costs != nil {
		added += f.worth * float64(g.costs[to].at(level)-g.costs[to].paid)
	}
	return m.leave(level), added
}

// rejoin returns what it adds to the energy of the rest of a route, to come to it by a new arc. It may stop short at a limit.
func (f *finder) rejoin(g *profile, r int64, from, to node, level int64, limit float64) (added float64) {
	before, late := &g.marks[f.stops[to].prev], g.marks[to].late
	t, was := level+g.steps[r].at(from, to), before.leave(before.level)+before.leg
	added = f.rules[g.rule] * float64(max(t, late)-max(was, late))
	if g.costs != nil && added < limit {
		added += f.worth * f.delay(g, to, t, (limit-added)/f.worth)
	}
	return added
}

// offer lists a position if it is among the cheapest, and among the cheapest on its route.
func (f *finder) offer(s position) {
	if s.cost >= f.limit {
		return
	}
	f.work += 3
	f.blink--
	if f.blink == 0 {
		f.blink = 1 + f.random.IntN(2*blinkOneIn)
		return
	}
	if f.wanted == 1 {
		f.positions, f.limit = append(f.positions[:0], s), s.cost
		return
	}
	at, alike := 0, 0
	for at < len(f.positions) && f.positions[at].cost <= s.cost {
		if f.positions[at].before == s.before && f.positions[at].beforeSecond == s.beforeSecond && f.positions[at].visit == s.visit {
			return
		}
		at++
	}
	f.positions = slices.DeleteFunc(slices.Insert(f.positions, at, s), func(other position) bool {
		alike += oneIf(other.route == s.route)
		return other.route == s.route && alike > f.perRoute
	})
	if len(f.positions) >= f.wanted {
		f.positions = f.positions[:f.wanted]
		f.limit = f.positions[f.wanted-1].cost
	}
}

func (p *plan) take(s position) {
	p.insert(s.visit, s.before)
	if s.second != none {
		p.insert(s.second, s.beforeSecond)
	}
	p.propagate()
}
