package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Equal adds: when the condition holds, a = b. Their variables differ.
func Equal(net *engine.Network, when engine.Lit, a, b flat.View) {
	net.Add(&equal{when, [2]propagator.View{propagator.View(a), propagator.View(b)}})
}

// equal is domain-consistent on small domains and bounds-consistent on others.
// It refutes the condition from bounds, or from an assigned side.
type equal struct {
	when  engine.Lit
	sides [2]propagator.View
}

func (p *equal) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	s.Wake(engine.AnyChange, p.sides[0].Var, p.sides[1].Var)
	s.Condition(p.when)
}

func (p *equal) Propagate(e *engine.Store) bool {
	a, b := p.sides[0], p.sides[1]
	if e.IsTrue(p.when) {
		return equalFollow(e, a, b, e.Because(0)) && equalFollow(e, b, a, e.Because(1))
	}
	return e.IsFalse(p.when) || p.refute(e, a, b) && p.refute(e, b, a)
}

// equalFollow removes from one side what the other lacks.
func equalFollow(e *engine.Store, side, other propagator.View, why engine.Reason) bool {
	lo, hi := other.Min(e), other.Max(e)
	if lo == hi {
		return e.Fix(side.Var, side.Inner(lo), why)
	}
	if !side.SetMin(e, lo, why) || !side.SetMax(e, hi, why) {
		return false
	}
	x := side.Var
	if e.Size(other.Var) == hi-lo+1 || e.Size(x) > equalScanLimit {
		return true
	}
	e.Charge(2 * int(e.Size(x)))
	for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v) {
		if !e.Has(other.Var, other.Inner(side.Outer(v))) && !e.Remove(x, v, why) {
			return false
		}
	}
	return true
}

func (p *equal) refute(e *engine.Store, a, b propagator.View) bool {
	lo := a.Min(e)
	switch {
	case e.IsFalse(p.when):
	case e.Fixed(a.Var) && !e.Has(b.Var, b.Inner(lo)):
		return e.Set(p.when.Not(), e.Citing(a.Lit(engine.OpEQ, lo), b.Lit(engine.OpNE, lo)))
	case lo > b.Max(e) && !e.Fixed(b.Var):
		return e.Set(p.when.Not(), e.Citing(a.Lit(engine.OpGE, lo), b.Lit(engine.OpLE, lo-1)))
	}
	return true
}

func (p *equal) Explain(past *engine.Past, lit engine.Lit, side int32) {
	past.Cite(p.when)
	past.Cite(p.sides[1-side].Lit(p.sides[side].Read(lit)))
}
