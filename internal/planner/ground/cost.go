package ground

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// evaluate is nil where the value is undefined. The caller must not change it.
func (g *grounder) evaluate(e *pddl.Expression, scope []pddl.Parameter, binding []int32) *big.Rat {
	if e.Number != nil {
		return e.Number
	}
	const attemptsPerEvaluation = 20 // it takes about as long as so many
	g.attempts += attemptsPerEvaluation
	return g.problem.Evaluate(e, func(function pddl.Atom) pddl.Atom {
		function.Args = slices.Clone(function.Args)
		for i, arg := range function.Args {
			if at := parameterIndex(scope, arg); at >= 0 {
				function.Args[i] = g.problem.Objects[binding[at]]
			}
		}
		return function
	})
}

// sum is nil if a cost is undefined.
func (g *grounder) sum(costs []*pddl.Expression, scope []pddl.Parameter, binding []int32) *big.Rat {
	sum := g.zero
	for _, e := range costs {
		cost := g.evaluate(e, scope, binding)
		if cost == nil {
			return nil
		}
		sum = plus(sum, cost)
	}
	return sum
}

// plus returns one of its operands if it can, so that few distinct numbers are left to measure.
func plus(a, b *big.Rat) *big.Rat {
	switch {
	case b.Sign() == 0:
		return a
	case a.Sign() == 0:
		return b
	}
	return new(big.Rat).Add(a, b)
}

// measureCosts sets the units of the variants' costs, as is done for durations, if those are the metric.
func (g *grounder) measureCosts(variants []variant) Scale {
	if g.problem.InitialCost == nil {
		return Scale{}
	}
	var lengths []length
	units := map[*big.Rat]*int64{}
	for _, v := range variants {
		if v.cost.Sign() < 0 {
			g.current = v.schema
			g.unsupported(fmt.Sprintf("the cost of %s is %s; negative costs are not supported", g.name(v.instance), v.cost.RatString()))
			return Scale{}
		}
		if units[v.cost] != nil {
			continue
		}
		units[v.cost] = new(int64)
		if v.cost.Sign() > 0 {
			lengths = append(lengths, length{exact: v.cost, ticks: units[v.cost]})
		}
	}
	scale := g.measure(lengths, 1)
	for i := range variants {
		variants[i].units = *units[variants[i].cost]
	}
	return scale
}
