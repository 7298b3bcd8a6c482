package shop_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shop"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// exact is the shops of which a sweep leaves nothing out.
func exact() []string {
	return []string{
		"makespan", "tardiness releases", "ends lags", "late-jobs makespan", "open makespan", "open ends", "flexible makespan",
		"flexible prices tardiness", "set-ups makespan", "flexible set-ups tardiness", "breaks makespan",
		"flexible calendars ends", "flexible pauses tardiness", "deadline makespan", "crew makespan",
	}
}

func flows() []string {
	return []string{
		"flow makespan", "flow one-order releases lags makespan", "flow one-order set-ups makespan", "flow one-order tardiness",
		"flow one-order set-ups set-up-costs ends makespan", "flow one-order calendars late-jobs", "flow pauses tardiness",
		"flow one-order breaks ends", "flow no-wait ends", "flow waits tardiness",
	}
}

func others() []string {
	return []string{
		"changeovers makespan", "changeovers breaks tardiness", "set-ups set-up-costs makespan", "set-ups set-up-tasks makespan",
		"flexible open makespan", "no-wait makespan", "flow no-wait makespan", "waits tardiness", "tardiness earliness", "open tardiness earliness",
		"apart makespan", "even ends", "spread makespan", "free tardiness", "flow one-order apart ends",
	}
}

func solve(t *testing.T, m *model.Model, mix string) *portfolio.Result {
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithMix(mix), portfolio.WithWorkers(1))
	if err != nil || result.Faults != nil || result.Best == nil {
		t.Fatalf("%s: got %+v, %v", mix, result, err)
	}
	return result
}

func TestAloneItFindsTheOptimumUnderEachRule(t *testing.T) {
	for seed, words := range slices.Concat(exact(), flows(), others()) {
		t.Run(words, func(t *testing.T) {
			jobs := 4
			if strings.Contains(words, "flexible") || strings.Contains(words, "open") {
				jobs = 3
			}
			m := draw(words, jobs, uint64(seed))
			want, got := solve(t, m, "learn"), solve(t, m, "shop")
			if want.Status != portfolio.Optimum || got.Best.Objective != want.Best.Objective {
				t.Errorf("the cost is %d, want %d (%s)", got.Best.Objective, want.Best.Objective, want.Status)
			}
		})
	}
}

func TestKeptTimesAreThoseOfARecomputation(t *testing.T) {
	for _, c := range []struct {
		name  string
		run   func(shop.Probe, int) (int, error)
		shops []string
	}{
		{"sweep", shop.Probe.Sweep, exact()},
		{"tabu", shop.Probe.Tabu, []string{"makespan", "releases lags makespan", "flexible makespan", "flexible set-ups lags makespan"}},
		{"flow", shop.Probe.Flow, flows()},
		{"walk", shop.Probe.Walk, slices.Concat(exact(), flows(), others())},
	} {
		for seed, words := range c.shops {
			env := &strategy.Env{Rand: rand.New(rand.NewPCG(1, 1)), Stop: new(atomic.Bool), Submit: func([]int64) {}}
			problem, _ := (*ir.Handle)(draw(words, 7, uint64(seed))).Problem()
			s := compile.Lift(problem, env.Stop)
			costs, err := c.run(shop.NewProbe(env, s), 300)
			if err != nil || costs < 3 {
				t.Errorf("%s, %s: met %d costs, %v", c.name, words, costs, err)
			}
		}
	}
}

func TestItsFirstSolutionKeepsMaximalLags(t *testing.T) {
	problem, _ := (*ir.Handle)(draw("no-wait makespan", 300, 1)).Problem()
	submitted := 0
	env := &strategy.Env{Rand: rand.New(rand.NewPCG(1, 1)), Stop: new(atomic.Bool), Submit: func([]int64) { submitted++ }}
	shop.NewProbe(env, compile.Lift(problem, env.Stop))
	if submitted != 1 {
		t.Errorf("the first rule gave %d solutions, want 1", submitted)
	}
}
