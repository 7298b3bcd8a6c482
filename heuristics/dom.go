package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Dom is dom: smallest domain.
func Dom() Ordering { return define("dom", "smallest domain", newDom, nil) }

// dom takes the smallest domain.
type dom struct {
	branch.Static
	*branch.Frame
}

func newDom(f *branch.Frame, _ strategy.Settings) branch.Ordering { return dom{Frame: f} }

func (h dom) Rank(vars []engine.Var, top *branch.Top) {
	for _, x := range vars {
		top.Offer(x, 1, h.Size(x))
	}
}
