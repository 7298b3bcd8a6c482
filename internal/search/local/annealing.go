package local

import (
	"math"
	"math/rand/v2"
)

const (
	firstCycle  = 200
	cycleGrowth = 1.3
)

// band is a range of temperatures. Which one suits a problem is not known, so they take turns.
type band struct{ hottest, coldest float64 }

// annealing decides which worsening moves to make. Its temperature is a share of
// the usual loss, and falls through each of ever longer cycles.
type annealing struct {
	bands      []band
	turn       int
	at, length float64 // in local minima
	usualLoss  float64
	losses     float64
}

func (a *annealing) accepts(loss float64, random *rand.Rand) bool {
	a.at++
	if a.at > a.length {
		a.at, a.length, a.turn = 0, a.length*cycleGrowth, (a.turn+1)%len(a.bands)
	}
	if loss <= tolerance {
		return true
	}
	a.losses++
	a.usualLoss += (loss - a.usualLoss) / min(a.losses, 64)
	b := a.bands[a.turn]
	temperature := a.usualLoss * b.hottest * math.Pow(b.coldest/b.hottest, a.at/a.length)
	return loss <= temperature*random.ExpFloat64()
}
