// Package bandit divides work among the options of a search.
package bandit

import (
	"math"
	"math/rand/v2"
)

// Bandit chooses among options by their recent reward for work.
type Bandit struct {
	options  []struct{ reward, work float64 }
	meanGain float64
}

// New returns a bandit for so many options.
func New(options int) Bandit { return Bandit{options: make([]struct{ reward, work float64 }, options)} }

// Worth returns the reward for a gain in cost, by how it compares with the recent ones.
func (b *Bandit) Worth(gain int64) float64 {
	if gain <= 0 {
		return 0
	}
	if b.meanGain == 0 {
		b.meanGain = float64(gain)
	}
	b.meanGain += 0.2 * (float64(gain) - b.meanGain)
	return math.Sqrt(float64(gain) / b.meanGain)
}

// Draw picks an option. Without rewards, all get about the same work.
func (b *Bandit) Draw(chance *rand.Rand) int {
	var reward, work float64
	for _, option := range b.options {
		reward, work = reward+option.reward/float64(len(b.options)), work+option.work/float64(len(b.options))
	}
	best, bestScore := 0, -1.0
	for i, option := range b.options {
		if score := (option.reward + 0.3*reward + 1e-3) / (option.work + 0.1*work + 1) / chance.ExpFloat64(); score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// Record adds what an option has earned and cost, and lets the past fade.
func (b *Bandit) Record(option int, reward float64, work int64) {
	fade := 1 - 0.05/float64(len(b.options))
	for i := range b.options {
		b.options[i].reward, b.options[i].work = b.options[i].reward*fade, b.options[i].work*fade
	}
	b.options[option].reward += reward
	b.options[option].work += float64(work)
}
