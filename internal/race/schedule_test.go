package race

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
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

// sharesAfter plays rounds in which each subsolver gains so much, and returns their shares.
func sharesAfter(a *attempt, rounds int, gains ...float64) []float64 {
	shares := make([]float64, len(gains))
	for range rounds {
		for i, sub := range a.subsolvers {
			sub.turn = turn{gain: gains[i]}
			shares[i] = a.share(sub, turnTime.Seconds())
		}
	}
	return shares
}

func TestGainsEarnTimeUntilSolutionsDryUp(t *testing.T) {
	a := &attempt{race: &race{}}
	for range 3 {
		sub := &subsolver{entry: entry{share: 1, adaptive: true}}
		sub.enter(&strategy.Env{})
		a.subsolvers = append(a.subsolvers, sub)
	}
	if got := sharesAfter(a, 100, 100, 1, 0); got[0] < boost*0.8 || got[1] <= 1 || got[1] > got[0]/4 || got[2] != 1 {
		t.Errorf("large gains, small gains and none have the shares %.2f", got)
	}
	if got := sharesAfter(a, 2000, 0, 0, 0); got[0] > 1.1 {
		t.Errorf("long after the last solution the shares are %.2f", got)
	}
}

func TestABoundEarnsTimeByTheGapThatItCloses(t *testing.T) {
	shareAfterClosing := func(part float64, nodes int) (share float64) {
		sub := &subsolver{entry: entry{share: 1, adaptive: true}, turn: turn{closed: part}}
		sub.enter(&strategy.Env{})
		a := &attempt{race: &race{subsolvers: []*subsolver{sub}, extent: constraint.Extent{Nodes: nodes}}}
		for range 600 {
			share = a.share(sub, turnTime.Seconds())
		}
		return share
	}
	crawling, striding, routed := shareAfterClosing(1e-5, 0), shareAfterClosing(0.01, 0), shareAfterClosing(0.01, 1000)
	if crawling > 1.5 || striding != 1+boost || routed != 1 {
		t.Errorf("a crawling bound has %.1f shares, a striding one %.1f, and one on large routes %.1f", crawling, striding, routed)
	}
}
