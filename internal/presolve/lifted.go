package presolve

import (
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/presolve/lift"
)

// arcs runs before the cheap rules, which hide a node that has only two arcs, and again after them,
// since they join the copies of a Boolean.
func arcs() rule { return rule{"arcs", EverySolution, lift.Arcs} }

// positions runs twice, since the first run may only open a ring.
func positions() rule { return rule{"positions", EverySolution, lift.Positions} }

// liftingRules bring the routes and the machines of a model to light.
func liftingRules() []rule {
	return []rule{
		arcs(),
		{"encodings", EverySolution, lift.Encodings},
		{"element", EverySolution, lift.Elements},
		{"lookups", EverySolution, simplifyLookups},
		{"twins", EverySolution, lift.Twins},
		{"neighbours", EverySolution, lift.Neighbours},
		{"vehicles", EverySolution, lift.Vehicles},
		{"successors", EverySolution, lift.Successors},
		positions(),
		positions(),
		{"machines", EverySolution, lift.Machines},
		{"pairs", EverySolution, lift.Pairs},
	}
}

// Lift rewrites the model in place for local search, by the cheap rules and the lifts alone. It
// keeps every variable of the problem, and adds no solution. Some lifts keep only the usual way to
// write a plan down, such as a route with its padding at the end, so the result proves nothing.
// The model is of no use if stop is set meanwhile.
func Lift(m *flat.Model, stop *atomic.Bool) {
	defer interrupt.Catch()
	p := newRunner(m, EverySolution, nil, stop)
	p.run(simplifying())
	p.run(arcs())
	if len(m.Introduced) == 0 && lift.HasCircuit(m) {
		p.joinArcs()
	}
	p.runAll(liftingRules())
	p.Finish()
}

// joinArcs makes the Booleans of circuits literals on the successors. The rounds would, but a
// Boolean for each arc soon spends their budget. It goes twice, since a negated copy hides one.
func (p *runner) joinArcs() {
	for range 2 {
		p.run(rule{"equivalences", EverySolution, equivalentLiterals})
		p.run(rule{"affine", EverySolution, affine})
		p.run(rule{"indicators", EverySolution, inlineIndicators})
	}
}
