package shop

import (
	"math"
	"math/rand/v2"
)

// thermostat keeps the temperature at which a given part of the worsening moves is taken,
// so that annealing needs to know nothing of the scale of a cost.
type thermostat struct {
	temperature float64
	seen, logs  float64
	part        float64
}

// aim sets the part to take, from cold to hot as the heat goes from 0 to 1.
func (t *thermostat) aim(cold, hot, heat float64) { t.part = cold * math.Pow(hot/cold, heat) }

// threshold returns how much worse the next move may be.
func (t *thermostat) threshold(random *rand.Rand) float64 { return t.temperature * random.ExpFloat64() }

// note takes in that a move was worse by so much, or at least that, and whether it was taken.
func (t *thermostat) note(worse float64, taken bool) {
	if worse <= 0 {
		return
	}
	// The first moves give the scale: the geometric mean of what they lose, times the part.
	if t.seen < firstMoves {
		t.seen++
		t.logs += math.Log(worse)
		t.temperature = math.Exp(t.logs/t.seen) * t.part
	} else if taken {
		t.temperature *= 1 - thermostatGain
	} else {
		t.temperature *= 1 + thermostatGain*t.part
	}
}
