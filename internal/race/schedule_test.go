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
