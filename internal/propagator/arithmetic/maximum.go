package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Maximum adds: result is the greatest of list, which is not empty. Negating
// everything gives the minimum.
func Maximum(net *engine.Network, result flat.View, list []flat.View) {
	net.Add(&maximum{propagator.View(result), propagator.Views(list)})
}

// maximum enforces bounds consistency in O(n). The payload of a reason is an
// index in the list, times four, plus the rule.
type maximum struct {
	result propagator.View
	list   []propagator.View
}

const (
	maximumRaisedResult = iota
	maximumLoweredEntry
	maximumLoweredResult
)

func (p *maximum) Subscribe(s *engine.Subscriber) {
	s.Wake(engine.BoundsMoved, p.result.Var)
	for _, x := range p.list {
		s.Wake(engine.BoundsMoved, x.Var)
	}
}

func (p *maximum) Propagate(e *engine.Store) bool {
	lo, hi := p.result.Min(e), p.result.Max(e)
	highestMin, highestMax := p.list[0].Min(e), lo-1
	leader, supports, support := 0, 0, 0
	for i, x := range p.list {
		if !x.SetMax(e, hi, e.Because(int32(4*i+maximumLoweredEntry))) {
			return false
		}
		if least := x.Min(e); least > highestMin {
			highestMin, leader = least, i
		}
		if most := x.Max(e); most >= lo {
			highestMax, support = max(highestMax, most), i
			supports++
		}
	}
	return p.result.SetMin(e, highestMin, e.Because(int32(4*leader+maximumRaisedResult))) &&
		p.result.SetMax(e, highestMax, e.Because(maximumLoweredResult)) &&
		(supports != 1 || p.list[support].Min(e) >= lo || p.raiseOnlySupport(e, support, lo))
}

func (p *maximum) raiseOnlySupport(e *engine.Store, support int, lo int64) bool {
	if e.Explaining() {
		e.Cite(p.result.Lit(engine.OpGE, lo))
		for i, x := range p.list {
			if i != support {
				e.Cite(x.Lit(engine.OpLE, lo-1))
			}
		}
	}
	return p.list[support].SetMin(e, lo, e.Cited())
}

func (p *maximum) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	switch x := p.list[payload/4]; payload % 4 {
	case maximumRaisedResult:
		past.Cite(x.Lit(p.result.Read(lit)))
	case maximumLoweredEntry:
		past.Cite(p.result.Lit(x.Read(lit)))
	default:
		for _, x := range p.list {
			past.Cite(x.Lit(p.result.Read(lit)))
		}
	}
}
