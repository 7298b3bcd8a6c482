package arithmetic

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
)

// NotEqual adds: when the condition holds, the terms do not sum to value.
func NotEqual(net *engine.Network, when engine.Lit, terms []flat.Term, value int64) {
	terms = flat.MergeTerms(slices.Clone(terms))
	if when == engine.True() && len(terms) == 2 && terms[0].Unit() && terms[0].Coef == -terms[1].Coef {
		net.Add(&notEqualPair{terms[0].Var, terms[1].Var, value * terms[0].Coef})
		return
	}
	net.Add(&notEqual{when, terms, value})
}

// notEqual waits until one variable is left, which makes it domain-consistent.
type notEqual struct {
	when  engine.Lit
	terms []flat.Term
	value int64
}

const notEqualMet = -1

func (p *notEqual) Subscribe(s *engine.Subscriber) {
	if len(p.terms) <= immediateArity {
		s.Priority(engine.Immediate)
	}
	for _, t := range p.terms {
		s.Wake(engine.Assigned, t.Var)
	}
	s.Condition(p.when)
}

func (p *notEqual) Propagate(e *engine.Store) bool {
	rest, free := p.value, notEqualMet
	for i, t := range p.terms {
		switch {
		case e.Fixed(t.Var):
			rest -= t.Coef * e.Min(t.Var)
		case free != notEqualMet:
			return true
		default:
			free = i
		}
	}
	if free == notEqualMet {
		return rest != 0 || e.Set(p.when.Not(), e.Because(notEqualMet))
	}
	t := p.terms[free]
	switch {
	case !e.IsTrue(p.when):
		return true
	case t.Unit():
		return e.Remove(t.Var, rest*t.Coef, e.Because(int32(free)))
	}
	return rest%t.Coef != 0 || e.Remove(t.Var, rest/t.Coef, e.Because(int32(free)))
}

func (p *notEqual) Explain(past *engine.Past, _ engine.Lit, free int32) {
	for i, t := range p.terms {
		if i == int(free) {
			past.Cite(p.when)
		} else {
			past.Cite(engine.EQ(t.Var, past.Store().Min(t.Var)))
		}
	}
}
