// Package sls is stochastic local search: Walksat with Novelty and constraint
// weights. It finds solutions and FAC variables, and proves nothing.
package sls

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "sls".
func Kind() strategy.Kind {
	return strategy.Kind{
		Name:  "sls",
		About: "local search: Walksat with Novelty and constraint weights",
		Keys:  []strategy.Key{strategy.Switch("share", true, "look for FAC variables, and tell the other strategies")},
		New:   start,
	}
}

type walker struct {
	env    *strategy.Env
	search *local.Search // nil if the problem is too large, or refuted
	// refuted says that the first propagation failed.
	refuted bool
}

func start(env *strategy.Env, s strategy.Settings) strategy.Strategy {
	p := env.Program(compile.ForMAC)
	if p == nil {
		return nil
	}
	w, e := &walker{env: env}, env.NewEngine(p)
	if w.refuted = !e.Propagate(); !w.refuted {
		w.search = local.New(env, p, e, local.Aided)
	}
	if env.Stop.Load() {
		return nil
	}
	if w.refuted = w.refuted && !e.Interrupted(); w.search != nil && s.On("share") {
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
		if stats.Decisions++; s.Step() {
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
