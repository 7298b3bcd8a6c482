package race

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func newAttemptFor(t *testing.T, p *ir.Problem, workers int) *attempt {
	t.Helper()
	r, err := newRace(&Solver{problem: p, presolve: true}, Config{Workers: workers, Deterministic: true})
	if err != nil {
		t.Fatal(err)
	}
	return newAttempt(r, 0)
}

func TestABoundEarnsTimeByTheGapThatItCloses(t *testing.T) {
	shareAfterClosing := func(part float64) (share float64) {
		sub := &subsolver{}
		sub.enter(&strategy.Env{})
		sub.share, sub.adaptive, sub.turn = 1, true, turn{bounds: 1, closed: part}
		a := &attempt{race: &race{subsolvers: []*subsolver{sub}}}
		for range 600 {
			share = a.share(sub, turnTime.Seconds(), 0)
		}
		return share
	}
	if crawling, striding := shareAfterClosing(1e-4), shareAfterClosing(0.05); crawling > 1.5 || striding < 8 {
		t.Errorf("shares of %.1f for a crawling bound and %.1f for a striding one, want about 1 and 9", crawling, striding)
	}
}

func TestFixedLiteralsEarnTimeByTheirPartOfTheVariables(t *testing.T) {
	shareAmong := func(variables int) (share float64) {
		sub := &subsolver{}
		sub.enter(&strategy.Env{Stats: strategy.Stats{Units: 1}})
		sub.share, sub.adaptive = 1, true
		a := &attempt{race: &race{subsolvers: []*subsolver{sub}, solver: &Solver{problem: problemOf(variables, 1)}}}
		for range 600 {
			share = a.share(sub, turnTime.Seconds(), 0)
		}
		return share
	}
	if many, few := shareAmong(20_000), shareAmong(50); many > 1.5 || few < 8 {
		t.Errorf("one literal a turn earns %.1f among many variables and %.1f among few, want about 1 and 9", many, few)
	}
}

func TestTimeMovesFromFindingToProvingAsSolutionsDryUp(t *testing.T) {
	finder, prover := &subsolver{entry: entry{share: 2, role: finding}}, &subsolver{entry: entry{share: 2, role: proving}}
	a := &attempt{race: &race{subsolvers: []*subsolver{finder, prover}, solutions: 1}}
	for _, sub := range a.subsolvers {
		sub.enter(&strategy.Env{})
		sub.adaptive = true
	}
	if fresh := a.share(finder, 0, 0); fresh != 2 {
		t.Errorf("the finder starts with %.2f, want 2", fresh)
	}
	if proving, finding := a.share(prover, 10, 0), a.share(finder, 0, 0); proving != 2 || finding != 2*leastRecency {
		t.Errorf("after stagnation the shares are %.2f and %.2f, want 2 and %.2f", proving, finding, 2*leastRecency)
	}
	prover.turn.solutions = 1
	a.share(prover, 0, 0)
	if renewed := a.share(finder, 0, 0); renewed != 2 {
		t.Errorf("after a solution the finder has %.2f, want 2", renewed)
	}
}

// adaptiveAttempt is a race that has a solution at the cost, and a bound of 0.
func adaptiveAttempt(cost int64, subsolvers ...*subsolver) *attempt {
	for _, sub := range subsolvers {
		sub.enter(&strategy.Env{})
		sub.adaptive = true
	}
	return &attempt{race: &race{subsolvers: subsolvers, solutions: 1, best: &strategy.Solution{Cost: cost}}}
}

func TestTheLatestFinderKeepsALargerShareThroughStagnation(t *testing.T) {
	early, late, never := &subsolver{}, &subsolver{}, &subsolver{}
	a := adaptiveAttempt(100, early, late, never)
	for _, finder := range []*subsolver{early, late} {
		finder.turn = turn{solutions: 1, gain: 1}
		a.share(finder, turnTime.Seconds(), 0)
		finder.turn = turn{}
		for range 200 {
			a.share(never, turnTime.Seconds(), 0)
		}
	}
	for range 4000 {
		a.share(never, turnTime.Seconds(), 0)
	}
	first, last, none := a.share(early, 0, 0), a.share(late, 0, 0), a.share(never, 0, 0)
	if last < 1 || first > last/4 || first <= none {
		t.Errorf("the latest finder gains %.2f, an earlier one %.2f and another %.2f", last, first, none)
	}
}

func TestBoundingGivesWayUnlessTheGapIsNarrowOrClosing(t *testing.T) {
	for _, c := range []struct {
		name                 string
		gap                  int64
		closedPerTurn, share float64
	}{{"stalled", 1000, 0, leastClosingChance}, {"narrow", 2, 0, 1}, {"closing", 1000, 0.005, 1}} {
		bounder, other := &subsolver{entry: entry{share: 1, role: bounding}}, &subsolver{}
		a := adaptiveAttempt(c.gap, bounder, other)
		other.turn.closed = c.closedPerTurn
		for range 1000 {
			a.share(other, turnTime.Seconds(), 0)
		}
		if got := a.share(bounder, 0, 0); got != c.share {
			t.Errorf("with a %s gap it has %.2f, want %.2f", c.name, got, c.share)
		}
	}
}

func TestASearchAtTheBoundGainsAsTheGapNarrows(t *testing.T) {
	for gap, want := range map[int64]float64{1: nearBoundShare, narrowGap: nearBoundShare, 4 * narrowGap: nearBoundShare / 4.0} {
		searcher := &subsolver{entry: entry{role: nearBound}}
		if got := adaptiveAttempt(gap, searcher).share(searcher, 0, 0); got != want {
			t.Errorf("with a gap of %d it gains %.2f, want %.2f", gap, got, want)
		}
	}
}
