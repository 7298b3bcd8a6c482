package route

import (
	"math"
	"math/rand/v2"
	"slices"
)

// region is the part of a plan that moves may change: some routes, and any that are empty.
type region struct {
	active     set
	spares     []int64 // the empty routes that may be opened
	seeds      []node  // the visits at which moves start
	meanSize   float64 // of the active routes
	hasLeftOut bool    // some visit is optional or missing
	all        []int64
	keys       []keyed
}

// choose takes the routes nearest to a visit, until there are a few, with so many visits and with most of the neighbours of those.
func (g *region) choose(p *plan, centre node, size int64) {
	g.active.clear()
	g.spares, g.seeds, g.keys = g.spares[:0], g.seeds[:0], g.keys[:0]
	gap := func(v node) int64 { return p.costs[0].gap(centre, v) * int64(oneIf(v != centre)) }
	for r := range p.routes {
		if p.sizes[r] == 0 {
			g.spares = append(g.spares, r)
			continue
		}
		least, sum := int64(math.MaxInt64), 0.0
		for v := p.head(r); v < p.visits; v = p.stops[v].next {
			least, sum = min(least, gap(v)), sum+float64(gap(v))
		}
		g.keys = append(g.keys, keyed{r, least + int64(sum/float64(p.sizes[r]))})
	}
	sortByKey(g.keys)
	var taken, counted int64
	for i, route := range g.keys {
		if counted >= size && i >= fewestRoutes {
			if g.cohesion(p) >= leastCohesion {
				break
			}
			size = counted * 3 / 2
		}
		g.active.add(route.id)
		taken, counted = taken+p.sizes[route.id], counted+max(p.sizes[route.id], shortRoute)
	}
	g.meanSize = float64(taken) / float64(max(len(g.active.members), 1))
	g.keys, g.hasLeftOut = g.keys[:0], false
	for v, s := range p.stops[:p.visits] {
		if s.route == none || g.active.has[s.route] {
			g.keys = append(g.keys, keyed{node(v), gap(node(v))})
			g.hasLeftOut = g.hasLeftOut || s.route == none || p.sites[v].optional
		}
	}
	// Of long routes, or of many that are left out, only the visits near the centre are seeds.
	if int64(len(g.keys)) > 3*size {
		sortByKey(g.keys)
		g.keys = g.keys[:3*size]
	}
	for _, seed := range g.keys {
		g.seeds = append(g.seeds, seed.id)
	}
	p.work += 3 * p.nodes()
}

// cohesion returns the share of the visits near those of the active routes that are on no other route.
// It is low where time windows make routes cross.
func (g *region) cohesion(p *plan) float64 {
	inside, all := 1, 1
	for _, r := range g.active.members {
		for v := p.head(r); v < p.visits; v = p.stops[v].next {
			for _, other := range p.near[v][:min(len(p.near[v]), nearRoutes)] {
				route := p.stops[other].route
				inside, all = inside+oneIf(route == none || g.active.has[route]), all+1
			}
		}
	}
	p.work += int64(all)
	return float64(inside) / float64(all)
}

// routes returns, in the given room, the routes that have changed, the other active ones, and a few spares.
func (g *region) routes(p *plan, random *rand.Rand, room []int64) []int64 {
	room = append(slices.Grow(room[:0], int(p.routes)+1), p.touched.members...)
	for _, r := range g.active.members {
		room = appendIf(room, r, oneIf(!p.touched.has[r]))
	}
	for i := 0; i < min(len(g.spares), sparesTried); i++ {
		other := i + random.IntN(len(g.spares)-i)
		g.spares[i], g.spares[other] = g.spares[other], g.spares[i]
		if !p.touched.has[g.spares[i]] {
			room = append(room, g.spares[i])
		}
	}
	return room
}

func (g *region) allRoutes() []int64 {
	g.all = append(append(g.all[:0], g.active.members...), g.spares...)
	return g.all
}

// follow notes the routes that a move has opened or emptied.
func (g *region) follow(p *plan) {
	for _, r := range p.touched.members {
		switch isActive := g.active.has[r]; {
		case isActive && p.sizes[r] == 0:
			g.active.remove(r)
			g.spares = append(g.spares, r)
		case !isActive && p.sizes[r] > 0:
			g.active.add(r)
			g.spares = slices.DeleteFunc(g.spares, func(spare int64) bool { return spare == r })
		}
	}
}
