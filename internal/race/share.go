package race

import (
	"cmp"
	"math"
)

// share records a turn, and returns the subsolver's share of the time after it.
func (a *attempt) share(sub *subsolver, seconds float64) float64 {
	share := sub.share
	if sub.optional {
		share *= 1 - sub.env.Stats.Discount
	}
	if !sub.adaptive {
		return share
	}
	a.age += seconds
	a.recordLead(sub)
	a.recordReward(sub, seconds)
	if sub.role == specialist {
		sub.fruitless += seconds
		share *= a.standing(sub)
	}
	return share + a.boostOf(sub)
}

// recordReward pays a subsolver for its turn's gain in cost, compared with the recent gains,
// and for the part of the gap that its bounds closed.
func (a *attempt) recordReward(earner *subsolver, seconds float64) {
	decay := math.Exp(-seconds / (briefTime + a.age/rewardMemory))
	for _, sub := range a.subsolvers {
		sub.reward, sub.spent = sub.reward*decay, sub.spent*decay
	}
	earner.spent += seconds
	if bulk(a.extent) < 1 { // otherwise a proof is out of reach
		earner.reward += min(gapReward*earner.turn.closed, 1)
	}
	if gain := earner.turn.gain; gain > 0 {
		mean := cmp.Or(a.meanGain, gain)*(1-latestWeight) + gain*latestWeight
		a.meanGain = min(mean, mostMeanGain*gain)
		earner.reward += gain / a.meanGain
	}
}

// boostOf is a subsolver's part of the boost, by its recent reward per second.
func (a *attempt) boostOf(sub *subsolver) float64 { return boost * sub.rate() / a.totalRate() }

func (a *attempt) totalRate() float64 {
	total := 0.0
	for _, sub := range a.subsolvers {
		total += sub.rate()
	}
	return max(total, fewRewards/max(a.age, 1))
}

func (s *history) rate() float64 { return s.reward / (s.spent + briefTime) }
