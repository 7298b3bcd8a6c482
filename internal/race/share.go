package race

import (
	"cmp"
	"math"
)

// Rewards are in units of one ordinary improvement of the cost.
const (
	// boost is the share that the most rewarding arm gains.
	boost = 24
	// factReward is the most for a turn that fixes literals, or raises the bound. Each
	// earns by the part of the variables, or of the gap: a crawl proves nothing.
	factReward = 0.02
	// treeReward is for closing a whole search tree.
	treeReward = 8
	// latestGainWeight is an improvement's part in the mean that it is compared with.
	latestGainWeight = 0.3
	// mostMeanGain, times the latest, caps that mean, so that one early leap does not hide all later steps.
	mostMeanGain = 20
	// Rewards fade over one part in rewardMemory of the race so far, and at least leastMemory seconds.
	rewardMemory, leastMemory = 8, 0.05
	// briefTime, in seconds, is added to an arm's time, so that one lucky turn is not a high rate.
	briefTime = 0.05
	// fewRewards is how many in the whole race so far leave the plain shares in charge.
	fewRewards = 4
)

const (
	// driedUp is the least part of its share that a strategy for finding keeps. It keeps
	// as much as the part of the race that came before the latest solution.
	driedUp = 0.5
	// briefDrought, in seconds, is added to both, since early solutions come in bursts.
	briefDrought = 1
)

const (
	// creditShare is divided among the arms that found the latest solutions, however long ago.
	creditShare = 6
	// An improvement takes leastCredit of all credit, and droughtCredit more if it ends a
	// drought as long as the race.
	leastCredit, droughtCredit = 0.1, 0.5
)

// share books a turn, and returns the arm's claim on the time after it.
func (h *heat) share(a *arm, seconds, progress float64) float64 {
	claimed := a.share
	if a.yields {
		claimed *= 1 - a.env.Stats.Doubt
	}
	if !a.adaptive {
		return claimed
	}
	h.age += seconds
	h.bookClosing(seconds, a.turn.closed)
	h.bookSolutions(a)
	h.bookReward(a, seconds, h.rewardFor(a, seconds, progress))
	switch a.role {
	case finding:
		claimed *= h.freshness()
	case bounding:
		claimed *= h.prospect()
	case reaching:
		claimed = claimed*h.prospect() + reachShare*h.nearness()
	case occasional:
		claimed *= math.Sqrt(h.prospect())
	}
	return claimed + h.boostOf(a) + creditShare*a.credit*h.freshness()
}

func (h *heat) bookSolutions(finder *arm) {
	if finder.turn.gain > 0 {
		taken := leastCredit + droughtCredit*(h.age-h.freshAt)/(h.age+briefDrought)
		for _, a := range h.arms {
			a.credit *= 1 - taken
		}
		finder.credit += taken
	}
	if finder.turn.solutions > 0 {
		h.freshAt = h.age
	}
}

func (h *heat) bookReward(earner *arm, seconds, reward float64) {
	fade := math.Exp(-seconds / (leastMemory + h.age/rewardMemory))
	for _, a := range h.arms {
		a.reward, a.spent = a.reward*fade, a.spent*fade
	}
	earner.reward += reward
	earner.spent += seconds
}

// boostOf grows with an arm's recent reward per second, compared with the best arm's.
func (h *heat) boostOf(a *arm) float64 {
	top := fewRewards / max(h.age, 1)
	for _, other := range h.arms {
		top = max(top, other.rate())
	}
	return boost * a.rate() / top
}

// freshness falls from 1 to driedUp as the latest solution grows old.
func (h *heat) freshness() float64 {
	if h.solutions == 0 {
		return 1
	}
	return max(driedUp, (h.freshAt+briefDrought)/(h.age+briefDrought))
}

// rewardFor rates a turn. progress is the part of its search tree that it closed.
func (h *heat) rewardFor(a *arm, seconds, progress float64) float64 {
	t := &a.turn
	reward := min(t.closed, factReward)
	if fixed := a.env.Stats.Units - a.counted.Units; fixed > 0 {
		reward += min(float64(fixed)/float64(max(len(h.solver.problem.Vars), 1)), factReward)
	}
	reward *= h.prospect()
	if t.gain > 0 {
		mean := cmp.Or(h.meanGain, t.gain)*(1-latestGainWeight) + t.gain*latestGainWeight
		h.meanGain = min(mean, mostMeanGain*t.gain)
		reward += t.gain / h.meanGain
	}
	// A search that would end within a few times the race's age is worth hurrying.
	return reward + treeReward*min(max(progress, 0), seconds/max(h.age, 1))
}

func (s *standing) rate() float64 { return s.reward / (s.spent + briefTime) }
