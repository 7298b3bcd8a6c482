package race

import (
	"context"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// tripwire always holds, and calls trip when it is evaluated.
type tripwire struct{ trip func() }

func (w *tripwire) constraint() ir.Constraint {
	return ir.Constraint{Body: &constraint.Custom[*ir.Expr]{Check: func([]int64) bool {
		w.trip()
		return true
	}}}
}

func TestCancellingInEachPhase(t *testing.T) {
	for _, phase := range []string{"before", "starting", "learning", "solution", "progress"} {
		t.Run(phase, func(t *testing.T) {
			eachSchedule(t, func(t *testing.T, config Config) { cancelIn(t, phase, config) })
		})
	}
}

func cancelIn(t *testing.T, phase string, config Config) {
	p, wire := golomb(6), &tripwire{func() {}}
	p.Constraints = slices.Insert(p.Constraints, 2, wire.constraint())
	solver, err := NewSolver(p, true)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped := make(chan struct{})
	reach := func(at string) bool {
		if at == phase {
			if cancel(); at != "before" {
				<-stopped
			}
		}
		return true
	}
	cancelled := config
	cancelled.Mix, wire.trip = "learn", func() { reach("starting") }
	cancelled.Bridge = func(_ strategy.Port, done <-chan struct{}) { <-done; close(stopped) }
	cancelled.Audit = func(*compile.Program, []engine.Lit, *strategy.Solution) { reach("learning") }
	cancelled.OnSolution = func(Solution) bool { return reach("solution") }
	cancelled.OnProgress = func(Progress) bool { return reach("progress") }
	reach("before")
	r, err := solver.Run(ctx, cancelled)
	switch {
	case err != nil || ctx.Err() == nil || r.Faults != nil:
		t.Fatalf("error %v, context %v, result %+v", err, ctx.Err(), r)
	case r.Complete && phase == "progress": // the first report may be that of the proof
		wantShortestRuler(t, r)
	case r.Complete && phase == "solution" && config.Workers > 1 && !config.Deterministic: // the workers do not wait for it
		wantShortestRuler(t, r)
	case r.Complete || (r.Best == nil) != (r.Status == Unknown) || r.Best != nil && p.Check(r.Best.Values) != nil || r.HasBound && r.Bound > shortestRuler:
		t.Errorf("the cancelled race gave %+v", r)
	}
	wire.trip = func() {}
	if r, err = solver.Run(t.Context(), config); err != nil {
		t.Fatal(err)
	}
	wantShortestRuler(t, r)
}
