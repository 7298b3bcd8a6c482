package race

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// playSeats plays turns that earn nothing, but for the finder's. It returns the most minor
// arms that had started at once.
func playSeats(t *testing.T, terms, workers int, finder string) (h *heat, mostSeated int) {
	t.Helper()
	h = newHeatFor(t, golomb(5), workers)
	h.solver.models[h.keep].plan.built.Store(&compile.Plan{Report: presolve.Report{After: presolve.Size{Terms: terms}}})
	h.work = 1 << 50 // every arm may start
	for range 5000 {
		a := h.next()
		a.account.Decisions++
		if a.turn = (turn{}); a.name == finder {
			a.turn = turn{solutions: 1, gain: 1}
		}
		h.charge(a, lockstepTurnWork, 0)
		seated := slices.DeleteFunc(slices.Clone(h.arms), func(a *arm) bool { return !a.minor || !a.started })
		mostSeated = max(mostSeated, len(seated))
	}
	return h, mostSeated
}

func TestMinorStrategiesTakeTurnsInAFewSeatsOnAHeavyProblem(t *testing.T) {
	h, seated := playSeats(t, heavyProblem+1, 2, "")
	if seated != leastSeats {
		t.Errorf("%d minor strategies held engines at once, want %d", seated, leastSeats)
	}
	for _, a := range h.arms {
		if a.account.Decisions == 0 || a.minor != (a.stints > 0) {
			t.Errorf("%s had %d turns, and was dropped %d times", a.name, a.account.Decisions, a.stints)
		}
	}
}

func TestAMinorStrategyThatFindsSolutionsKeepsItsSeat(t *testing.T) {
	h, _ := playSeats(t, heavyProblem+1, 2, "fac")
	fac := h.arms[slices.IndexFunc(h.arms, func(a *arm) bool { return a.name == "fac" })]
	if !fac.started || fac.stints > 0 {
		t.Errorf("fac was dropped %d times", fac.stints)
	}
}

func TestNoStrategyIsDroppedOnALightProblemOrWithManyWorkers(t *testing.T) {
	for _, c := range []struct{ terms, workers int }{{heavyProblem, 2}, {heavyProblem + 1, 64}} {
		h, _ := playSeats(t, c.terms, c.workers, "")
		if at := slices.IndexFunc(h.arms, func(a *arm) bool { return a.stints > 0 }); at >= 0 {
			t.Errorf("%d terms, %d workers: %s was dropped", c.terms, c.workers, h.arms[at].name)
		}
	}
}
