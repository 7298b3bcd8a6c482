package engine

import "math"

// fork is an edge with two ends: it wakes a propagator when a bound leaves two other
// terms less room than one of them spans.
type fork struct {
	limit     int64
	threshold int64 // the condition is that when, signed, is at least this
	ends      [2]Var
	when      Var
	prop      int32
	endNeg    [2]bool
	whenNeg   bool
}

// Fork is for a propagator that enforces a link of three terms. It runs at once when the
// condition comes true, or when a term rises so far that it pushes another or refutes
// the condition.
func (s *Subscriber) Fork(link Link) {
	s.WakeWhen(link.When)
	when, threshold := s.net.asThreshold(link.When)
	for i, from := range link.Terms {
		s.Mention(from.Var)
		if s.net.constant(from.Var) {
			continue
		}
		a, b := link.Terms[(i+1)%3], link.Terms[(i+2)%3]
		s.net.hearing[from.Var].audience |= heardByMinEdges << from.op()
		s.net.added.forks[from.op()].add(int32(from.Var), fork{
			limit: link.Limit, threshold: threshold, prop: s.prop,
			ends: [2]Var{a.Var, b.Var}, endNeg: [2]bool{a.Negated, b.Negated}, when: when.Var, whenNeg: when.Negated,
		})
	}
}

// followForks serves the forks from a bound that has risen to least.
func (e *Engine) followForks(forks []fork, least int64) bool {
	e.work += 2 * int64(len(forks))
	doms := e.doms
	for i := range forks {
		f := &forks[i]
		aLo, aHi := doms[f.ends[0]].signedBounds(f.endNeg[0])
		bLo, bHi := doms[f.ends[1]].signedBounds(f.endNeg[1])
		whenLo, whenHi := doms[f.when].signedBounds(f.whenNeg)
		needed, pushing := aLo+bLo, max(aHi+bLo, aLo+bHi)
		if whenLo >= f.threshold {
			needed = pushing
		}
		if whenHi < f.threshold {
			needed = math.MinInt64
		}
		if needed <= f.limit-least {
			continue
		}
		if e.running = f.prop; !e.props[f.prop].Propagate(&e.Store) {
			return false
		}
	}
	return true
}
