package route

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// readQuantity adds a quantity, and the cheapest forms of it that a plan can keep up to date.
func (r *reader) readQuantity(by *structure.Quantity) {
	q := &quantity{Quantity: by, least: r.stepsOf(by.Steps.Least, !by.Slack)}
	if len(by.Steps.Most) > 0 {
		q.most = r.stepsOf(by.Steps.Most, !by.Slack)
	}
	r.quantities = append(r.quantities, q)
	if by.Slack {
		return
	}
	g := r.profileOf(q)
	waits := !r.neverWaits(g)
	spanned := slices.ContainsFunc(by.Spans, func(s structure.Span) bool { return s.Most < vast || !s.Cost.IsFlat() })
	mirrored := q.most != nil && (waits || !r.isExact(q))
	paused := slices.ContainsFunc(by.Breaks, func(breaks []structure.Break) bool { return len(breaks) > 0 })
	early := r.mayDelay(q)
	q.delays = spanned || early
	// A profile of the ceilings or of the span knows nothing of the other's costs and holes.
	q.needsChain = early || paused || (mirrored || spanned) && (g.costs != nil || g.holes != nil) || spanned && (mirrored || g.restarts)
	if c, isCapacity := r.capacityOf(g); isCapacity && !waits && !mirrored && !q.needsChain && !spanned {
		r.capacities = append(r.capacities, c)
		return
	}
	q.profiles = append(q.profiles, g)
	if mirrored {
		q.profiles = append(q.profiles, r.mirrorOf(q))
	}
	if spanned && !g.restarts {
		q.profiles = append(q.profiles, r.spanOf(q, g))
	}
}

func (r *reader) stepsOf(all constraint.Matrices, stored bool) []*matrix {
	steps := make([]*matrix, r.routes)
	for route := range steps {
		source := all.On(route)
		if r.steps[source] == nil {
			m := &matrix{width: r.nodes(), compute: r.arcs(source.At, vast)}
			if stored && !r.isAdditive(m.compute) {
				r.store(m)
			}
			r.steps[source] = m
		}
		steps[route] = r.steps[source]
	}
	return steps
}

func (r *reader) isExact(q *quantity) bool { return slices.Equal(q.least, q.most) }

// levels returns those at which a route arrives at a node and leaves it. They differ only where the quantity starts afresh.
func (p *problem) levels(q *quantity, n node) (arriving, leaving *structure.Level) {
	arriving, leaving = &q.Arriving[p.sources[n]], &q.Leaving[p.sources[n]]
	switch {
	case n >= p.end(0):
		return arriving, arriving
	case n >= p.visits || arriving.Var == leaving.Var && arriving.Interval == leaving.Interval:
		return leaving, leaving
	}
	return arriving, leaving
}

func bounded(i ir.Interval) ir.Interval {
	return i.Meet(ir.Around0(vast))
}

// profileOf returns the quantity without the ceilings of its steps, and with the costs that rise with its levels.
func (r *reader) profileOf(q *quantity) *profile {
	g := newProfile(r.problem, q.least, q.Within)
	for n := range r.nodes() {
		arriving, leaving := r.levels(q, n)
		g.setWindow(n, bounded(arriving.Interval))
		if len(arriving.Windows) > 1 {
			g.setHoles(n, arriving.Windows)
		}
		if !arriving.Cost.IsFlat() && (n < r.visits || n >= r.end(0)) {
			g.setCost(n, arriving.Cost)
		}
		if leaving != arriving {
			g.setRestart(n, max(leaving.Lo, -vast))
			if r.sites[n].optional && r.sites[n].partner == none && !slices.Contains(r.reloads, n) {
				r.reloads = append(r.reloads, n)
			}
		}
	}
	g.rises = !g.restarts && samples(r.visits, func(a, b node) bool { return q.least[0].at(a, b) >= 0 })
	return g
}

// mirrorOf returns the negated quantity with only the ceilings of its steps. Without holes, levels
// that fit exist just if they do for both this and the profile of the floors.
func (r *reader) mirrorOf(q *quantity) *profile {
	negate := func(i ir.Interval) ir.Interval { return bounded(i.Negated()) }
	steps := collect.Map(q.most, func(m *matrix) *matrix {
		return &matrix{compute: func(from, to node) int64 { return -m.at(from, to) }}
	})
	g := newProfile(r.problem, steps, collect.Map(q.Within, negate))
	for n := range r.nodes() {
		arriving, leaving := r.levels(q, n)
		g.setWindow(n, negate(arriving.Interval))
		if leaving != arriving {
			g.setRestart(n, negate(leaving.Interval).Lo)
		}
	}
	return g
}

