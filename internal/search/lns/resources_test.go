package lns

import (
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func TestKeptSequencesAllowTheScheduleAndLetItShift(t *testing.T) {
	const tasks, horizon = 8, 60
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		problem, shared := &ir.Problem{}, &constraint.Cumulative[*ir.Expr]{Capacity: ir.Const(6)}
		for i := range tasks {
			problem.Vars = append(problem.Vars, ir.Variable{Name: "start", Domain: ir.Range(0, horizon)})
			shared.Tasks = append(shared.Tasks, constraint.Task[*ir.Expr]{Start: ir.Var(i), Length: ir.Const(1 + r.Int64N(5)), Height: ir.Const(1 + r.Int64N(5))})
		}
		problem.Constraints = []ir.Constraint{{Body: shared}}
		starts := make([]int64, tasks)
		for problem.Check(starts) != nil {
			for i := range starts {
				starts[i] = 10 + r.Int64N(25)
			}
		}
		stop := new(atomic.Bool)
		p, kept := withResources(compile.Prepare(problem, presolve.AsWritten, stop).Compile(compile.ForMAC, stop))
		e, solution := engine.New(p.Net, stop), make([]int64, p.Net.Vars())
		kept.sequence = e.Propagator(kept.number).(*schedule.Sequence)
		e.Propagate()
		for x := range solution {
			solution[x] = e.Min(engine.Var(x))
		}
		for i, x := range p.Vars {
			solution[x] = starts[i]
		}
		c := newChooser(&strategy.Env{Rand: r}, p, e, solution, nil, kept)
		c.serial++
		e.Push()
		if !c.keepSequences(solution) || !e.Propagate() {
			t.Fatalf("seed %d: the order of %v fails", seed, starts)
		}
		for i, x := range p.Vars {
			if !e.Has(x, starts[i]) || e.Min(x) == starts[i] {
				t.Errorf("seed %d: task %d, at %d, may be at %d..%d", seed, i, starts[i], e.Min(x), e.Max(x))
			}
		}
	}
}
