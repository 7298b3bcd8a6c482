// Package count refutes a task by counting. Each atom must be added at least as often as
// it is consumed, and once more if the goal needs it and the initial state lacks it: the
// state equation (Bonet, IJCAI 2013). If those rows have no solution, their multipliers are
// weights for the atoms whose sum no action raises, and of which the goal needs more than
// there is. The simplex suggests the weights, and integers check them.
package count

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/simplex"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	maxWork               = 2000 * search.Stretch
	setupWork, setupBytes = 20, 100
	// maxUses limits each action in the program, whose columns must be bounded. The check knows no limit.
	maxUses = 1e6
	// The least weight becomes scale, which small denominators divide. No sum of weights up to maxWeight overflows.
	scale     = 720720
	maxWeight = 1 << 38
	noise     = 1e-9 // relative to the greatest multiplier
)

// Kind returns the search for a shortage.
func Kind() search.Kind {
	return search.Kind{Name: "count", About: "proves that there is no plan when something runs short", Once: true, Run: run}
}

func run(env *search.Env, _ strategy.Settings) {
	if !env.Prepare(setupWork, setupBytes) || env.Best() < task.Never {
		return
	}
	t := env.Task
	consumers := t.Invert(t.Atoms, space.Consumed)
	lacking := make([]int64, t.Atoms)
	for _, p := range t.Goal {
		lacking[p]++
	}
	for _, p := range t.Init {
		lacking[p]--
	}
	program := simplex.New()
	for range t.Actions {
		program.AddColumn(0, maxUses, 1)
	}
	for p := range t.Atoms {
		var row []simplex.Entry
		for _, a := range t.Adders[p] {
			row = append(row, simplex.Entry{Index: a, Value: 1})
		}
		for _, a := range consumers[p] {
			row = append(row, simplex.Entry{Index: a, Value: -1})
		}
		program.AddRow(float64(lacking[p]), math.Inf(1), row)
	}
	status, goOn := simplex.Stopped, true
	for status == simplex.Stopped && goOn && program.Work() < maxWork && env.Best() == task.Never {
		before := program.Work()
		status = program.Solve(simplex.Limits{Work: 10 * search.Stretch, Interrupted: env.Stop().Load})
		goOn = env.Spend(program.Work() - before)
	}
	if status != simplex.Infeasible {
		return
	}
	shortage, gains := int64(0), make([]int64, len(t.Actions))
	for p, weight := range weigh(program.Ray(nil)) {
		shortage += weight * lacking[p]
		for _, a := range t.Adders[p] {
			gains[a] += weight
		}
		for _, a := range consumers[p] {
			gains[a] -= weight
		}
	}
	if shortage > 0 && !slices.ContainsFunc(gains, func(gain int64) bool { return gain > 0 }) {
		env.Prove(task.Never)
	}
}

// weigh turns multipliers into whole weights, none negative.
func weigh(ray []simplex.Entry) map[int32]int64 {
	greatest := 0.0
	for _, y := range ray {
		greatest = max(greatest, y.Value)
	}
	ray = slices.DeleteFunc(ray, func(y simplex.Entry) bool { return !(y.Value > noise*greatest) })
	least, weights := greatest, map[int32]int64{}
	for _, y := range ray {
		least = min(least, y.Value)
	}
	for _, y := range ray {
		weights[y.Index] = int64(min(math.Round(y.Value/least*scale), maxWeight))
	}
	return weights
}
