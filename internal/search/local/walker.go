package local

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// walker is a search by itself, as a strategy.
type walker struct {
	env    *strategy.Env
	search *Search // nil if the problem is too large, or refuted
	// refuted says that the first propagation failed.
	refuted bool
}

// Walking returns the strategy that only searches locally, within the domains that propagation
// leaves. With share, it looks for FAC variables and tells the others. It returns nil if it is stopped.
func Walking(env *strategy.Env, p *compile.Program, method Method, share bool) strategy.Strategy {
	w, e := &walker{env: env}, env.NewEngine(p)
	w.refuted = !e.Propagate()
	if !w.refuted {
		w.search = New(env, p, e, method)
	}
	if env.Stop.Load() {
		return nil
	}
	w.refuted = w.refuted && !e.Interrupted()
	if w.search != nil && share {
		w.search.FAC = NewFAC(env.Problem, false)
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
