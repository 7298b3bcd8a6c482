package route

import (
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// chain is the levels of one quantity on one route. It finds the cheapest that obey every rule,
// except that it tries only some of the windows and of the places for breaks if a later level may be cheaper.
type chain struct {
	links, given []link
	span         structure.Span
	holed        bool
	breaks       breaks
	work         int64
}

// link is a level. A node at which the quantity starts afresh has two.
type link struct {
	*structure.Level
	lo, hi, level int64
	least, most   int64 // the step to the next link
	stay          int64 // how much of that step no break may interrupt
	// raised is whether the link rises in an ascent, and raisedBefore whether the one before it
	// does, by whether the first link and this one do.
	raised       bool
	raisedBefore [2][2]bool
}

// settle finds the levels of a route, and returns their cost and by how much they break the rules.
func (c *chain) settle(p *plan, q *quantity, r int64) (cost, excess int64) {
	c.read(p, q, r)
	var pauses []structure.Break
	if q.Breaks != nil {
		pauses = q.Breaks[r]
	}
	if !q.delays || len(pauses) == 0 && !c.holed {
		return c.solve(q, pauses)
	}
	return c.explore(q, pauses)
}

func (c *chain) solve(q *quantity, pauses []structure.Break) (cost, excess int64) {
	c.breaks.list = pauses
	excess = c.breaks.place(c)
	excess += c.lower()
	if q.delays && excess == 0 {
		for ascents := 4*len(c.links) + 8; ascents > 0 && c.choose(); ascents-- {
			c.ascend()
		}
	}
	c.breaks.follow(c)
	for i := 0; q.needsChain && i < len(c.links); i++ {
		cost += c.links[i].Cost.At(c.links[i].level)
	}
	return cost + c.span.Cost.At(c.spanned()), excess
}

func (c *chain) spanned() int64 { return c.links[len(c.links)-1].level - c.links[0].level }

func (c *chain) read(p *plan, q *quantity, r int64) {
	c.links, c.span, c.holed = c.links[:0], structure.Span{Most: vast}, false
	if q.Spans != nil {
		c.span = q.Spans[r]
	}
	for n := p.start(r); ; n = p.stops[n].next {
		within := ir.Around0(vast)
		if n < p.visits && q.Within != nil {
			within = bounded(q.Within[r])
		}
		arriving, leaving := p.levels(q, n)
		l := c.add(arriving, within)
		if leaving != arriving {
			l = c.add(leaving, within)
		}
		if n == p.end(r) {
			break
		}
		next := p.stops[n].next
		l.least = q.least[r].at(n, next)
		if q.most != nil {
			l.most = q.most[r].at(n, next)
		}
		if q.Stay != nil {
			l.stay = q.Stay[p.sources[n]]
		}
	}
	c.work += 10 * int64(len(c.links))
}

func (c *chain) add(level *structure.Level, within ir.Interval) *link {
	lo, hi := max(level.Lo, within.Lo), min(level.Hi, within.Hi)
	c.links = append(c.links, link{Level: level, lo: lo, hi: hi, level: -vast, least: -2 * vast, most: 2 * vast})
	c.holed = c.holed || len(level.Windows) > 1
	return &c.links[len(c.links)-1]
}

// reach returns the least level of the link from t on, or its greatest and how far t is past that.
func (l *link) reach(t int64) (level, excess int64) {
	t = max(t, l.lo)
	if len(l.Windows) > 1 {
		t = earliest(l.Windows, t)
	}
	return min(t, l.hi), min(max(t-l.hi, 0), dearest)
}

// lower sets the least levels that obey the rules, and returns by how much they still break them.
func (c *chain) lower() (excess int64) {
	rounds := 3
	if c.holed {
		rounds += 4 * len(c.links)
	}
	for {
		t := int64(-vast)
		for i := range c.links {
			l := &c.links[i]
			level, over := l.reach(max(t, l.level))
			l.level, excess, t = level, excess+over, level+l.least
		}
		c.work += 3 * int64(len(c.links))
		if excess > 0 {
			return excess
		}
		raised := c.pull()
		rounds--
		if raised == 0 || rounds == 0 {
			return raised
		}
	}
}

// pull raises the levels that are too far below later ones, and returns the sum of the rises.
func (c *chain) pull() (raised int64) {
	for i := len(c.links) - 2; i >= 0; i-- {
		l := &c.links[i]
		floor := c.links[i+1].level - l.most
		if i == 0 {
			floor = max(floor, c.links[len(c.links)-1].level-c.span.Most)
		}
		if floor > l.level {
			l.level, raised = floor, raised+min(floor-l.level, dearest)
		}
	}
	return raised
}
