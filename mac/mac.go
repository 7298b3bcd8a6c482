// Package mac is complete search that maintains arc consistency: binary
// branching, restarts with nogoods, and branch and bound.
//
//	portfolio.Solve(ctx, m, portfolio.WithStrategies(
//		mac.New(heuristics.PickDom(), mac.LastConflict(2)),
//		mac.New(heuristics.CHS(), mac.Restarts(mac.Luby))))
package mac

import (
	"slices"

	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Strategy is what portfolio.WithStrategies takes.
type Strategy = strategy.Spec

// New returns the search that branches by an ordering.
func New(ordering heuristics.Ordering, options ...Option) Strategy {
	h := branch.Heuristic(ordering)
	kind := strategy.KindOf(h.Spec())
	kind.Complete, kind.Enumerates = true, true
	kind.Keys = append(slices.Clip(kind.Keys), strategy.Switch(keyLearn, false, "learn a clause from each conflict"))
	kind.New = func(env *strategy.Env, s strategy.Settings) strategy.Strategy { return start(env, h, s) }
	return strategy.With(strategy.OfKind(h.Spec(), kind), options...)
}

func start(env *strategy.Env, h branch.Heuristic, s strategy.Settings) strategy.Strategy {
	flavour := compile.ForMAC
	if s.On(keyLearn) {
		flavour = compile.ForLearning
	}
	p := env.Program(flavour)
	if p == nil {
		return nil
	}
	e := env.NewEngine(p)
	brancher := h.Brancher(&branch.Frame{Env: env, Program: p, Engine: e}, s)
	switch {
	case brancher == nil:
		return nil
	case s.On(keyLearn):
		return learn.New(env, p, e, brancher)
	}
	return newSearch(env, p, e, brancher)
}
