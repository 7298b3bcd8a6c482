package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Brelaz is bz: smallest domain, then greatest dynamic degree.
func Brelaz() Ordering {
	return define("bz", "smallest domain, then greatest dynamic degree", newBrelaz, nil)
}

// brelaz takes the smallest domain and, among those, the greatest dynamic degree.
type brelaz struct {
	branch.Static
	*branch.Weights
}

func newBrelaz(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	return brelaz{Weights: branch.NewWeights(f, 1)}
}

func (h brelaz) Rank(vars []engine.Var, top *branch.Top) {
	perValue := float64(h.Program.Net.Constraints() + 1) // more than any degree
	for _, x := range vars {
		if penalty := perValue * h.Size(x); top.Admits(x, h.Bound(x)-penalty, 1) {
			top.Offer(x, h.Degree(x)-penalty, 1)
		}
	}
}
