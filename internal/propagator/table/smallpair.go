package table

import "github.com/regatta-solver/regatta/internal/engine"

// SmallPair keeps a relation between two distinct narrow variables arc consistent
// once few pairs of values are left. It strengthens the decomposition of a relation
// too large for a table. Workers call holds at the same time.
func SmallPair(net *engine.Network, x, y engine.Var, holds func(values []int64) bool) {
	net.Add(&smallPair{vars: [2]engine.Var{x, y}, holds: holds})
}

type smallPair struct {
	vars   [2]engine.Var
	holds  func(values []int64) bool
	values [2]int64
}

func (p *smallPair) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Wake(engine.AnyChange, p.vars[:]...)
}

func (p *smallPair) Instance(*engine.Store) engine.Propagator {
	own := *p
	return &own
}

func (p *smallPair) Propagate(e *engine.Store) bool {
	return e.Size(p.vars[0])*e.Size(p.vars[1]) > smallPairLimit || p.revise(e, 0) && p.revise(e, 1)
}

func (p *smallPair) revise(e *engine.Store, side int) bool {
	x := p.vars[side]
	for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v) {
		if p.values[side] = v; !p.supported(e, 1-side) && !e.Remove(x, v, e.Because(int32(1-side))) {
			return false
		}
	}
	return true
}

func (p *smallPair) supported(e *engine.Store, other int) bool {
	const evaluationCost = 20
	y := p.vars[other]
	for w := e.Min(y); w <= e.Max(y); w = e.Next(y, w) {
		e.Charge(evaluationCost)
		if p.values[other] = w; p.holds(p.values[:]) {
			return true
		}
	}
	return false
}

func (p *smallPair) Explain(past *engine.Past, _ engine.Lit, other int32) {
	past.CiteDomain(p.vars[other])
}
