package snap

import (
	"math/big"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

const unlit, light, mended, spare = 0, 1, 2, 3

// cellar has a fuse to mend by the light of the only match, and an action of no use.
func cellar() *Problem {
	one := big.NewRat(1, 1)
	return &Problem{Atoms: 4, Init: []int32{unlit}, Goal: []int32{mended}, Actions: []Action{
		{Name: "burn", Exact: one, Duration: 8, Upsets: []int32{unlit, light},
			Start: Snap{Pre: []int32{unlit}, Add: []int32{light}, Del: []int32{unlit}}, End: Snap{Del: []int32{light}}},
		{Name: "mend", Exact: one, Duration: 5, Invariant: []int32{light}, End: Snap{Add: []int32{mended}}},
		{Name: "rummage", Exact: one, Duration: 1, End: Snap{Add: []int32{spare}}},
	}}
}

func TestPruneDropsWhatCannotServeTheGoal(t *testing.T) {
	p := cellar()
	p.Prune(t.Context())
	if len(p.Actions) != 2 || p.Actions[0].Name != "burn" || p.Actions[1].Name != "mend" {
		t.Errorf("kept %v", p.Actions)
	}
}

func TestAnEffectAtTheStartServesAtOnceButItsActionMustEnd(t *testing.T) {
	p := cellar()
	if got := p.Earliest(t.Context()); got != 8 {
		t.Errorf("the bound is %d", got)
	}
	p.Init = nil
	if got := p.Earliest(t.Context()); got != task.Never {
		t.Errorf("without a match the bound is %d", got)
	}
}

func TestRefuteKnowsThatEveryActionEnds(t *testing.T) {
	p := cellar()
	if p.Refute() {
		t.Error("the fuse cannot be mended")
	}
	p.Goal = []int32{mended, light}
	p.Actions[0].Start.Pre = nil
	if !p.Refute() {
		t.Error("the light may outlast the plan")
	}
}

func TestRelaxKeepsAPlanThatNeedsAnOverlap(t *testing.T) {
	r := cellar().Relax(t.Context())
	if r.Unsolvable || r.Exact || r.Task == nil {
		t.Fatalf("got %+v", r)
	}
	if got := plantest.Optimum(r.Task); got != 5 {
		t.Errorf("the relaxation takes %d", got)
	}
}

func TestRelaxIsExactWhereNoOverlapMatters(t *testing.T) {
	p := cellar()
	p.Actions[0].Start.Add, p.Actions[0].End, p.Actions[0].Upsets = nil, Snap{Add: []int32{light}}, []int32{unlit}
	if r := p.Relax(t.Context()); !r.Exact {
		t.Errorf("got %+v", r)
	}
	p.Goal = []int32{unlit, mended}
	if r := p.Relax(t.Context()); !r.Unsolvable {
		t.Errorf("with the match to be kept, got %+v", r)
	}
}
