package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// DomDdeg is dom/ddeg: smallest ratio of domain size to dynamic degree.
func DomDdeg() Ordering {
	return define("dom/ddeg", "smallest ratio of domain size to dynamic degree", newDdeg, nil)
}

// ddeg is dom/ddeg: wdeg/dom with weights that stay 1.
type ddeg struct {
	branch.Static
	*branch.Weights
}

func newDdeg(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	return ddeg{Weights: branch.NewWeights(f, 1)}
}

func (h ddeg) Rank(vars []engine.Var, top *branch.Top) { h.RankDegrees(vars, top, 0, true) }
