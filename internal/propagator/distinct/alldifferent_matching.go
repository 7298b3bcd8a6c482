package distinct

import (
	"math"
	"math/bits"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// AllDifferentMatching adds domain consistency to an AllDifferent without
// exceptions (Régin, AAAI 1994), unless the terms span more than MaxMatchingSpan
// values. A run reads each unassigned domain a few times, a word at a time; runs
// grow rare while they find nothing.
func AllDifferentMatching(net *engine.Network, list []flat.Shifted) {
	addMatching(net, list, propagator.Backoff{})
}

func addMatching(net *engine.Network, list []flat.Shifted, b propagator.Backoff) {
	if len(list) < 3 {
		return
	}
	vars := collect.Map(list, func(s flat.Shifted) engine.Var { return s.Var })
	low, high := valueBounds(net, list)
	switch span := high - low + 1; {
	case span < int64(len(list)):
		net.AddClause(engine.False())
	case span <= MaxMatchingSpan:
		net.Add(&matching{propagator.AllShifted(list), low, int(span), bitset.Words(int(span)), propagator.Unrepeated(net, vars), b})
	}
}

// Matchable reports whether the values of a list lie close enough together for [AllDifferentMatching].
func Matchable(net *engine.Network, list []flat.Shifted) bool {
	low, high := valueBounds(net, list)
	return high-low < MaxMatchingSpan
}

func valueBounds(net *engine.Network, list []flat.Shifted) (low, high int64) {
	low, high = math.MaxInt64, math.MinInt64
	for _, s := range list {
		low, high = min(low, net.Domain(s.Var).Min()+s.Offset), max(high, net.Domain(s.Var).Max()+s.Offset)
	}
	return low, high
}

// matching numbers values from 0, which stands for low.
type matching struct {
	list        []propagator.Shifted
	low         int64
	span, words int
	distinct    bool
	backoff     propagator.Backoff
}

func (c *matching) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Last)
	s.Cost(1)
	if c.distinct {
		s.Idempotent()
	}
	for _, term := range c.list {
		s.Wake(engine.AnyChange, term.Var)
	}
}

func (c *matching) Instance(e *engine.Store) engine.Propagator {
	n := len(c.list)
	sets := func(count int) []uint64 { return make([]uint64, count*c.words) }
	return &matchingState{
		matching: *c, open: make([]int32, 0, n), sizes: make([]int32, n+1),
		mate: make([]int32, n), owner: make([]int32, c.span), stack: make([]int32, 0, n),
		rows: sets(n), reach: sets(n), below: sets(n),
		free: sets(1), unseen: sets(1), stacked: sets(1), tight: sets(1),
		members: make([]matchingPair, 0, 2*n), setOf: make([]int32, c.span),
		log: propagator.NewWitnessLog[matchingPair](e),
	}
}

// matchingState works on the graph in which a term leads to the owners of its values.
type matchingState struct {
	matching
	open, sizes []int32
	mate, owner []int32  // by term and by value; mates are kept between runs
	rows        []uint64 // by term: its values
	reach       []uint64 // by term: the values of its subtree in the search
	below       []uint64 // by term: stacked, when the search came to it
	stack       []int32
	stacked     []uint64 // the mates of the terms in stack
	unseen      []uint64
	free        []uint64 // unmatched values, and then those that can be made so
	tight       []uint64 // the values of Hall sets
	members     []matchingPair
	setOf       []int32 // by tight value: where its Hall set starts in members
	pruned      bool
	log         propagator.WitnessLog[matchingPair]
}

func (p *matchingState) of(sets []uint64, i int32) []uint64 {
	return sets[int(i)*p.words:][:p.words]
}

func (p *matchingState) Propagate(e *engine.Store) bool {
	if p.backoff.Skips(e) {
		return true
	}
	p.pruned, p.members = false, p.members[:0]
	ok := !p.mayHaveHallSet(e) || p.match(e) && (e.Stopped() || p.filter(e))
	p.backoff.Ran(p.pruned || !ok)
	return ok
}

// mayHaveHallSet lists the unassigned terms, and reports whether some k of them,
// but not all, have at most k values each.
func (p *matchingState) mayHaveHallSet(e *engine.Store) bool {
	e.Charge(2 * len(p.list))
	p.open = p.open[:0]
	clear(p.sizes)
	for i, s := range p.list {
		if size := e.Size(s.Var); size > 1 {
			p.open = append(p.open, int32(i))
			p.sizes[min(int(size), len(p.list))]++
		}
	}
	for k, small := 2, 0; k < len(p.open); k++ {
		if small += int(p.sizes[k]); small >= k {
			return true
		}
	}
	return false
}

