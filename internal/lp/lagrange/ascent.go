package lagrange

import "math"

const (
	// A step starts at firstStep of what would reach the target if the bound were linear.
	firstStep, longestStep, shortestStep = 0.1, 2, 1e-4
	// It grows with each better bound, and shrinks after patience steps without one.
	growth, shrinkage, patience = 1.1, 0.66, 10
	// latestWeight is that of the latest excess in the direction, once there have been enough.
	latestWeight = 0.05
)

// ascent seeks the best prices by the volume algorithm (Barahona and Anbil, Mathematical
// Programming 87, 2000): it steps from the best so far along the mean of the recent excesses.
type ascent struct {
	// These are by moment.
	prices, excess, best, direction []float64

	bound  float64 // at the best prices
	step   float64
	steps  int
	failed int // steps since the best
}

func newAscent(moments int) ascent {
	list := func() []float64 { return make([]float64, moments) }
	return ascent{prices: list(), excess: list(), best: list(), direction: list(), bound: math.Inf(-1), step: firstStep}
}

// Settled reports whether more steps would gain little.
func (a *ascent) Settled() bool { return a.step < shortestStep }

// climb takes the bound and the excess at the prices, and moves those.
func (a *ascent) climb(bound, target float64) {
	a.steps++
	a.failed++
	if bound > a.bound {
		copy(a.best, a.prices)
		a.bound, a.step, a.failed = bound, min(a.step*growth, longestStep), 0
	} else if a.failed%patience == 0 {
		a.step *= shrinkage
	}
	weight, squares := max(latestWeight, 1/float64(a.steps)), 1.0
	for at, excess := range a.excess {
		d := a.direction[at] + weight*(excess-a.direction[at])
		a.direction[at] = d
		if d > 0 || a.best[at] > 0 {
			squares += d * d
		}
	}
	length := a.step * (target - a.bound) / squares
	for at, d := range a.direction {
		a.prices[at] = max(a.best[at]+length*d, 0)
	}
}
