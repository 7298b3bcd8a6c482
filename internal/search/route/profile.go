package route

import (
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// profile is a level that rises by at least a step on each arc, waits for a window to open, and is
// as low as it can be. One that comes too late is set back to the window's close, and the amount is
// its warp. What an insertion adds to that takes constant time (Nagata, Bräysy and Dullaert, 2010).
type profile struct {
	steps  []*matrix // by route
	marks  []mark    // by node
	within []ir.Interval
	bounds []ir.Interval // by node: its window on any route
	holes  []ir.Domain   // by node, or nil
	costs  []risingCost  // by node, or nil
	// rises says that levels never fall along a route, and that no insertion lessens its warp.
	rises, restarts bool
	spans           *profile // if this one is the span of another
	rule            int      // its place among a plan's excesses
	swept           []int64  // by route: the version for which the costs have their slopes
}

// mark is a profile at one node.
type mark struct {
	open, close int64
	level, warp int64
	late        int64 // the greatest level on arrival that adds no warp further on
	leg         int64 // the step to the next node
	restart     int64 // the level on leaving, if it is fresh
	fresh       bool
}

// risingCost is the least that a level costs, if it may be raised.
type risingCost struct {
	structure.Convex
	from int64 // the cheapest level
	paid int64
	// To raise the level by up to room costs slope for each unit, here and further on.
	slope, room int64
}

func (c *risingCost) at(level int64) int64 { return c.At(max(level, c.from)) }

func newProfile(p *problem, steps []*matrix, within []ir.Interval) *profile {
	if len(within) == 0 {
		within = nil
	}
	return &profile{steps: steps, within: within, marks: make([]mark, p.nodes()), bounds: make([]ir.Interval, p.nodes()), swept: make([]int64, p.routes)}
}

func (g *profile) setWindow(n node, window ir.Interval) {
	g.bounds[n], g.marks[n].open, g.marks[n].close = window, window.Lo, window.Hi
}

func (g *profile) setHoles(n node, windows ir.Domain) {
	if g.holes == nil {
		g.holes = make([]ir.Domain, len(g.marks))
	}
	g.holes[n] = windows
}

func (g *profile) setCost(n node, f structure.Convex) {
	if g.costs == nil {
		g.costs = make([]risingCost, len(g.marks))
	}
	g.costs[n] = risingCost{Convex: f, from: cheapest(f, g.bounds[n])}
}

func (g *profile) setRestart(n node, level int64) {
	g.marks[n].fresh, g.marks[n].restart, g.restarts = true, level, true
}

// leave returns the level on leaving a node, given that on arrival.
func (m *mark) leave(level int64) int64 {
	if m.fresh {
		return m.restart
	}
	return level
}

// window returns that of a visit on a route.
func (g *profile) window(v node, r int64) (open, close int64) {
	if g.within == nil {
		return g.marks[v].open, g.marks[v].close
	}
	return max(g.bounds[v].Lo, g.within[r].Lo), min(g.bounds[v].Hi, g.within[r].Hi)
}

// arrive returns the level and the warp of one who comes to a node at t.
func (g *profile) arrive(n node, open, close, t int64) (level, warp int64) {
	t = max(t, open)
	if g.holes != nil {
		t = earliest(g.holes[n], t)
	}
	return min(t, close), min(max(t-close, 0), dearest)
}

// forward updates the levels after one node: up to another, and on while they change.
func (p *plan) forward(g *profile, from, to node) {
	before, forced, end := &g.marks[from], true, p.end(0)
	for n := from; n < end; {
		n = p.stops[n].next
		m := &g.marks[n]
		level, warp := g.arrive(n, m.open, m.close, before.leave(before.level)+before.leg)
		if warp != m.warp {
			p.add(&p.excess[g.rule], warp-m.warp)
			p.set(&m.warp, warp)
		}
		if level == m.level && !forced {
			return
		}
		p.set(&m.level, level)
		if g.costs != nil {
			p.pay(&g.costs[n], g.costs[n].at(level))
		}
		before, forced = m, forced && n != to
	}
}

func (p *plan) pay(c *risingCost, amount int64) {
	if amount != c.paid {
		p.others += amount - c.paid
		p.set(&c.paid, amount)
	}
}

// backward updates how late a route may come before one node: down to another, and on while that changes.
func (p *plan) backward(g *profile, from, to node) {
	late, forced := g.marks[from].late, true
	for n := p.stops[from].prev; n < p.visits; n = p.stops[n].prev {
		m := &g.marks[n]
		late = min(max(late-m.leg, m.open), m.close)
		if m.fresh {
			late = m.close
		}
		if g.holes != nil {
			late = latest(g.holes[n], late)
		}
		if late == m.late && !forced {
			return
		}
		p.set(&m.late, late)
		forced = forced && n != to
	}
}

// sweep gives the costs of a route their slopes.
func (p *plan) sweep(g *profile, r int64) {
	g.swept[r] = p.versions[r]
	slope, room, after := int64(0), int64(vast), int64(-vast)
	for n := p.end(r); n != p.start(r); n = p.stops[n].prev {
		m, c := &g.marks[n], &g.costs[n]
		switch wait := after - m.level - m.leg; {
		case m.fresh:
			slope, room = 0, vast
		case wait > 0 && slope > 0:
			slope, room = 0, wait
		case wait > 0:
			room = min(room+wait, vast)
		}
		if m.level < c.from {
			room = min(room, c.from-m.level)
		} else {
			slope, room = slope+slopeAfter(c.Convex, m.level), min(room, roomAfter(c.Convex, m.level))
		}
		c.slope, c.room, after = slope, room, m.level
		p.work += 3
	}
}

// delay returns what it adds to the costs from a node on, to come there at t. It may stop short at a limit.
func (p *plan) delay(g *profile, n node, t int64, limit float64) (cost float64) {
	if r := p.stops[n].route; g.swept[r] != p.versions[r] {
		p.sweep(g, r)
	}
	for {
		m, c := &g.marks[n], &g.costs[n]
		level, _ := g.arrive(n, m.open, m.close, t)
		linear := cost + float64(c.slope)*float64(level-m.level)
		if level >= m.level && level-m.level <= c.room || linear >= limit {
			return linear
		}
		cost += float64(c.at(level) - c.paid)
		if n >= p.visits {
			return cost
		}
		n, t = p.stops[n].next, m.leave(level)+m.leg
		p.work += 4
	}
}
