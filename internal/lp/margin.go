package lp

import (
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
)

// LeastFineSpan is the span from which a column is more like a quantity than a choice.
const LeastFineSpan = 16

// Fine reports whether a column has so many values left that rounding it costs little, and
// branching on it only passes its fraction on to another.
func (p *Propagator) Fine(col int32) bool { return p.box.Span(col) >= LeastFineSpan }

// Inside returns a relaxed solution that keeps a margin to the sides of the rows, or nil if it
// finds none. With a share of 1 the margin is what rounding the fine columns either way can add
// to a row (Neumann, Stein and Sudermann-Merx, Computational Optimization and Applications 72, 2019).
// It follows a Propagate that returned Solved.
func (p *Propagator) Inside(share float64) []float64 {
	p.simplex.Checkpoint()
	for i, r := range p.active {
		lo, hi := r.sides()
		margin := min(share*p.roundingError(r), (hi-lo)/2)
		p.simplex.SetRowBounds(i, lo+margin, hi-margin)
	}
	limits := p.limits(false)
	limits.Iterations = int64(len(p.active))
	var values []float64
	if p.simplex.Solve(limits) == simplex.Optimal {
		values = make([]float64, p.solvedColumns())
		for col := range p.solvedColumns() {
			values[col] = p.readValue(col)
		}
	}
	p.simplex.Rollback()
	p.chargeSimplex()
	return values
}

// roundingError sums over the fine columns that are not at a bound. It is 0 for a cut, which
// follows from the other rows, and where those columns count 1 each, as in a flow, which can
// be rounded as it is.
func (p *Propagator) roundingError(r *pooledRow) float64 {
	var sum, largest float64
	for _, t := range r.Terms {
		if v := p.values[t.Col]; p.Fine(t.Col) && v > float64(p.box.Lo[t.Col]) && v < float64(p.box.Hi[t.Col]) {
			size := float64(exact.Abs(t.Coef))
			sum, largest = sum+size, max(largest, size)
		}
	}
	p.e.Charge(len(r.Terms) / simplexPerWork)
	if r.Cut || largest <= 1 {
		return 0
	}
	return sum
}
