package route

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// reader makes a problem of a sequence.
type reader struct {
	*problem
	q       *structure.Sequence
	stopped func() bool
	room    int64 // for more cells
	steps   map[*constraint.Matrix]*matrix
}

// read returns nil if the sequence has no list or no visit.
func read(q *structure.Sequence, random *rand.Rand, stopped func() bool) *problem {
	r := &reader{problem: &problem{routes: int64(len(q.Lists))}, q: q, stopped: stopped, room: mostCells, steps: map[*constraint.Matrix]*matrix{}}
	for source, n := range q.Nodes {
		if !n.Depot {
			r.sources = append(r.sources, source)
		}
	}
	r.visits = int64(len(r.sources))
	if r.visits == 0 || r.routes == 0 {
		return nil
	}
	r.sources = append(r.sources, collect.Map(q.Lists, func(l structure.List) int { return l.Start })...)
	r.sources = append(r.sources, collect.Map(q.Lists, func(l structure.List) int { return l.End })...)
	r.fees = collect.Map(q.Lists, func(l structure.List) int64 { return l.Fixed })

	guide := r.guide()
	r.surrogate = guide != nil
	classes := make([]func(from, to int) int64, len(q.Classes))
	for c := range classes {
		classes[c] = q.Classes[c].Cost
		if r.surrogate {
			classes[c] = guide.At
		}
	}
	r.renumber(classes[0], random)
	r.readSites()
	r.readCosts(classes)
	for i := range q.Quantities {
		r.readQuantity(&q.Quantities[i])
	}
	r.near = nearVisits(r.visits, r.costs[0], random, stopped)
	return r.problem
}

// arcs returns a function of the sequence's nodes as one of the problem's, with values up to a limit.
func (r *reader) arcs(value func(from, to int) int64, limit int64) func(from, to node) int64 {
	sources := r.sources
	return func(from, to node) int64 { return min(max(value(sources[from], sources[to]), -limit), limit) }
}

// isAdditive reports whether each arc between visits seems to be a number of its tail plus one of its head.
func (r *reader) isAdditive(value func(from, to node) int64) bool {
	start, end := r.start(0), r.end(0)
	return samples(r.visits, func(a, b node) bool { return value(a, b) == value(a, end)+value(start, b) })
}

// guide returns the steps of a quantity if those tell orders apart and the arcs' costs do not, or else nil.
func (r *reader) guide() *constraint.Matrix {
	if len(r.q.Classes) > 1 || !r.isAdditive(r.arcs(r.q.Classes[0].Cost, dearest)) {
		return nil
	}
	for _, by := range r.q.Quantities {
		if steps := by.Steps.Least.On(0); !r.isAdditive(r.arcs(steps.At, dearest)) {
			return steps
		}
	}
	return nil
}

func (r *reader) renumber(cost func(from, to int) int64, random *rand.Rand) {
	visits := collect.Map(r.sources[:r.visits], func(source int) keyed { return keyed{id: int64(source)} })
	split(visits, 4, random, func(a, b int64) int64 { return cost(int(a), int(b)) }, func([]keyed) {})
	for v, visit := range visits {
		r.sources[v] = int(visit.id)
	}
}

func (r *reader) readSites() {
	own := make([]node, len(r.q.Nodes))
	for v, source := range r.sources[:r.visits] {
		n := &r.q.Nodes[source]
		own[source] = node(v)
		r.sites = append(r.sites, site{optional: n.Optional, penalty: n.Penalty, partner: none, routes: n.Lists, routeCosts: n.Costs})
		if r.surrogate { // its arcs cost the same wherever it is
			cost := r.q.Classes[0].Cost
			r.sites[v].penalty -= cost(r.sources[r.start(0)], source) + cost(source, r.sources[r.end(0)])
		}
	}
	for _, pair := range r.q.Pairs {
		if pair.First == pair.Second || r.q.Nodes[pair.First].Depot || r.q.Nodes[pair.Second].Depot {
			continue
		}
		a, b := own[pair.First], own[pair.Second]
		if first, second := &r.sites[a], &r.sites[b]; first.partner == none && second.partner == none {
			first.partner, first.leads, second.partner, second.follows = b, true, a, pair.Ordered
			first.optional = first.optional && second.optional
			second.optional, r.paired = first.optional, true
		}
	}
}

// keepsPairs reports whether every pair of the sequence is one of partners.
func (p *problem) keepsPairs(q *structure.Sequence) bool {
	pairs := 0
	for _, s := range p.sites {
		if s.leads {
			pairs++
		}
	}
	return pairs == len(q.Pairs)
}

func (r *reader) readCosts(classes []func(from, to int) int64) {
	var largest int64
	for _, cost := range classes {
		value := r.arcs(cost, dearest)
		samples(r.visits+r.routes, func(a, b node) bool {
			largest = max(largest, value(a, b), -value(a, b))
			return true
		})
	}
	r.barred = max(barredFactor*(largest+1), math.MaxInt32)
	bars, barred := r.bars(), r.barred
	matrices := collect.Map(classes, func(cost func(from, to int) int64) *matrix {
		value := r.arcs(cost, barred-1)
		m := &matrix{width: r.nodes(), compute: func(from, to node) int64 {
			if bars(from, to) {
				return barred
			}
			return value(from, to)
		}}
		r.store(m)
		return m
	})
	r.costs = collect.Map(r.q.Lists, func(l structure.List) *matrix { return matrices[l.Class] })
}

// bars returns a test for the arcs that may not be taken. It passes those that a quantity's
// windows rule out anyway, since their ends are often near each other.
func (r *reader) bars() func(from, to node) bool {
	q, sources := r.q, r.sources
	restricted := make([]bool, r.nodes())
	for from := range r.visits + r.routes {
		arcs := q.Nodes[sources[from]].Arcs
		lacking := int64(len(q.Nodes)) - arcs.Size()
		if !q.Allows(sources[from], sources[from]) {
			lacking--
		}
		restricted[from] = lacking > 0 || from >= r.visits
	}
	priced := !slices.ContainsFunc(q.Classes, func(c structure.Class) bool { return c.Rows != nil })
	return func(from, to node) bool {
		a, b := sources[from], sources[to]
		if !restricted[from] || q.Allows(a, b) {
			return false
		}
		for i := 0; priced && i < len(q.Quantities); i++ {
			if by := &q.Quantities[i]; !by.Slack && by.Leaving[a].Lo+by.Step(a, b).Lo > by.Arriving[b].Hi {
				return false
			}
		}
		return true
	}
}

// store makes a matrix quick to read, while there is room.
func (r *reader) store(m *matrix) {
	tails := r.visits + r.routes
	if tails*m.width <= r.room && !r.stopped() {
		r.room -= tails * m.width
		m.store(tails)
	}
	m.symmetric = samples(r.visits, func(a, b node) bool { return m.at(a, b) == m.at(b, a) })
	for a := node(0); m.symmetric && m.cells != nil && a < r.visits; a++ { // stored cells are cheap to compare
		for b := range a {
			m.symmetric = m.symmetric && m.at(a, b) == m.at(b, a)
		}
	}
}
