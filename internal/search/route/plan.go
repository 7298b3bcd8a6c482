package route

import "slices"

// plan is routes as linked lists, with their cost and what they exceed of each rule. Some
// visits may be left out. Every change goes on a trail, so it is as cheap to undo as to make.
type plan struct {
	*problem
	stops    []stop  // by node
	sizes    []int64 // by route
	loads    []int64 // by route, and then capacity
	profiles []*profile
	totals
	// excess is by rule: what is barred, what the chains find, each capacity and each profile.
	excess []int64

	trail []change
	// gaps has the first and the last node of each stretch that the profiles have yet to see.
	gaps [][2]node
	// versions is by route. It rises with each change, and is not undone.
	versions []int64
	// The routes that have changed since keep, and the visits that have come or gone.
	touched, moved set
	relinked       set // the nodes that have had another successor, until someone clears it
	work           int64
}

// The first two rules.
const (
	barredRule = iota
	chainRule
	capacityRules
)

// stop is a node's place in a plan. A visit that is left out has no route, and follows itself.
type stop struct {
	next, prev node
	route      int64
	edge       int64 // the cost of the arc to next
}

type totals struct {
	arcs    int64
	others  int64 // fees, penalties, costs by route and the profiles' costs
	missing int64 // the visits that are required, but left out
	// The rest are as of the last review: what the chains and then the judge add to the cost,
	// and what the judge finds violated.
	chainCost, judgedCost int64
	violation             float64
}

type change struct {
	at  *int64
	was int64
}

// checkpoint is a state to go back to.
type checkpoint struct {
	totals
	changes int
}

// newPlan returns one with no visit on any route. It takes over the problem's profiles.
func newPlan(of *problem) *plan {
	p := &plan{
		problem: of, stops: make([]stop, of.nodes()), sizes: make([]int64, of.routes), touched: newSet(of.routes), moved: newSet(of.visits), relinked: newSet(of.nodes()),
		loads: make([]int64, of.routes*int64(len(of.capacities))), versions: make([]int64, of.routes),
	}
	for _, q := range of.quantities {
		for _, g := range q.profiles {
			g.rule = capacityRules + len(of.capacities) + len(p.profiles)
			p.profiles = append(p.profiles, g)
		}
	}
	p.excess = make([]int64, capacityRules+len(of.capacities)+len(p.profiles))
	for v := range p.visits {
		p.stops[v] = stop{next: v, route: none}
		p.count(v, 1)
	}
	for r := range p.routes {
		start, end := p.start(r), p.end(r)
		p.stops[start].route, p.stops[end].route = r, r
		for k, c := range p.capacities {
			p.excess[capacityRules+k] += max(-c.most[r], 0)
		}
		for _, g := range p.profiles {
			g.marks[start].level, g.marks[end].late = g.marks[start].open, g.marks[end].close
		}
		p.fill(r, nil)
	}
	p.propagate()
	p.keep()
	return p
}

func (p *plan) set(at *int64, v int64) {
	p.trail = append(p.trail, change{at, *at})
	*at = v
}

func (p *plan) add(at *int64, v int64) { p.set(at, *at+v) }

func (p *plan) checkpoint() checkpoint { return checkpoint{p.totals, len(p.trail)} }

// undo takes the routes that have changed since the checkpoint.
func (p *plan) undo(to checkpoint, routes ...int64) {
	for _, c := range slices.Backward(p.trail[to.changes:]) {
		*c.at = c.was
	}
	p.work += int64(len(p.trail)-to.changes) * changeWork
	p.totals, p.trail, p.gaps = to.totals, p.trail[:to.changes], p.gaps[:0]
	for _, r := range routes {
		p.versions[r]++
	}
}

// keep makes the present state final.
func (p *plan) keep() {
	p.work += int64(len(p.trail)) * changeWork
	p.trail = p.trail[:0]
	p.touched.clear()
	p.moved.clear()
}

func (p *plan) isFeasible() bool {
	return p.missing == 0 && p.violation == 0 && !slices.ContainsFunc(p.excess, func(excess int64) bool { return excess != 0 })
}

// cost is the model's, up to a constant until the judge has seen the plan.
func (p *plan) cost() int64 {
	cost := p.others + p.chainCost + p.judgedCost
	if !p.surrogate {
		cost += p.arcs
	}
	return cost
}

// count adds a visit to those that are left out, or with the sign -1 takes it from them.
func (p *plan) count(v node, sign int64) {
	s := &p.sites[v]
	p.others += sign * s.penalty
	if !s.optional {
		p.missing += sign
	}
}

// price gives the arc from a node a new cost.
func (p *plan) price(from *stop, edge int64) {
	if was, is := from.edge == p.barred, edge == p.barred; was && !is {
		p.add(&p.excess[barredRule], -1)
	} else if is && !was {
		p.add(&p.excess[barredRule], 1)
	}
	p.arcs += p.counted(edge) - p.counted(from.edge)
	p.set(&from.edge, edge)
}

