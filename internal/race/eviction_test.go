package race

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// playMinors plays turns that earn nothing, but for the finder's. It returns the most minor
// subsolvers that had started at once.
func playMinors(t *testing.T, terms, workers int, finder string) (a *attempt, mostResident int) {
	t.Helper()
	a = newAttemptFor(t, golomb(5), workers)
	a.solver.models[a.keep].plan.built.Store(&compile.Plan{Report: presolve.Report{After: presolve.Size{Terms: terms}}})
	a.work = 1 << 50 // every subsolver may start
	for range 5000 {
		sub := a.next()
		sub.account.Decisions++
		if sub.turn = (turn{}); sub.Name == finder {
			sub.turn = turn{solutions: 1, gain: 1}
		}
		a.charge(sub, lockstepTurnWork)
		resident := slices.DeleteFunc(slices.Clone(a.subsolvers), func(sub *subsolver) bool { return !sub.minor || !sub.started })
		mostResident = max(mostResident, len(resident))
	}
	return a, mostResident
}

func TestFewMinorStrategiesHoldAnEngineOnAHeavyProblem(t *testing.T) {
	a, resident := playMinors(t, heavyProblem+1, 2, "")
	if resident != leastResidents {
		t.Errorf("%d minor strategies held engines at once, want %d", resident, leastResidents)
	}
	for _, sub := range a.subsolvers {
		if (sub.account.Decisions == 0) != sub.reserve || sub.minor != (sub.evictions > 0) {
			t.Errorf("%s had %d turns, and was dropped %d times", sub.Name, sub.account.Decisions, sub.evictions)
		}
	}
}

func TestAMinorStrategyThatFindsSolutionsIsNotEvicted(t *testing.T) {
	a, _ := playMinors(t, heavyProblem+1, 2, "fac")
	fac := a.subsolvers[slices.IndexFunc(a.subsolvers, func(sub *subsolver) bool { return sub.Name == "fac" })]
	if !fac.started || fac.evictions > 0 {
		t.Errorf("fac was dropped %d times", fac.evictions)
	}
}

func TestNoStrategyIsDroppedOnALightProblemOrWithManyWorkers(t *testing.T) {
	for _, c := range []struct{ terms, workers int }{{heavyProblem, 2}, {heavyProblem + 1, 64}} {
		a, _ := playMinors(t, c.terms, c.workers, "")
		if at := slices.IndexFunc(a.subsolvers, func(sub *subsolver) bool { return sub.evictions > 0 }); at >= 0 {
			t.Errorf("%d terms, %d workers: %s was dropped", c.terms, c.workers, a.subsolvers[at].Name)
		}
	}
}
