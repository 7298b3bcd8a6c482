package mac

import (
	"math"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// The search tries the worst value first. Past the optimum, pigeons that no
// propagation refutes make a leap fail slowly.
func TestAWideCostIsNotImprovedOneUnitAtATime(t *testing.T) {
	const optimum, holes = -123_456_789, 6
	for _, cutoff := range []int64{50, math.MaxInt64} {
		net := engine.NewNetwork()
		for range holes + 1 {
			net.NewVar(ir.Range(1, holes))
		}
		gain, cost := net.NewVar(ir.Range(0, 1e9)), net.NewVar(ir.Range(-1e9, 0))
		arithmetic.Equal(net, engine.True(), flat.View{Var: gain, Negated: true}, flat.View{Var: cost})
		for pigeon := engine.Var(1); pigeon < gain; pigeon++ {
			for other := engine.Var(1); other < pigeon; other++ {
				arithmetic.NotEqual(net, engine.LE(cost, optimum-1), []flat.Term{{Coef: 1, Var: pigeon}, {Coef: -1, Var: other}}, 0)
			}
		}
		env, solutions := &strategy.Env{Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Stop: new(atomic.Bool)}, 0
		env.Submit = func(values []int64) {
			solutions++
			env.Port.Offer(&strategy.Solution{Cost: values[0]})
		}
		program := &compile.Program{Net: net, Vars: []engine.Var{cost}, Cost: cost}
		e := env.NewEngine(program)
		status := newSearch(env, program, e, inOrder{e, cutoff}).Run(20_000_000)
		if best := env.Port.Best().Cost; status != strategy.Exhausted || best != optimum || solutions > 1000 {
			t.Errorf("in runs of %d: status %d at cost %d, after %d solutions and %+v", cutoff, status, best, solutions, env.Stats)
		}
	}
}
