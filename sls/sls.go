// Package sls is stochastic local search: Walksat with Novelty and constraint
// weights. It finds solutions and FAC variables, and proves nothing.
package sls

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Strategy is what portfolio.WithStrategies takes.
type Strategy = strategy.Spec

// Option is a setting of [New].
type Option strategy.Setting

const keyShare = "share"

// ShareFAC looks for FAC variables, and tells the other strategies. It is on by default.
func ShareFAC(on bool) Option { return strategy.Set(keyShare, on) }

// New returns the strategy "sls".
func New(options ...Option) Strategy {
	return strategy.With(strategy.Specify(strategy.Kind{
		Name:  "sls",
		About: "local search: Walksat with Novelty and constraint weights",
		Keys:  []strategy.Key{strategy.Switch(keyShare, true, "look for FAC variables, and tell the other strategies")},
		New:   strategy.Over(compile.ForMAC, start),
	}), options...)
}

type walker struct {
	env    *strategy.Env
	search *local.Search // nil if the problem is too large, or refuted
	// refuted says that the first propagation failed.
	refuted bool
}

func start(env *strategy.Env, p *compile.Program, s strategy.Settings) strategy.Strategy {
	w, e := &walker{env: env}, env.NewEngine(p)
	w.refuted = !e.Propagate()
	if !w.refuted {
		w.search = local.New(env, p, e, local.Aided)
	}
	if env.Stop.Load() {
		return nil
	}
	w.refuted = w.refuted && !e.Interrupted()
	if w.search != nil && s.On(keyShare) {
		w.search.FAC = local.NewFAC(env.Problem, false)
	}
	return w
}

func (w *walker) Run(work int64) strategy.Status {
	s, stats := w.search, &w.env.Stats
	if w.refuted {
		return strategy.Exhausted
	}
	if s == nil {
		return strategy.Idle
	}
	s.Exchange()
	for end := stats.Work + work; stats.Work < end && !s.Finished() && !w.env.Stop.Load(); stats.Work += s.Spent() {
		stats.Decisions++
		if s.Step() {
			stats.Conflicts++
		}
	}
	s.Exchange()
	stats.Work += s.Spent()
	if s.FAC != nil {
		s.ShareFAC()
	}
	if s.Finished() {
		return strategy.Idle
	}
	return strategy.Paused
}
