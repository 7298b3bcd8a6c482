package race

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func TestABoundEarnsTimeByTheGapThatItCloses(t *testing.T) {
	shareAfterClosing := func(part float64) (share float64) {
		a := &arm{}
		a.enter(&strategy.Env{})
		a.share, a.adaptive, a.turn = 1, true, turn{bounds: 1, closed: part}
		h := &heat{race: &race{arms: []*arm{a}}}
		for range 600 {
			share = h.share(a, turnTime.Seconds(), 0)
		}
		return share
	}
	if crawling, striding := shareAfterClosing(1e-4), shareAfterClosing(0.05); crawling > 1.5 || striding < 8 {
		t.Errorf("shares of %.1f for a crawling bound and %.1f for a striding one, want about 1 and 9", crawling, striding)
	}
}

func TestFixedLiteralsEarnTimeByTheirPartOfTheVariables(t *testing.T) {
	shareAmong := func(variables int) (share float64) {
		a := &arm{}
		a.enter(&strategy.Env{Stats: strategy.Stats{Units: 1}})
		a.share, a.adaptive = 1, true
		h := &heat{race: &race{arms: []*arm{a}, solver: &Solver{problem: problemOf(variables, 1)}}}
		for range 600 {
			share = h.share(a, turnTime.Seconds(), 0)
		}
		return share
	}
	if many, few := shareAmong(20_000), shareAmong(50); many > 1.5 || few < 8 {
		t.Errorf("one literal a turn earns %.1f among many variables and %.1f among few, want about 1 and 9", many, few)
	}
}

func TestTimeMovesFromFindingToProvingAsSolutionsDryUp(t *testing.T) {
	finder, prover := &arm{entry: entry{share: 2, role: finding}}, &arm{entry: entry{share: 2, role: proving}}
	h := &heat{race: &race{arms: []*arm{finder, prover}, solutions: 1}}
	for _, a := range h.arms {
		a.enter(&strategy.Env{})
		a.adaptive = true
	}
	if fresh := h.share(finder, 0, 0); fresh != 2 {
		t.Errorf("the finder starts with %.2f, want 2", fresh)
	}
	if proving, finding := h.share(prover, 10, 0), h.share(finder, 0, 0); proving != 2 || finding != 2*driedUp {
		t.Errorf("after a drought the shares are %.2f and %.2f, want 2 and %.2f", proving, finding, 2*driedUp)
	}
	prover.turn.solutions = 1
	h.share(prover, 0, 0)
	if renewed := h.share(finder, 0, 0); renewed != 2 {
		t.Errorf("after a solution the finder has %.2f, want 2", renewed)
	}
}

// adaptiveHeat is a race that has a solution at the cost, and a bound of 0.
func adaptiveHeat(cost int64, arms ...*arm) *heat {
	for _, a := range arms {
		a.enter(&strategy.Env{})
		a.adaptive = true
	}
	return &heat{race: &race{arms: arms, solutions: 1, best: &strategy.Solution{Cost: cost}}}
}

func TestTheLatestFinderKeepsALargerShareThroughADrought(t *testing.T) {
	early, late, never := &arm{}, &arm{}, &arm{}
	h := adaptiveHeat(100, early, late, never)
	for _, finder := range []*arm{early, late} {
		finder.turn = turn{solutions: 1, gain: 1}
		h.share(finder, turnTime.Seconds(), 0)
		finder.turn = turn{}
		for range 200 {
			h.share(never, turnTime.Seconds(), 0)
		}
	}
	for range 4000 {
		h.share(never, turnTime.Seconds(), 0)
	}
	first, last, none := h.share(early, 0, 0), h.share(late, 0, 0), h.share(never, 0, 0)
	if last < 1 || first > last/4 || first <= none {
		t.Errorf("the latest finder gains %.2f, an earlier one %.2f and another %.2f", last, first, none)
	}
}

func TestBoundingGivesWayUnlessTheGapIsNarrowOrClosing(t *testing.T) {
	for _, c := range []struct {
		name                 string
		gap                  int64
		closedPerTurn, share float64
	}{{"stalled", 1000, 0, leastProspect}, {"narrow", 2, 0, 1}, {"closing", 1000, 0.005, 1}} {
		bounder, other := &arm{entry: entry{share: 1, role: bounding}}, &arm{}
		h := adaptiveHeat(c.gap, bounder, other)
		other.turn.closed = c.closedPerTurn
		for range 1000 {
			h.share(other, turnTime.Seconds(), 0)
		}
		if got := h.share(bounder, 0, 0); got != c.share {
			t.Errorf("with a %s gap it has %.2f, want %.2f", c.name, got, c.share)
		}
	}
}

func TestASearchAtTheBoundGainsAsTheGapNarrows(t *testing.T) {
	for gap, want := range map[int64]float64{1: reachShare, narrowGap: reachShare, 4 * narrowGap: reachShare / 4.0} {
		reacher := &arm{entry: entry{role: reaching}}
		if got := adaptiveHeat(gap, reacher).share(reacher, 0, 0); got != want {
			t.Errorf("with a gap of %d it gains %.2f, want %.2f", gap, got, want)
		}
	}
}