// counted leaves a barred arc out of the cost, since it counts as an excess.
func (p *plan) counted(edge int64) int64 {
	if edge == p.barred {
		return 0
	}
	return edge
}

func (p *plan) join(r int64, from, to node) {
	p.relinked.add(from)
	p.set(&p.stops[from].next, to)
	p.set(&p.stops[to].prev, from)
	p.price(&p.stops[from], p.costs[r].at(from, to))
	for _, g := range p.profiles {
		p.set(&g.marks[from].leg, g.steps[r].at(from, to))
	}
}

// account puts a visit on a route, or with the sign -1 takes it off. It does not link it.
func (p *plan) account(v node, r, sign int64) {
	p.touched.add(r)
	p.moved.add(v)
	p.versions[r]++
	p.count(v, -sign)
	s := &p.sites[v]
	if s.routeCosts != nil {
		p.others += sign * s.routeCosts[r]
	}
	if !s.allows(r) {
		p.add(&p.excess[barredRule], sign)
	}
	if min(p.sizes[r], p.sizes[r]+sign) == 0 {
		p.others += sign * p.fees[r]
	}
	p.add(&p.sizes[r], sign)
	for k := range p.capacities {
		c, load := &p.capacities[k], p.load(r, k)
		was := max(*load, c.most[r])
		p.add(load, sign*c.demands[v])
		if is := max(*load, c.most[r]); is != was {
			p.add(&p.excess[capacityRules+k], is-was)
		}
	}
}

func (p *plan) enter(v node, r int64) {
	p.account(v, r, 1)
	p.set(&p.stops[v].route, r)
	for _, g := range p.profiles {
		if g.within != nil {
			open, close := g.window(v, r)
			p.set(&g.marks[v].open, open)
			p.set(&g.marks[v].close, close)
		}
	}
}

func (p *plan) leave(v node) {
	s := &p.stops[v]
	p.account(v, s.route, -1)
	p.set(&s.route, none)
	p.relinked.add(v)
	p.set(&s.next, v)
	p.price(s, 0)
	for _, g := range p.profiles {
		if m := &g.marks[v]; m.warp != 0 {
			p.add(&p.excess[g.rule], -m.warp)
			p.set(&m.warp, 0)
		}
		if g.costs != nil {
			p.pay(&g.costs[v], 0)
		}
	}
}

// insert puts a visit after a node. Like cut and fill, it leaves the profiles to propagate.
func (p *plan) insert(v, before node) {
	r, after := p.stops[before].route, p.stops[before].next
	p.enter(v, r)
	p.join(r, before, v)
	p.join(r, v, after)
	p.gaps = append(p.gaps, [2]node{before, after})
}

// cut takes so many visits off a route, from the given one on, and returns the node after them.
func (p *plan) cut(first node, count int64) node {
	r, before, n := p.stops[first].route, p.stops[first].prev, first
	for range count {
		next := p.stops[n].next
		p.leave(n)
		n = next
	}
	p.join(r, before, n)
	p.gaps = append(p.gaps, [2]node{before, n})
	return n
}

// clear takes all visits off a route.
func (p *plan) clear(r int64) { p.cut(p.stops[p.start(r)].next, p.sizes[r]) }

// fill puts visits on an empty route.
func (p *plan) fill(r int64, visits []node) {
	before := p.start(r)
	for _, v := range visits {
		p.enter(v, r)
		p.join(r, before, v)
		before = v
	}
	p.join(r, before, p.end(r))
	p.versions[r]++
	p.gaps = append(p.gaps, [2]node{p.start(r), p.end(r)})
}

// propagate brings the profiles up to date. A gap of which a node has left since is part of a later one.
func (p *plan) propagate() {
	for _, g := range p.profiles {
		for _, gap := range p.gaps {
			if r := p.stops[gap[0]].route; r != none && r == p.stops[gap[1]].route {
				p.forward(g, gap[0], gap[1])
				p.backward(g, gap[1], gap[0])
				if g.spans != nil {
					p.openSpan(g, r)
				}
			}
		}
	}
	p.gaps = p.gaps[:0]
}

// appendVisits adds the visits from a node on to the end of its route.
func (p *plan) appendVisits(list []node, from node) []node {
	for ; from < p.visits; from = p.stops[from].next {
		list = append(list, from)
	}
	return list
}

// load returns where that of a route is, for one capacity.
func (p *plan) load(r int64, capacity int) *int64 { return &p.loads[int(r)*len(p.capacities)+capacity] }

func (p *plan) head(r int64) node { return p.stops[p.start(r)].next }

// links returns the successor of each visit and each start, in the given room.
func (p *plan) links(room []node) []node {
	room = room[:0]
	for _, s := range p.stops[:p.end(0)] {
		room = append(room, s.next)
	}
	p.work += p.visits / 4
	return room
}
