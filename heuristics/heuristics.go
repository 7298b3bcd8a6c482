// Package heuristics is Regatta's variable orderings, one to a file. Package mac
// makes a complete search of one:
//
//	mac.New(heuristics.PickDom(heuristics.PickMode(0)), mac.LastConflict(2))
//
// docs/strategies.md has the formulas and their sources.
package heuristics

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Ordering is a way to choose the variable to branch on.
type Ordering branch.Heuristic

// String returns its name in a mix, with any settings.
func (o Ordering) String() string { return branch.Heuristic(o).Spec().String() }

// All returns every ordering, with its default settings.
func All() []Ordering {
	return []Ordering{
		PickDom(), FRBDom(), FRBADom(), FLBDom(), FLBADom(), CACD(), CHS(), Wdeg(), WdegDom(), EWdegDom(),
		COS(), Dom(), DomDdeg(), Brelaz(), ABS(), IBS(), CRBS(), Lexico(), Rotate(), Annotated(),
	}
}

type builder func(*branch.Frame, strategy.Settings) branch.Ordering

// define returns an ordering with its own keys, and then the usual ones with these defaults.
func define(name, about string, build builder, defaults strategy.Settings, own ...strategy.Key) Ordering {
	kind := strategy.Kind{Name: name, About: about, Keys: append(own, branch.Keys(defaults)...)}
	return Ordering(branch.NewHeuristic(strategy.Specify(kind), func(f *branch.Frame, s strategy.Settings) strategy.Brancher {
		return branch.New(build(f, s), s, f)
	}))
}

func with[S ~strategy.Setting](o Ordering, settings []S) Ordering {
	h := branch.Heuristic(o)
	return Ordering(branch.NewHeuristic(strategy.With(h.Spec(), settings...), h.Brancher))
}
