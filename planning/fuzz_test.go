package planning_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/testing/plantest"
	"github.com/regatta-solver/regatta/planning"
)

// FuzzSolve wants whatever is read to be refused or searched without a fault, which
// any plan that the validator rejects is, and so is a bound that a plan beats.
func FuzzSolve(f *testing.F) {
	for seed, shape := range []plantest.Shape{{}, {Costs: true, Wide: true}, {Durative: true}, {Durative: true, Timed: true}} {
		toy := plantest.RandomADL(uint64(seed), shape)
		f.Add(toy.Domain, toy.Problem)
	}
	f.Fuzz(func(t *testing.T, domain, problem string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		p, err := planning.Read(ctx, planning.File{Text: strings.NewReader(domain)}, planning.File{Text: strings.NewReader(problem)})
		if err != nil {
			return
		}
		r, err := planning.Solve(ctx, p, planning.WithWorkers(1))
		if err == nil && r.Faults != nil {
			t.Fatal(r.Faults)
		}
	})
}
