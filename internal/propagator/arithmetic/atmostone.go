package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// AtMostOne adds: no two of the literals hold. It keeps the slice.
func AtMostOne(net *engine.Network, lits []engine.Lit) { net.Add(&atMostOne{lits: lits}) }

// atMostOne makes the other literals false when one becomes true, in O(n), and
// does nothing otherwise. The payload of a reason is the index of the true one.
type atMostOne struct {
	lits   []engine.Lit
	chosen engine.Cell // not 0 once the others are false
}

func (p *atMostOne) Subscribe(s *engine.Subscriber) {
	p.chosen = s.Cells(1)
	for i, l := range p.lits {
		s.NotifyWhen(l, i)
	}
}

func (p *atMostOne) Propagate(e *engine.Store) bool { return propagator.NotifyAll(e, p, len(p.lits)) }

func (p *atMostOne) Notify(e *engine.Store, changed int32) bool {
	if e.Get(p.chosen) != 0 || !e.IsTrue(p.lits[changed]) {
		return true
	}
	e.Put(p.chosen, 1)
	e.Charge(len(p.lits))
	why := e.Because(changed)
	for i, l := range p.lits {
		if i != int(changed) && !e.Set(l.Not(), why) {
			return false
		}
	}
	return true
}

func (p *atMostOne) Explain(past *engine.Past, _ engine.Lit, chosen int32) { past.Cite(p.lits[chosen]) }
