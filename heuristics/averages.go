package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

const (
	bias         = 8       // an observation moves an average by one part in so many
	averagedSpan = 1 << 10 // wider domains share one average among their values,
	averagedRoom = 1 << 21 // as do all once there are so many
)

// averages is a moving average for each value of each of the problem's variables.
type averages struct {
	e     *engine.Engine
	start []int32
	means []float64
}

func newAverages(f *branch.Frame) averages {
	net := f.Program.Net
	a := averages{e: f.Engine, start: make([]int32, net.Vars()+1)}
	for _, x := range f.Program.Vars {
		a.start[x+1] = int32(min(net.Domain(x).Max()-net.Domain(x).Min(), averagedSpan) + 1)
	}
	for x := range net.Vars() {
		span := a.start[x+1]
		if span == 0 || span > averagedSpan || a.start[x] > averagedRoom {
			span = 1
		}
		a.start[x+1] = a.start[x] + span
	}
	a.means = make([]float64, a.start[net.Vars()])
	return a
}

func (a *averages) of(x engine.Var) []float64 { return a.means[a.start[x]:a.start[x+1]] }

func (a *averages) observe(l engine.Lit, seen float64) {
	means := a.of(l.Var)
	if len(means) > 1 {
		if l.Op != engine.OpEQ {
			return
		}
		means = means[l.Value-a.e.Base(l.Var):]
	}
	means[0] = ((bias-1)*means[0] + seen) / bias
}

// survey returns the value of x with the least average, and the sum over its values.
func (a *averages) survey(x engine.Var) (least int64, sum float64) {
	e, means := a.e, a.of(x)
	least = e.Min(x)
	if len(means) == 1 {
		return least, means[0] * float64(e.Size(x))
	}
	base := e.Base(x)
	for v := least; v <= e.Max(x); v = e.Next(x, v) {
		sum += means[v-base]
		if means[v-base] < means[least-base] {
			least = v
		}
	}
	e.Charge(2 * int(e.Size(x)))
	return least, sum
}

// Value returns the value with the least average.
func (a *averages) Value(x engine.Var) int64 {
	least, _ := a.survey(x)
	return least
}
