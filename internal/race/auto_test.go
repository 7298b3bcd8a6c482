package race

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// simulate plays the scheduler with equal turns that earn nothing, and returns how
// many workers each strategy keeps busy on average.
func simulate(t *testing.T, p *ir.Problem, workers int) map[string]float64 {
	t.Helper()
	const rounds = 2000
	r, err := newRace(&Solver{problem: p, presolve: true}, Config{Workers: workers})
	if err != nil {
		t.Fatal(err)
	}
	a, busy := newAttempt(r, 0), map[string]float64{}
	a.work = 1 << 50 // every subsolver may start
	idle := func(sub *subsolver) bool {
		return sub.role == specialist || sub.Name == "patterns" || sub.Name == "components"
	}
	a.subsolvers = slices.DeleteFunc(a.subsolvers, idle)
	for range rounds {
		var round []*subsolver
		for range workers {
			sub := a.next()
			if sub == nil {
				t.Fatalf("one of %d workers has nothing to do", workers)
			}
			sub.Busy, round = true, append(round, sub)
		}
		for _, sub := range round {
			sub.Busy, sub.turn.time = false, turnTime
			if sub.role == selfRating {
				sub.env.Stats.Discount = 1 - float64(usualShare)/relaxationShare
			}
			a.charge(sub, 0)
			busy[sub.Name] += 1.0 / rounds
		}
	}
	if len(busy) != len(a.subsolvers) {
		t.Errorf("%d workers: %d names were played, of %d strategies", workers, len(busy), len(a.subsolvers))
	}
	return busy
}

func TestManyWorkersKeepToTheShares(t *testing.T) {
	skipLongAndSerial(t)
	for _, p := range []*ir.Problem{golomb(5), queens(5)} {
		for _, workers := range []int{2, 4, 8, 16, 64} {
			busy, learning := simulate(t, p, workers), 0.0
			for _, name := range slices.Sorted(maps.Keys(busy)) {
				t.Logf("%2d workers: %.2f for %s", workers, busy[name], name)
				if name == "learn" || strings.HasPrefix(name, "learn#") {
					learning += busy[name] / float64(workers)
				}
			}
			if learning < 0.22 || learning > 0.42 {
				t.Errorf("%d workers: learn has %.2f of them, want about a third", workers, learning)
			}
			if workers <= 16 && busy["probe"] > 0.3 {
				t.Errorf("%d workers: probe, with the least share, has %.2f", workers, busy["probe"])
			}
		}
	}
}

func TestALargeProblemGetsFewStrategiesUnlessThereAreWorkersForMore(t *testing.T) {
	large := &Solver{problem: problemOf(leanProblem+1, 1), presolve: true}
	small := &Solver{problem: problemOf(10, 1), presolve: true}
	if few, all := len(auto(large, constraint.Extent{}, false, 2)), len(auto(small, constraint.Extent{}, false, 2)); 2*few > all {
		t.Errorf("two workers run %d strategies on a large problem, and %d on a small one", few, all)
	}
	if some, all := len(auto(large, constraint.Extent{}, false, 16)), len(auto(small, constraint.Extent{}, false, 16)); some != all {
		t.Errorf("16 workers run %d strategies on a large problem, and %d on a small one", some, all)
	}
}
