package route

import (
	"math"

	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// explore solves a chain whose cost is not convex, for its holes or its breaks. It raises one
// floor at a time, and keeps those that pay.
func (c *chain) explore(q *quantity, pauses []structure.Break) (cost, excess int64) {
	c.given = append(c.given[:0], c.links...)
	solve := func() (cost, excess int64) {
		c.links = append(c.links[:0], c.given...)
		return c.solve(q, pauses)
	}
	// try leaves the chain solved with the better of two floors.
	try := func(i int, floor int64) bool {
		was := c.given[i].lo
		if floor == was || floor > c.given[i].hi {
			return false
		}
		c.given[i].lo = floor
		otherCost, otherExcess := solve()
		if otherExcess < excess || otherExcess == excess && otherCost < cost {
			cost, excess = otherCost, otherExcess
			return true
		}
		c.given[i].lo = was
		solve()
		return false
	}
	cost, excess = c.solve(q, nil)
	if len(pauses) > 0 {
		// Breaks are placed for one start: the best without them, the earliest, or the earliest after one of them.
		bound, first, start := cost, c.given[0].lo, int64(-vast)
		c.given[0].lo = c.links[0].level
		cost, excess = solve()
		for k := 0; k <= len(pauses) && (cost > bound || excess > 0); k++ {
			try(0, max(first, start))
			if k < len(pauses) {
				start = earliest(pauses[k].Windows, start) + pauses[k].Length
			}
		}
	}
	for i := len(c.links) - 1; c.holed && i >= 0; i-- {
		l := &c.links[i]
		if len(l.Windows) < 2 || l.room() > 0 {
			continue
		}
		gained := try(i, earliest(l.Windows, l.level+1))
		if gained {
			i = len(c.links)
		}
	}
	return cost, excess
}

func (l *link) room() int64 {
	if len(l.Windows) > 1 {
		return min(l.hi, closing(l.Windows, l.level)) - l.level
	}
	return l.hi - l.level
}

// choose marks the least set of links whose rise lowers the cost most steeply, and reports whether
// there is one. The cost is convex and the rules bound differences, so such rises lead from the least
// levels to the cheapest (Murota's steepest descent for L-natural convex functions).
func (c *chain) choose() bool {
	const tieBreak = 1e-6
	inf := math.Inf(1)
	slopes := [2][2]float64{{0, inf}, {inf, 0}} // by whether the first link rises, and the present one
	for i := range c.links {
		l := &c.links[i]
		own := inf
		if l.room() > 0 {
			own = float64(slopeAfter(l.Cost, l.level)) + tieBreak
		}
		for first := range slopes {
			stays, rises := slopes[first][0], slopes[first][1]
			if i > 0 {
				before, from := &c.links[i-1], &l.raisedBefore[first]
				from[0] = rises < stays && l.level-before.level > before.least
				from[1] = rises < stays || l.level-before.level >= before.most
				stays, rises = slopes[first][oneIf(from[0])], slopes[first][oneIf(from[1])]
			}
			slopes[first] = [2]float64{stays, rises + own}
		}
	}
	c.work += 8 * int64(len(c.links))
	slopes[1][0] -= float64(slopeAfter(c.span.Cost, c.spanned()-1))
	slopes[0][1] += float64(slopeAfter(c.span.Cost, c.spanned()))
	if c.spanned() >= c.span.Most {
		slopes[0][1] = inf
	}
	first, last := 0, 0
	for k := range 4 {
		if slopes[k/2][k%2] < slopes[first][last] {
			first, last = k/2, k%2
		}
	}
	for i, raised := len(c.links)-1, last == 1; i >= 0; i-- {
		c.links[i].raised, raised = raised, c.links[i].raisedBefore[first][oneIf(raised)]
	}
	return slopes[first][last] < 0
}

// ascend raises the marked links until a rule binds or a slope changes.
func (c *chain) ascend() {
	rise := int64(vast)
	switch first, last := c.links[0].raised, c.links[len(c.links)-1].raised; {
	case first && !last:
		rise = roomBefore(c.span.Cost, c.spanned())
	case last && !first:
		rise = min(roomAfter(c.span.Cost, c.spanned()), c.span.Most-c.spanned())
	}
	for i := range c.links {
		l := &c.links[i]
		if l.raised {
			rise = min(rise, l.room(), roomAfter(l.Cost, l.level))
		}
		if i == 0 {
			continue
		}
		switch before := &c.links[i-1]; {
		case before.raised && !l.raised:
			rise = min(rise, l.level-before.level-before.least)
		case l.raised && !before.raised:
			rise = min(rise, before.most-(l.level-before.level))
		}
	}
	for i := range c.links {
		if c.links[i].raised {
			c.links[i].level += rise
		}
	}
	c.work += 4 * int64(len(c.links))
}
