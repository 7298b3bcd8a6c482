package learn

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Variables are fixed long before they come to the top, some of them at or below ground.
func TestActivityBranchesOnTheMostActiveOpenVariable(t *testing.T) {
	const vars = 40
	for ground := range 3 {
		random, net := rand.New(rand.NewPCG(1, uint64(ground))), engine.NewNetwork()
		for range vars {
			net.NewVar(ir.Range(0, 1+random.Int64N(3)))
		}
		e := engine.New(net, nil)
		e.Record(ground)
		a := NewActivity(&compile.Program{Net: net, Cost: engine.NoVar}, e, 1, nil)
		for range 3000 {
			a.vars.bump(1 + random.Int32N(vars))
			a.vars.decay(activityDecay)
			want := engine.Zero
			for x := range engine.Var(vars + 1) {
				if !e.Fixed(x) && (want == engine.Zero || a.vars.score[x] > a.vars.score[want]) {
					want = x
				}
			}
			l, open := a.Branch()
			if l.Var != want {
				t.Fatalf("ground %d: it branches on %v, and not on x%d", ground, l, want)
			}
			if !open || e.Level() > 0 && random.IntN(8) == 0 {
				a.backtrack(random.IntN(e.Level()))
				continue
			}
			e.Push()
			e.Set(l, engine.Decided())
			other := engine.Var(1 + random.Int32N(vars))
			e.Fix(other, e.Max(other), engine.Given())
		}
	}
}
