package arithmetic

import "github.com/regatta-solver/regatta/internal/engine"

// These are the propagators whose loops the engine refutes as a whole.

func (p *difference) Link(payload int32) (engine.Link, bool) {
	terms := [3]engine.Signed{p.before.Signed(), p.after.Neg().Signed()}
	return engine.Link{When: p.when, Terms: terms, Limit: p.after.Offset - p.before.Offset}, payload != differenceImpossible
}

func (p *addition) Link(payload int32) (engine.Link, bool) {
	link, lowerSide := engine.Link{When: p.when, Limit: -p.offset}, payload%2 == 1
	if lowerSide {
		link.Limit = p.offset
	}
	for i, x := range p.vars {
		link.Terms[i] = engine.Signed{Var: x, Negated: p.negated[i] != lowerSide}
	}
	return link, payload < additionImpossible
}
