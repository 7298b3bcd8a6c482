// Package route is a search for problems whose cost lies on the arcs of a circuit,
// with quantities such as load and time that build up along it.
//
// It removes strings of nearby visits and inserts each where it costs least, under
// simulated annealing. The method is known as SISR, slack induction by string removals.
package route

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shape"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "routes".
func Kind() strategy.Kind {
	return strategy.Kind{
		Name: "routes", About: "ruin and recreate, for a circuit with costs on its arcs",
		New: func(env *strategy.Env, _ strategy.Settings) strategy.Strategy {
			return shape.NewStrategy(env, func(c *shape.Completer) shape.Specialist {
				p := env.Program(compile.ForMAC)
				for _, q := range p.Structure.Sequences() {
					if g := newGraph(p, q, c); g != nil {
						return newSearch(g, env.Rand)
					}
				}
				return nil
			})
		},
	}
}

// MaySuit is a quick test that rules out most problems.
func MaySuit(p *ir.Problem) bool {
	nodes := constraint.LargestCircuit(p)
	return len(p.Objectives) > 0 && nodes >= fewestNodes && nodes <= mostNodes
}