// match repairs the matching of the last run.
func (p *matchingState) match(e *engine.Store) bool {
	e.Charge(len(p.open) * (16 + 10*p.words))
	for w := range p.free {
		p.free[w] = ^uint64(0)
	}
	unmatched := p.stack[:0]
	for _, i := range p.open {
		row := p.of(p.rows, i)
		propagator.LoadValues(e, row, p.list[i].Var, p.low-p.list[i].Offset)
		if v := int(p.mate[i]); bitset.Has(row, v) && bitset.Has(p.free, v) {
			bitset.Clear(p.free, v)
			p.owner[v] = i
		} else {
			unmatched = append(unmatched, i)
		}
	}
	for _, i := range unmatched {
		if e.Stopped() {
			break
		}
		p.forgetSeen()
		p.members = append(p.members[:0], matchingPair{})
		if !p.augment(e, i) {
			// The terms that were tried have one value too few, so any may stand twice.
			p.members = append(p.members, matchingPair{i, p.members[1].value})
			p.members[0] = matchingHeader(len(p.members) - 1)
			return e.Fail(p.because(e, 0))
		}
	}
	p.members = p.members[:0]
	return true
}

func (p *matchingState) forgetSeen() {
	for w, free := range p.free {
		p.unseen[w] = ^free
	}
}

// augment finds term i a value, moving others as needed. It lists in members the
// terms that could not move.
func (p *matchingState) augment(e *engine.Store, i int32) bool {
	e.Charge(4 + 2*p.words)
	row := p.of(p.rows, i)
	for w, values := range row {
		if values &= p.free[w]; values != 0 {
			v := w<<6 + bits.TrailingZeros64(values)
			bitset.Clear(p.free, v)
			p.mate[i], p.owner[v] = int32(v), i
			return true
		}
	}
	for w, values := range row {
		for values&p.unseen[w] != 0 {
			v := w<<6 + bits.TrailingZeros64(values&p.unseen[w])
			bitset.Clear(p.unseen, v)
			if p.augment(e, p.owner[v]) {
				p.mate[i], p.owner[v] = int32(v), i
				return true
			}
			p.members = append(p.members, matchingPair{p.owner[v], int32(v)})
		}
	}
	return false
}

func (p *matchingState) filter(e *engine.Store) bool {
	p.forgetSeen()
	clear(p.stacked)
	clear(p.tight)
	p.stack = p.stack[:0]
	for _, i := range p.open {
		if bitset.Has(p.unseen, int(p.mate[i])) && !p.visit(e, i) {
			return false
		}
	}
	return true
}

// visit is Tarjan's search with sets for low links: a term heads a component
// when its subtree reaches nothing that was stacked before it.
func (p *matchingState) visit(e *engine.Store, i int32) bool {
	row, reach, below := p.of(p.rows, i), p.of(p.reach, i), p.of(p.below, i)
	for w := range row {
		reach[w], below[w] = row[w], p.stacked[w]
	}
	height := len(p.stack)
	p.stack = append(p.stack, i)
	bitset.Set(p.stacked, int(p.mate[i]))
	bitset.Clear(p.unseen, int(p.mate[i]))
	for w, values := range row {
		for values&p.unseen[w] != 0 {
			child := p.owner[w<<6+bits.TrailingZeros64(values&p.unseen[w])]
			if !p.visit(e, child) {
				return false
			}
			for k, word := range p.of(p.reach, child) {
				reach[k] |= word
			}
		}
	}
	if bitset.Meet(reach, below) {
		return true
	}
	component := p.stack[height:]
	p.stack = p.stack[:height]
	copy(p.stacked, below)
	return p.settle(e, component, bitset.Meet(reach, p.free))
}

// settle takes the values of earlier Hall sets from a component. That leaves it
// a Hall set itself, unless it can reach a free value.
func (p *matchingState) settle(e *engine.Store, component []int32, escapes bool) bool {
	for _, i := range component {
		if e.Stopped() {
			return true
		}
		s := p.list[i]
		for w, values := range p.of(p.rows, i) {
			for lost := values & p.tight[w]; lost != 0; lost &= lost - 1 {
				v := w<<6 + bits.TrailingZeros64(lost)
				p.pruned = true
				e.Charge(4)
				if !e.Remove(s.Var, p.low+int64(v)-s.Offset, p.because(e, p.setOf[v])) {
					return false
				}
			}
		}
	}
	if escapes {
		for _, i := range component {
			bitset.Set(p.free, int(p.mate[i]))
		}
		return true
	}
	start := int32(len(p.members))
	p.members = append(p.members, matchingHeader(len(component)))
	for _, i := range component {
		bitset.Set(p.tight, int(p.mate[i]))
		p.setOf[p.mate[i]] = start
		p.members = append(p.members, matchingPair{i, p.mate[i]})
	}
	return true
}
