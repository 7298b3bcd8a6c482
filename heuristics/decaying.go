package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

const (
	decay        = 0.95
	rescaleAbove = 1e100
)

// decaying ranks by weight / domain size, where weights start at the degree and
// fade. Rather than shrink them all, it lets the unit of weight grow.
type decaying struct {
	*branch.Frame
	weight []float64
	unit   float64
}

func newDecaying(f *branch.Frame) decaying {
	d := decaying{f, f.Scores(), 1}
	f.Degrees(d.weight)
	return d
}

func (d *decaying) fade() {
	d.unit /= decay
	if d.unit > rescaleAbove {
		for x, w := range d.weight {
			d.weight[x] = max(w/d.unit, 1/rescaleAbove) // denormal numbers are slow
		}
		d.unit = 1
		d.Engine.Charge(len(d.weight))
	}
}

func (d *decaying) Rank(vars []engine.Var, top *branch.Top) {
	for _, x := range vars {
		top.Offer(x, d.weight[x], d.unit*d.Size(x))
	}
}

func (d *decaying) Restarted(forget bool) {
	if forget {
		d.Degrees(d.weight)
		d.unit = 1
	}
}
