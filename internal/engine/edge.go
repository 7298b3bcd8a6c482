package engine

import "math"

// edge wakes a propagator when a bound, plus gap, passes one of another variable.
type edge struct {
	gap            int64
	threshold      int64 // the condition is that when, signed, is at least this
	to, when       Var
	prop           int32
	toNeg, whenNeg bool
}

// Edge is for a propagator that enforces "when implies from + gap <= to". It runs
// at once when the least value of from rises, but only if that pushes to or
// refutes the condition. In a schedule few rises do either.
func (s *Subscriber) Edge(when Lit, from Signed, gap int64, to Signed) {
	s.Mention(when.Var, from.Var, to.Var)
	if s.net.constant(from.Var) {
		return
	}
	condition, threshold := s.net.asThreshold(when)
	link := edge{
		gap: gap, to: to.Var, toNeg: to.Negated, prop: s.prop,
		when: condition.Var, whenNeg: condition.Negated, threshold: threshold,
	}
	side := from.op()
	s.net.hearing[from.Var].audience |= heardByMinEdges << side
	s.net.added.edges[side].add(int32(from.Var), link)
}

// asThreshold restates a condition as s >= threshold. One that is no bound is taken to
// be true, which at worst wakes a propagator in vain.
func (n *Network) asThreshold(when Lit) (s Signed, threshold int64) {
	switch when = n.asBound(when); when.Op {
	case OpGE:
		return Signed{when.Var, false}, when.Value
	case OpLE:
		return Signed{when.Var, true}, -when.Value
	}
	return Signed{Var: Zero}, 0
}

// signedBounds returns the bounds of the variable, or of its negation, without a branch.
func (d *domain) signedBounds(negated bool) (lo, hi int64) {
	lo, hi = d.lo, d.hi
	if negLo, negHi := -hi, -lo; negated {
		lo, hi = negLo, negHi
	}
	return lo, hi
}

// followEdges serves the edges from a bound that has risen to least.
func (e *Engine) followEdges(edges []edge, least int64) bool {
	e.work += int64(len(edges))
	doms := e.doms
	for i := range edges {
		link := &edges[i]
		toLo, harmless := doms[link.to].signedBounds(link.toNeg)
		whenLo, whenHi := doms[link.when].signedBounds(link.whenNeg)
		if whenLo >= link.threshold {
			harmless = toLo
		}
		if whenHi < link.threshold {
			harmless = math.MaxInt64
		}
		if least+link.gap <= harmless {
			continue
		}
		e.work += 4
		e.running = link.prop
		if !e.props[link.prop].Propagate(&e.Store) {
			return false
		}
	}
	return true
}
