package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// difference enforces "when implies before <= after" on bounds, in O(1).
type difference struct {
	when          engine.Lit
	before, after propagator.View
}

const (
	differencePushedAfter = iota
	differencePushedBefore
	differenceImpossible
)

func (p *difference) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	gap := p.before.Offset - p.after.Offset
	s.Edge(p.when, p.before.Signed(), gap, p.after.Signed())
	s.Edge(p.when, p.after.Neg().Signed(), gap, p.before.Neg().Signed())
	s.WakeWhen(p.when)
}

func (p *difference) Propagate(e *engine.Store) bool {
	lo, hi := p.before.Min(e), p.after.Max(e)
	if e.IsTrue(p.when) {
		return p.after.SetMin(e, lo, e.Because(differencePushedAfter)) &&
			p.before.SetMax(e, hi, e.Because(differencePushedBefore))
	}
	return lo <= hi || e.Set(p.when.Not(), e.Because(differenceImpossible))
}

func (p *difference) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	switch payload {
	case differencePushedAfter:
		past.Cite(p.when)
		past.Cite(p.before.Lit(p.after.Read(lit)))
	case differencePushedBefore:
		past.Cite(p.when)
		past.Cite(p.after.Lit(p.before.Read(lit)))
	default:
		hi := -p.after.Neg().PastMin(past)
		past.Cite(p.after.Lit(engine.OpLE, hi))
		past.Cite(p.before.Lit(engine.OpGE, hi+1))
	}
}