// spanOf returns the profile of the span of another.
func (r *reader) spanOf(q *quantity, of *profile) *profile {
	g := newProfile(r.problem, q.least, nil)
	g.rises, g.spans = of.rises, of
	for v := range r.visits {
		g.setWindow(v, ir.Around0(vast))
	}
	for route, span := range q.Spans {
		g.setWindow(r.end(int64(route)), bounded(ir.Interval{Lo: -vast, Hi: span.Most}))
		if !span.Cost.IsFlat() {
			g.setCost(r.end(int64(route)), span.Cost)
		}
	}
	return g
}

// mayDelay reports whether the least levels may miss a cost, or not be the cheapest.
func (r *reader) mayDelay(q *quantity) bool {
	if slices.ContainsFunc(q.Spans, func(s structure.Span) bool { return slopeAfter(s.Cost, 0) < 0 }) {
		return true
	}
	for n := range r.nodes() {
		arriving, leaving := r.levels(q, n)
		unseen := leaving != arriving || n >= r.visits && n < r.end(0)
		if slopeAfter(arriving.Cost, arriving.Lo) < 0 || unseen && !leaving.Cost.IsFlat() {
			return true
		}
	}
	return false
}

// neverWaits reports whether each level that the steps lead to is within or above its window.
func (r *reader) neverWaits(g *profile) bool {
	if g.holes != nil || !r.neverFalls(g) {
		return false
	}
	floor := int64(vast)
	for n, m := range g.marks[:r.end(0)] {
		if m.fresh {
			floor = min(floor, m.restart)
		} else if node(n) >= r.visits {
			floor = min(floor, m.open)
		}
	}
	additive := g.rises && r.isUniform(g) && r.isAdditive(g.steps[0].at)
	for v, m := range g.marks[:r.visits] {
		if m.open > floor && (!additive || m.open > floor+g.steps[0].at(r.start(0), node(v))) {
			return false
		}
	}
	for route := range r.routes {
		from := g.marks[r.start(route)].open
		if g.restarts {
			from = floor
		}
		if g.marks[r.end(route)].open > from || g.within != nil && g.within[route].Lo > from {
			return false
		}
	}
	return true
}

func (r *reader) isUniform(g *profile) bool {
	return !slices.ContainsFunc(g.steps, func(m *matrix) bool { return m != g.steps[0] })
}

// neverFalls reports whether no level is below the one at which its route started, or started afresh.
// A step may be negative if it delivers no more than its partner picked up.
func (r *reader) neverFalls(g *profile) bool {
	rises := func(m *matrix) bool {
		return samples(r.visits+r.routes, func(a, b node) bool {
			if b >= r.visits {
				b += r.routes
			}
			return m.at(a, b) >= 0
		})
	}
	if !slices.ContainsFunc(slices.Compact(slices.Clone(g.steps)), func(m *matrix) bool { return !rises(m) }) {
		return true
	}
	m := g.steps[0]
	if g.restarts || !r.isUniform(g) || !r.isAdditive(m.at) {
		return false
	}
	for v, s := range r.sites {
		on, off := m.at(r.start(0), node(v)), m.at(node(v), r.end(0))
		if min(on, off) < 0 && (!s.follows || min(on, 0)+min(off, 0)+r.demand(m, s.partner) < 0) {
			return false
		}
	}
	return true
}

func (r *reader) demand(m *matrix, v node) int64 { return m.at(r.start(0), v) + m.at(v, r.end(0)) }

// capacityOf returns a profile that never waits as a sum of demands, if it is one.
func (r *reader) capacityOf(g *profile) (c capacity, is bool) {
	m := g.steps[0]
	if !g.rises || g.costs != nil || !r.isUniform(g) || !r.isAdditive(m.at) {
		return c, false
	}
	// What the last visit of a route lets its end be must not depend on which that is.
	last, tails := ir.Nothing(), ir.Nothing()
	for v := range r.visits {
		tail, other := m.at(v, r.end(0)), v%r.routes
		if tail < 0 || m.at(r.start(0), v) < 0 || m.at(v, r.end(other)) != tail || m.at(r.start(other), v) != m.at(r.start(0), v) {
			return c, false
		}
		c.demands = append(c.demands, r.demand(m, v))
		last, tails = last.Join(ir.Point(g.marks[v].close+tail)), tails.Join(ir.Point(tail))
	}
	for route := range r.routes {
		least, most := min(last.Lo, g.marks[r.end(route)].close), min(last.Hi, g.marks[r.end(route)].close)
		if g.within != nil {
			least, most = min(least, g.within[route].Hi+tails.Lo), min(most, g.within[route].Hi+tails.Hi)
		}
		if least != most {
			return c, false
		}
		c.most = append(c.most, most-g.marks[r.start(route)].open)
	}
	return c, true
}
