package local

import (
	"math"
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
)

const (
	allValuesLimit = 128 // a wider domain is sampled
	sampledValues  = 24
	relativeSwaps  = 6
	maxReversal    = 50
	tolerance      = 1e-9 // of rounding, in a weighted violation
)

type assignment struct {
	value int64
	leaf  nodeID
}

// move is a change of a few leaves, made for the sake of the first.
type move struct {
	changes []assignment
	delta   float64
	ties    int
}

func (m *move) reset() { m.changes, m.delta, m.ties = m.changes[:0], math.Inf(1), 0 }

func (s *Search) allows(n nodeID, v int64) bool {
	leaf := &s.nodes[n]
	if leaf.kind != kindLeaf || !s.shapes[n].movable {
		return leaf.value == v
	}
	if x := s.confining(leaf.aux); x != engine.NoVar && !s.within.Has(x, v) {
		return false
	}
	d := s.domains[leaf.aux]
	return v >= d.Min() && v <= d.Max() && (len(d) == 1 || d.Contains(v))
}

// try measures a move, and remembers it if it is the best yet for its variable. It
// returns the value that the move would give the requirement in focus.
func (s *Search) try(changes ...assignment) (focus int64, allowed bool) {
	for _, c := range changes {
		s.work += 3
		if !s.allows(c.leaf, c.value) {
			return 0, false
		}
	}
	for _, c := range changes {
		s.assign(c.leaf, c.value)
	}
	s.settle()
	delta, focus := s.delta, s.value(s.focus)
	s.undo()
	s.tried++
	m := &s.trial
	if delta < m.delta-tolerance {
		m.ties = 0
	}
	if delta <= m.delta+tolerance {
		m.ties++
		if m.ties == 1 || s.random.IntN(m.ties) == 0 {
			m.changes, m.delta = append(m.changes[:0], changes...), delta
		}
	}
	return focus, true
}

// tryValue gives a leaf a value. In an allDifferent, whoever has it takes the old one.
func (s *Search) tryValue(leaf nodeID, v int64) (focus int64, allowed bool) {
	old, group := s.value(leaf), s.groups[s.nodes[leaf].aux]
	if v == old || !s.allows(leaf, v) {
		return 0, false
	}
	if group != nil {
		if other := group.holder(&s.graph, v); other != noNode && !group.except.Contains(v) {
			if group.tour && s.tryDetours(group, leaf, other, v) && len(s.violated) == 0 && v != s.self(group, leaf) {
				return 0, false
			}
			focus, allowed = s.try(assignment{v, leaf}, assignment{old, other})
			if repairs := allowed && focus <= s.goal; len(s.chains) > 0 && (repairs || len(s.violated) == 0) {
				s.tryStretches(group, leaf, other, repairs)
			}
			if allowed {
				return focus, true
			}
		}
	}
	return s.try(assignment{v, leaf})
}

// explore makes a leaf a suspect, and tries its moves until the work reaches the deadline. The best is the trial.
func (s *Search) explore(leaf nodeID, deadline int64) {
	s.suspects = append(s.suspects, leaf)
	s.trial.reset()
	lo, hi := s.shapes[leaf].Lo, s.shapes[leaf].Hi
	x := s.nodes[leaf].aux
	hi = min(hi, s.ceiling.over(x))
	if own := s.confining(x); own != engine.NoVar {
		lo, hi = max(lo, s.within.Min(own)), min(hi, s.within.Max(own))
	}
	span := hi - lo + 1
	if span < 1 {
		return
	}
	if span <= allValuesLimit {
		offset := s.random.Int64N(span)
		for i := int64(0); i < span && (s.work < deadline || s.trial.ties == 0); i++ {
			s.tryValue(leaf, lo+(offset+i)%span)
		}
		return
	}
	d, old, degree := s.domains[x], s.value(leaf), s.value(s.focus)
	near := func(v int64) int64 { return nearest(d, min(max(v, lo), hi)) }
	for _, way := range [...]int64{-1, 1} {
		// The slope of one step says how far to jump to repair the requirement.
		if after, allowed := s.tryValue(leaf, old+way); allowed && after < degree && after > s.goal {
			steps := min((degree-s.goal-1)/(degree-after)+1, hi-lo)
			s.tryValue(leaf, near(old+way*steps))
			s.tryValue(leaf, near(old+way*(steps-1)))
		}
	}
	for i := 0; i < sampledValues && (s.work < deadline || s.trial.ties == 0); i++ {
		if i%2 == 0 || s.groups[x] != nil {
			s.tryValue(leaf, near(lo+s.random.Int64N(hi-lo+1)))
		} else {
			reach := int64(2) << s.random.IntN(bits.Len64(uint64(hi-lo))-1)
			s.tryValue(leaf, near(old-reach+s.random.Int64N(2*reach+1)))
		}
	}
}

// tryExchanges swaps a leaf's value with some relatives', which keeps their sums and counts.
func (s *Search) tryExchanges(leaf nodeID) {
	for range relativeSwaps {
		if other := s.relative(leaf); other != noNode && s.value(other) != s.value(leaf) {
			s.try(assignment{s.value(other), leaf}, assignment{s.value(leaf), other})
		}
	}
}

// self returns the value that names a leaf's own node of a circuit.
func (s *Search) self(tour *tally, leaf nodeID) int64 {
	return tour.base + int64(s.slots[s.nodes[leaf].aux])
}

// tryDetours makes v the successor of a leaf and keeps a circuit whole: it moves a
// short stretch from v on after the leaf, or reverses the stretch that ends at v.
// So far v follows before.
func (s *Search) tryDetours(tour *tally, leaf, before nodeID, v int64) (some bool) {
	successor := func(v int64) nodeID {
		if i := uint64(v - tour.base); i < uint64(len(tour.operands)) {
			return tour.operands[i]
		}
		return noNode
	}
	old := s.value(leaf)
	for last, length := successor(v), 0; last != noNode && last != leaf && length < 3; length++ {
		after := s.value(last)
		if last == before {
			_, allowed := s.try(assignment{v, leaf}, assignment{old, last})
			return some || allowed
		}
		_, allowed := s.try(assignment{v, leaf}, assignment{after, before}, assignment{old, last})
		some, last = some || allowed, successor(after)
	}
	target := successor(v)
	if target == noNode || target == leaf {
		return some
	}
	s.changes = append(s.changes[:0], assignment{v, leaf})
	for at, to := old, s.value(target); len(s.changes) <= min(len(tour.operands), maxReversal); {
		link := successor(at)
		if link == noNode || link == leaf {
			break
		}
		s.changes = append(s.changes, assignment{to, link})
		if at == v {
			_, allowed := s.try(s.changes...)
			return some || allowed
		}
		at, to = s.value(link), at
	}
	s.work += 2 * int64(len(s.changes))
	return some
}
