package race

import (
	"cmp"
	"math"
)

// share records a turn, and returns the subsolver's share of the time after it.
func (a *attempt) share(sub *subsolver, seconds, progress float64) float64 {
	share := sub.share
	if sub.optional {
		share *= 1 - sub.env.Stats.Discount
	}
	if !sub.adaptive {
		return share
	}
	a.age += seconds
	a.recordClosing(seconds, sub.turn.closed)
	a.recordSolutions(sub)
	a.recordReward(sub, seconds, a.rewardFor(sub, seconds, progress))
	switch sub.role {
	case finding:
		share *= a.recency()
	case bounding:
		share *= a.closingChance()
	case nearBound:
		share = share*a.closingChance() + nearBoundShare*a.narrowness()
	case specialist:
		sub.fruitless += seconds
		share *= a.standing(sub)
	case selfRating:
		share *= math.Sqrt(a.closingChance())
	}
	return share + a.boostOf(sub) + creditShare*sub.credit*a.recency()
}

func (a *attempt) recordSolutions(finder *subsolver) {
	if finder.turn.gain > 0 {
		taken := leastCredit + stagnationCredit*(a.age-a.lastSolutionAt)/(a.age+briefStagnation)
		for _, sub := range a.subsolvers {
			sub.credit *= 1 - taken
		}
		finder.credit += taken
		a.recordLead(finder, taken)
	} else if finder.turn.solutions > 0 { // the first
		a.recordLead(finder, 1)
	}
	if finder.turn.solutions > 0 {
		a.lastSolutionAt = a.age
	}
}

func (a *attempt) recordReward(earner *subsolver, seconds, reward float64) {
	decay := math.Exp(-seconds / (leastMemory + a.age/rewardMemory))
	for _, sub := range a.subsolvers {
		sub.reward, sub.spent = sub.reward*decay, sub.spent*decay
	}
	earner.reward += reward
	earner.spent += seconds
}

// boostOf grows with a subsolver's recent reward per second, compared with the best subsolver's.
func (a *attempt) boostOf(sub *subsolver) float64 {
	top := fewRewards / max(a.age, 1)
	for _, other := range a.subsolvers {
		top = max(top, other.rate())
	}
	return boost * sub.rate() / top
}

// recency is the part of the race that came before the latest solution, and at least leastRecency.
func (a *attempt) recency() float64 {
	if a.solutions == 0 {
		return 1
	}
	return max(leastRecency, (a.lastSolutionAt+briefStagnation)/(a.age+briefStagnation))
}

// rewardFor rates a turn. progress is the part of its search tree that it closed.
func (a *attempt) rewardFor(sub *subsolver, seconds, progress float64) float64 {
	t := &sub.turn
	reward := min(t.closed, factReward)
	if fixed := sub.env.Stats.Units - sub.counted.Units; fixed > 0 {
		reward += min(float64(fixed)/float64(max(len(a.solver.problem.Vars), 1)), factReward)
	}
	reward *= a.closingChance()
	if t.gain > 0 {
		mean := cmp.Or(a.meanGain, t.gain)*(1-latestGainWeight) + t.gain*latestGainWeight
		a.meanGain = min(mean, mostMeanGain*t.gain)
		reward += t.gain / a.meanGain
	}
	// A search that would end within a few times the race's age is worth hurrying.
	return reward + treeReward*min(max(progress, 0), seconds/max(a.age, 1))
}

func (s *history) rate() float64 { return s.reward / (s.spent + briefTime) }
