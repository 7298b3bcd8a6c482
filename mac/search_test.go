package mac

import (
	"math"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// inOrder tries the least value of the first open variable, in runs of one length.
type inOrder struct {
	e      *engine.Engine
	cutoff int64
}

func (b inOrder) Branch() (engine.Lit, bool) {
	for x := range engine.Var(b.e.Network().Vars()) {
		if !b.e.Fixed(x) {
			return engine.EQ(x, b.e.Min(x)), true
		}
	}
	return engine.Lit{}, false
}

func (inOrder) Propagated(strategy.Step) {}
func (inOrder) Solved()                  {}
func (b inOrder) Restarted() int64       { return b.cutoff }

// refutePigeons searches for a way to put five pigeons in four holes.
func refutePigeons(t *testing.T, cutoff, turn int64) strategy.Stats {
	t.Helper()
	p := &ir.Problem{}
	for i := range 5 {
		p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(0, 3)})
		for j := range i {
			p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpNe, ir.Var(i), ir.Var(j))})
		}
	}
	env := &strategy.Env{Problem: p, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Stop: new(atomic.Bool)}
	program := compile.Prepare(p, presolve.AsWritten, env.Stop).Compile(compile.ForMAC, env.Stop)
	e := env.NewEngine(program)
	s := newSearch(env, program, e, inOrder{e, cutoff})
	for turns := 0; s.Run(turn) != strategy.Exhausted; turns++ {
		if turns > 10_000 {
			t.Fatalf("no proof after %+v", env.Stats)
		}
	}
	return env.Stats
}

func TestTreeDoesNotDependOnPauses(t *testing.T) {
	for _, turn := range []int64{1, 100, 1 << 20} {
		// Each of the 4! placings of the first three pigeons is a leaf of a binary tree.
		if stats := refutePigeons(t, math.MaxInt64, turn); stats.Conflicts != 24 || stats.Decisions != 2*24-2 {
			t.Errorf("in turns of %d: %+v", turn, stats)
		}
	}
}

func TestNogoodsKeepTheShortestRunsComplete(t *testing.T) {
	if stats := refutePigeons(t, 1, 1000); stats.Restarts < 10 || stats.Conflicts > 24 {
		t.Errorf("restarts lost work: %+v", stats)
	}
}
