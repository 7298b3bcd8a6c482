package relaxed

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
)

const (
	// leastPromise keeps a little time for a relaxation that seems useless.
	leastPromise = 0.015
	// unknownPromise is its claim while there is nothing to judge it by.
	unknownPromise = 0.25
	// trialWork, about a second, is how long a good relaxation has its full share before the gap must shrink.
	trialWork = 200_000_000
	// doubtWork is how long an unfinished root has the benefit of the doubt.
	doubtWork = trialWork / 16
	// hopefulShrink is the part of the gap that must go each time that the work doubles.
	hopefulShrink = 0.25
	// stalledPromise is what is left of its claim while the gap does not shrink.
	stalledPromise = 0.1
	// steepness is the power of the share closed. Propagation alone is often so weak that half is nothing.
	steepness = 4
)

// payoff judges whether the relaxation deserves time: by how much of the gap that
// propagation leaves it closes, and by whether its search goes on closing the rest.
type payoff struct {
	trivial float64 // the bound by propagation alone
	root    float64 // the relaxed cost at the root
	solved  bool

	markWork int64   // when the gap was last measured
	markGap  float64 // what it was
	hope     float64
}

func (p *payoff) begin(s *searcher) {
	if s.program.Cost != engine.NoVar {
		p.trivial = float64(s.e.Min(s.program.Cost))
	}
	p.root, p.hope, p.markWork = p.trivial, 1, trialWork/4
}

func (p *payoff) noteRoot(s *searcher) {
	p.root, p.solved = max(p.root, s.lp.Objective()), p.solved || s.solved
}

func (p *payoff) doubt(s *phased) float64 { return 1 - max(leastPromise, p.promise(s)) }

func (p *payoff) promise(s *phased) float64 {
	patience := unknownPromise * trialWork / float64(trialWork+4*s.e.Work())
	if s.relaxation == nil {
		return patience
	}
	// Without a gap to close, all that it can do is refute, or lead to a first solution.
	promise := patience * float64(s.lp.Stats.Conflicts) / float64(s.env.Stats.Conflicts+1)
	if best := s.env.Port.Best(); best != nil && s.lp.Optimises() {
		promise = p.closing(s, float64(best.Cost))
		patience *= p.earned(s, float64(best.Cost))
	} else if s.lp.Optimises() && p.root > p.trivial+1 {
		promise = patience
	}
	if !p.solved || s.tightening {
		return max(promise, patience)
	}
	return promise
}

// earned is how much of its patience a root that is not yet finished deserves, by the part of
// the gap that it has closed so far. That matters more the longer it has taken.
func (p *payoff) earned(s *phased, cost float64) float64 {
	closed := min(max(p.root-p.trivial, 0)/max(cost-p.trivial, 1), 1)
	benefit := doubtWork / float64(doubtWork+s.e.Work())
	return benefit + (1-benefit)*closed*closed
}

// closing is the chance, roughly, that the relaxation is the way to close the gap below a cost.
func (p *payoff) closing(s *phased, cost float64) float64 {
	bound := p.root
	if root := s.tree.root; root != nil && root.children != nil {
		bound = max(bound, root.estimate)
	}
	p.measureHope(s.e.Work(), cost-bound)
	closed := min((bound-p.trivial)/max(cost-p.trivial, 1), 1)
	// A bound that others have passed is worth as much less as it lags.
	lead := min((max(cost-float64(s.env.Port.Bound()), 0)+2)/(max(cost-math.Ceil(bound), 0)+1), 1)
	return math.Pow(closed, steepness) * lead * lead * (stalledPromise + (1-stalledPromise)*p.hope*p.hope)
}

func (p *payoff) measureHope(work int64, gap float64) {
	if work < 2*p.markWork {
		return
	}
	if p.markGap > 0 {
		p.hope = min(max(1-gap/p.markGap, 0)/hopefulShrink, 1)
	}
	p.markWork, p.markGap = work, gap
}
