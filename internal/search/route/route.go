// Package route is a search for problems whose cost lies on the arcs of a circuit,
// with quantities such as load and time that build up along it.
//
// It removes strings of nearby visits and inserts each where it costs least, under
// simulated annealing. The method is known as SISR, slack induction by string removals.
package route

import (
	"slices"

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
				if g := recognise(env.Problem, c, env.Stop); g != nil {
					return newSearch(g, env.Rand)
				}
				return nil
			})
		},
	}
}

// MaySuit is a quick test that rules out most problems.
func MaySuit(p *ir.Problem) bool { return len(p.Objectives) > 0 && len(fewCircuits(p)) > 0 }

// fewCircuits returns the problem's circuit, or its two: a model may list predecessors as well.
func fewCircuits(p *ir.Problem) []*constraint.Circuit[*ir.Expr] {
	const most = 2
	var circuits []*constraint.Circuit[*ir.Expr]
	shape.EachPart(p, func(body ir.Body) {
		if c, isCircuit := body.(*constraint.Circuit[*ir.Expr]); isCircuit {
			circuits = append(circuits, c)
		}
	})
	if len(circuits) > most {
		return nil
	}
	return slices.DeleteFunc(circuits, func(c *constraint.Circuit[*ir.Expr]) bool {
		return len(c.Next) < fewestNodes || len(c.Next) > mostNodes
	})
}
