package relaxed

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// usefulness estimates, from 0 to 1, how much of its share of the time the relaxation
// should use. It looks at how much of the gap left by propagation the relaxation closes,
// and at whether the search goes on closing the rest.
type usefulness struct {
	trivial float64 // the bound by propagation alone
	root    float64 // the relaxed cost at the root
	linear  float64 // the part of the model that the relaxation states as it is
	solved  bool
	// findingOverProving is how much likelier a better solution is than a proof.
	findingOverProving float64

	markWork  int64   // when the gap was last measured
	markGap   float64 // what it was
	shrinking float64 // from 0 to 1: how steadily the gap has shrunk since
}

func (u *usefulness) begin(s *searcher) {
	if s.program.Cost != engine.NoVar {
		u.trivial = float64(s.e.Min(s.program.Cost))
	}
	u.linear = structure.LinearPart(s.program.Flat)
	u.root, u.shrinking, u.markWork, u.findingOverProving = u.trivial, 1, trialWork/4, leastFinding
}

func (u *usefulness) noteRoot(s *searcher) {
	u.root, u.solved = max(u.root, s.lp.Objective()), u.solved || s.solved
}

func (u *usefulness) discount(s *phased) float64 { return 1 - max(leastUsefulness, u.estimate(s)) }

func (u *usefulness) estimate(s *phased) float64 {
	prior := priorUsefulness * trialWork / float64(trialWork+4*s.e.Work())
	if s.relaxation == nil {
		return prior
	}
	// Without a gap to close, all that it can do is refute, or lead to a first solution.
	estimate := prior * float64(s.lp.Conflicts) / float64(s.env.Stats.Conflicts+1)
	if best := s.env.Port.Best(); best != nil && s.lp.Optimises() {
		proving := u.closingChance(s, float64(best.Cost))
		finding := u.findingChance(s, float64(best.Cost)) * (1 - proving/2)
		estimate, u.findingOverProving = min(proving+finding, 1), finding/max(proving, leastUsefulness)
		prior *= u.rootProgress(s, float64(best.Cost))
	} else if s.lp.Optimises() && u.root > u.trivial+1 {
		estimate = prior
	}
	if s.pricing.prices != nil {
		return max(estimate, pricingUsefulness)
	}
	if !u.solved || s.cuttingRoot {
		return max(estimate, prior)
	}
	return estimate
}

// rootProgress scales the prior of a root that is not yet finished. It starts at 1, and
// tends with work to the square of the part of the gap closed so far.
func (u *usefulness) rootProgress(s *phased, cost float64) float64 {
	closed := u.closed(u.root, cost)
	early := rootTrialWork / float64(rootTrialWork+s.e.Work())
	return early + (1-early)*closed*closed
}

// closed returns the part of the gap between propagation's bound and a cost that a bound closes.
func (u *usefulness) closed(bound, cost float64) float64 {
	return min(max(bound-u.trivial, 0)/max(cost-u.trivial, 1), 1)
}

// findingChance estimates the chance that the relaxation leads to a solution below a cost. It falls
// as the last one that it led to grows old.
func (u *usefulness) findingChance(s *phased, cost float64) float64 {
	closed, recency := min(u.closed(u.root, cost)/guidingClosed, 1), float64(s.foundAt+rootTrialWork)/float64(s.e.Work()+rootTrialWork)
	// On a linear model no other strategy is likely to do better, even where the gap is wide.
	linear := math.Pow(u.linear, closedPower)
	guidance := math.Pow(closed, closedPower-(closedPower-1)*linear)
	return guidance * (leastFinding + (mostFinding-leastFinding)*max(recency, linear*linearRecency))
}

// closingChance estimates the chance that the relaxation closes the gap below a cost.
func (u *usefulness) closingChance(s *phased, cost float64) float64 {
	bound := u.root
	if root := s.tree.root; root != nil && root.children != nil {
		bound = max(bound, root.estimate)
	}
	u.measureShrinking(s.e.Work(), cost-bound)
	// The estimate falls as other strategies prove a better bound.
	lead := min((max(cost-float64(s.env.Port.Bound()), 0)+2)/(max(cost-math.Ceil(bound), 0)+1), 1)
	closed := u.closed(bound, cost)
	stalled := max(stalledUsefulness, math.Pow(closed, nearlyClosedPower))
	return math.Pow(closed, closedPower) * lead * lead * (stalled + (1-stalled)*u.shrinking*u.shrinking)
}

func (u *usefulness) measureShrinking(work int64, gap float64) {
	if work < 2*u.markWork {
		return
	}
	if u.markGap > 0 {
		u.shrinking = min(max(1-gap/u.markGap, 0)/steadyShrink, 1)
	}
	u.markWork, u.markGap = work, gap
}
