package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// These are the propagators through which bounds can creep around a cycle.

func (p *difference) StateInequalities(_ *engine.Store, q *engine.Inequalities) {
	propagator.StateAtMostZero(q, p.when, p.before, p.after.Neg())
}

func (p *equal) StateInequalities(_ *engine.Store, q *engine.Inequalities) {
	propagator.StateZero(q, p.when, p.sides[0], p.sides[1].Neg())
}

func (p *addition) StateInequalities(_ *engine.Store, q *engine.Inequalities) {
	terms := p.terms()
	if p.exact {
		propagator.StateZero(q, p.when, terms[:]...)
	} else {
		propagator.StateAtMostZero(q, p.when, terms[:]...)
	}
}

func (p *linear) StateInequalities(_ *engine.Store, q *engine.Inequalities) {
	terms := collect.Map(p.terms, func(t linearTerm) engine.Term { return engine.Term(t.Term) })
	q.State(p.when, p.limit, terms...)
}

func (p *maximum) StateInequalities(_ *engine.Store, q *engine.Inequalities) {
	for _, x := range p.list {
		propagator.StateAtMostZero(q, engine.True(), x, p.result.Neg())
	}
}
