package lns

import (
	"strconv"

	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// guide is a brancher that can search a neighbourhood in several styles.
type guide interface {
	styles() int
	// toward begins a search around a solution, which has a value for each variable.
	toward(solution []int64, style int)
}

// activityGuide keeps to the solution's values, or only starts from them.
type activityGuide struct{ *learn.Activity }

func (activityGuide) styles() int { return 2 }

func (g activityGuide) toward(solution []int64, style int) { g.Toward(solution, style == 0) }

// plainGuide has a brancher for each style.
type plainGuide struct {
	strategy.Brancher
	all      []strategy.Brancher
	e        *engine.Engine
	solution []int64 // set in the first style, which keeps to it
}

func newPlainGuide(env *strategy.Env, p *compile.Program, e *engine.Engine) *plainGuide {
	g := &plainGuide{e: e}
	for _, style := range []struct {
		ordering heuristics.Ordering
		value    string
		primary  bool
	}{
		{heuristics.FRBADom(), "objective", false},
		{heuristics.FRBADom(), "objective", false},
		{heuristics.FRBADom(), "random", true},
		{heuristics.FRBADom(), "bivs", true},
		{heuristics.WdegDom(), "objective", true},
	} {
		settings := strategy.Settings{"lc": "1", "ties": "random", "value": style.value, "primary": strconv.FormatBool(style.primary)}
		g.all = append(g.all, branch.Heuristic(style.ordering).Brancher(&branch.Frame{Env: env, Program: p, Engine: e}, settings))
	}
	g.Brancher = g.all[0]
	return g
}

func (g *plainGuide) styles() int { return len(g.all) }

func (g *plainGuide) toward(solution []int64, style int) {
	if g.Brancher, g.solution = g.all[style], nil; style == 0 {
		g.solution = solution
	}
	g.Restarted()
}

func (g *plainGuide) Branch() (engine.Lit, bool) {
	l, open := g.Brancher.Branch()
	if open && g.solution != nil && g.e.Has(l.Var, g.solution[l.Var]) {
		return engine.EQ(l.Var, g.solution[l.Var]), true
	}
	return l, open
}
