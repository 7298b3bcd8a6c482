// Package bandit divides work among the options of a search.
package bandit

import "math/rand/v2"

// Bandit chooses among options by their recent reward for work.
type Bandit []struct{ reward, work float64 }

// Draw picks an option. Without rewards, all get about the same work.
func (b Bandit) Draw(chance *rand.Rand) int {
	var reward, work float64
	for _, option := range b {
		reward, work = reward+option.reward/float64(len(b)), work+option.work/float64(len(b))
	}
	best, bestScore := 0, -1.0
	for i, option := range b {
		if score := (option.reward + 0.3*reward + 1e-3) / (option.work + 0.1*work + 1) / chance.ExpFloat64(); score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// Record adds what an option has earned and cost, and lets the past fade.
func (b Bandit) Record(option int, reward float64, work int64) {
	fade := 1 - 0.05/float64(len(b))
	for i := range b {
		b[i].reward, b[i].work = b[i].reward*fade, b[i].work*fade
	}
	b[option].reward += reward
	b[option].work += float64(work)
}
