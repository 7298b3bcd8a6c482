package race

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// pigeons has no solution, and hides that from the counting arguments.
func pigeons(n int) *ir.Problem {
	var bodies []ir.Body
	for hole := range int64(n - 1) {
		inside := ir.Apply(ir.OpAdd)
		for i := range n {
			inside.Args = append(inside.Args, ir.Apply(ir.OpEq, ir.Var(i), ir.Const(hole)))
		}
		bodies = append(bodies, ir.Apply(ir.OpLe, inside, ir.Const(1)))
	}
	return problemOf(n, int64(n-2), bodies...)
}

// countingPort counts shared facts, and drops them.
type countingPort struct {
	strategy.Port
	facts float64
}

func (p *countingPort) Share(strategy.Fact) { p.facts++ }

// A search that keeps clauses still grows a watch list now and then, and copies each
// fact that it shares.
func TestWarmSearchDoesNotAllocate(t *testing.T) {
	skipLongAndSerial(t)
	for mix, perHundred := range map[string]float64{
		"pick/dom:restart=none": 0, "chs:restart=none": 0,
		"pick/dom": 10, "learn": 40,
	} {
		entries, err := parseMix(mix, List().Kinds, nil)
		if err != nil {
			t.Fatal(err)
		}
		meter := scripted("meter", func(env *strategy.Env) strategy.Status {
			port := &countingPort{Port: env.Port}
			env.Port = port
			s := entries[0].Kind.New(env, entries[0].Settings)
			const conflicts = 10_000
			allocations := testing.AllocsPerRun(1, func() {
				port.facts = 0
				for end := env.Stats.Conflicts + conflicts; env.Stats.Conflicts < end; {
					if s.Run(10_000) != strategy.Paused {
						panic("the search ended")
					}
				}
			}) - port.facts
			// The race's own clock ticks meanwhile, and allocates a little.
			if allocations > (perHundred+1)*conflicts/100 {
				t.Errorf("%s: %v allocations in %d conflicts", mix, allocations, conflicts)
			}
			return strategy.Idle
		})
		solver, err := NewSolver(pigeons(20), false) // presolve would refute it
		if err != nil {
			t.Fatal(err)
		}
		r, err := solver.Run(t.Context(), Config{Mix: "meter", Workers: 1, Extra: []strategy.Kind{meter}})
		if err != nil {
			t.Fatal(err)
		}
		if r.Faults != nil {
			t.Errorf("%s: %q", mix, r.Faults)
		}
	}
}
