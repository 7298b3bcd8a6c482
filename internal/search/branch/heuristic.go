package branch

import "github.com/regatta-solver/regatta/internal/search/strategy"

// Heuristic is a named way to branch, which a search makes a strategy of. The public
// heuristics.Ordering is defined as one.
type Heuristic struct {
	spec     strategy.Spec
	brancher func(*Frame, strategy.Settings) strategy.Brancher
}

// NewHeuristic returns a heuristic. The spec's kind needs no New. The maker of
// branchers may return nil once the search is stopped.
func NewHeuristic(spec strategy.Spec, brancher func(*Frame, strategy.Settings) strategy.Brancher) Heuristic {
	return Heuristic{spec, brancher}
}

// Spec returns its name, its keys and the settings that it was given.
func (h Heuristic) Spec() strategy.Spec { return h.spec }

// Defaults returns the default of each of its keys.
func (h Heuristic) Defaults() strategy.Settings {
	return strategy.Defaults(strategy.KindOf(h.spec).Keys)
}

// Brancher returns its brancher for one engine.
func (h Heuristic) Brancher(f *Frame, s strategy.Settings) strategy.Brancher { return h.brancher(f, s) }
