package portfolio_test

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/fac"
	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/mac"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
	"github.com/regatta-solver/regatta/sharing"
	"github.com/regatta-solver/regatta/sls"
)

// crowded puts one pigeon too many in the holes, in a way that takes a search to refute.
func crowded(holes int) *model.Model {
	m := model.New()
	pigeons := m.Ints("pigeon", holes+1, 1, holes)
	for i, p := range pigeons {
		for _, q := range pigeons[:i] {
			m.Add(model.Ne(p, q))
		}
	}
	return m
}

func TestEverySettingHasATypedOption(t *testing.T) {
	common := []mac.Option{
		mac.LastConflict(1), mac.ConflictOrdering(true), mac.RandomTies(true), mac.Values(mac.Max), mac.Restarts(mac.Luby),
		mac.Cutoff(7), mac.Growth(20), mac.ForgetEvery(3), mac.SaveSolutions(false), mac.ExactValues(true),
		mac.PrimaryFirst(true), mac.FACAdvice(false), mac.Learning(true),
	}
	const spelled = ":lc=1:cos=true:ties=random:value=max:restart=luby:cutoff=7:growth=20:forget=3:save=false:exact=true:primary=true:fac=false:learn=true"
	for want, s := range map[string]portfolio.Strategy{
		"pick/dom:mode=1" + spelled:     mac.New(heuristics.PickDom(heuristics.PickMode(1)), common...),
		"rotate:mode=0" + spelled:       mac.New(heuristics.Rotate(heuristics.PickMode(0)), common...),
		"wdeg/dom:decay=true" + spelled: mac.New(heuristics.WdegDom(heuristics.Decay(true)), common...),
		"sls:share=false":               sls.New(sls.ShareFAC(false)),
		"fac:facvars=false:hybrid=false:weights=false:share=false:relaxed=true:lc=1:focus=run:progress=fixed": fac.New(
			fac.Variables(false), fac.Hybrid(false), fac.Weights(false), fac.ShareFAC(false), fac.Relaxed(true),
			fac.LastConflict(1), fac.FocusWholeRun(), fac.FixedProgress()),
	} {
		if keys := len(strategy.KindOf(s).Keys); s.String() != want || strings.Count(want, "=") != keys {
			t.Errorf("got %s, want %s, with all %d keys", s, want, keys)
		}
		if _, err := portfolio.NewSolver(crowded(2), portfolio.WithStrategies(s)); err != nil {
			t.Error(err)
		}
	}
}

func TestEveryTypedChoiceIsAccepted(t *testing.T) {
	all := []portfolio.Strategy{portfolio.Auto()}
	for _, ordering := range heuristics.All() {
		all = append(all, mac.New(ordering, mac.RandomTies(false)))
	}
	for _, order := range []mac.ValueOrder{mac.Min, mac.Max, mac.Random, mac.Rotate, mac.Split, mac.Objective, mac.BIVS} {
		for _, schedule := range []mac.Schedule{mac.Geometric, mac.Luby, mac.Never} {
			all = append(all, mac.New(heuristics.Dom(), mac.Values(order), mac.Restarts(schedule)))
		}
	}
	for _, s := range all {
		result, err := portfolio.Solve(t.Context(), crowded(3), portfolio.WithStrategies(s), portfolio.WithWorkers(1), portfolio.WithoutPresolve())
		if err != nil || result.Status != portfolio.Unsatisfiable {
			t.Errorf("%s: got %+v, %v", s, result, err)
		}
	}
}

func TestATypedMixRunsAsItsSpellingDoes(t *testing.T) {
	effort := func(options ...portfolio.Option) (counts []portfolio.Share) {
		options = append(options, portfolio.WithWorkers(1), portfolio.WithoutPresolve())
		result, err := portfolio.Solve(t.Context(), crowded(8), options...)
		if err != nil {
			t.Fatal(err)
		}
		for _, share := range result.Strategies {
			share.Time = 0
			counts = append(counts, share)
		}
		return counts
	}
	typed := portfolio.WithStrategies(
		mac.New(heuristics.CHS(), mac.LastConflict(5), mac.Option{}, mac.LastConflict(1)), mac.New(heuristics.Dom(), mac.Learning(true)))
	shared := effort(typed)
	if spelled := effort(portfolio.WithMix("chs:lc=1", "dom:learn=true")); !slices.Equal(shared, spelled) {
		t.Errorf("typed %v, spelled %v", shared, spelled)
	}
	if same := effort(typed, portfolio.WithSharing(sharing.Everything())); !slices.Equal(shared, same) {
		t.Errorf("sharing everything gives %v, and the default %v", same, shared)
	}
	if muted := effort(typed, portfolio.WithSharing(sharing.SolutionsAndBounds())); slices.Equal(shared, muted) {
		t.Errorf("the search is the same without shared clauses: %v", muted)
	}
}

func TestAWrongTypedMixIsAnError(t *testing.T) {
	for want, strategies := range map[string][]portfolio.Strategy{
		"needs at least one strategy":  nil,
		`unknown strategy ""`:          {sls.New(), {}},
		"a whole number from 0 to 3":   {mac.New(heuristics.PickDom(heuristics.PickMode(4)))},
		`lc is "-1"`:                   {fac.New(fac.LastConflict(-1))},
		"one of geometric, luby, none": {mac.New(heuristics.Dom(), mac.Restarts("often"))},
	} {
		_, err := portfolio.Solve(t.Context(), crowded(2), portfolio.WithStrategies(strategies...))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %s", err, want)
		}
	}
}

func TestAProgramsOwnOrderingCanLearn(t *testing.T) {
	m := model.New()
	order := m.Ints("x", 5, 1, 5)
	m.Add(model.AllDifferent(order...))
	own := portfolio.WithOrdering("own", order, func() portfolio.Ordering { return lastFirst{new(atomic.Int64)} })
	result, err := portfolio.Count(t.Context(), m, own, portfolio.WithMix("own:learn=true"), portfolio.WithWorkers(1))
	if err != nil || !result.Complete || result.Solutions != 120 || len(result.Faults) > 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}
