package presolve

import (
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/presolve/lift"
)

// liftingRules bring the routes and the machines of a model to light.
func liftingRules() []rule {
	return []rule{
		{"encodings", EverySolution, lift.Encodings},
		{"element", EverySolution, lift.Elements},
		{"quantities", EverySolution, lift.Quantities},
		{"tour", EverySolution, lift.Tours},
		{"lookups", EverySolution, simplifyLookups},
		{"disjunctive", EverySolution, lift.Disjunctive},
		{"machines", EverySolution, lift.Machines},
	}
}

// Lift rewrites the model in place for local search: by the cheap rules and the lifts alone,
// keeping every solution and every variable of the problem. The model is of no use if stop is
// set meanwhile.
func Lift(m *flat.Model, stop *atomic.Bool) {
	defer interrupt.Catch()
	p := newRunner(m, EverySolution, nil, stop)
	p.runAll(liftingRules())
	p.Finish()
}
