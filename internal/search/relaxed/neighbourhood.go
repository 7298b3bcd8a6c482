package relaxed

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/search/bandit"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// neighbourhoods fixes most columns and searches the rest, on an engine of its own
// whose ground is level 1, and with a relaxation of only what is left.
type neighbourhoods struct {
	outer   *phased
	inner   *searcher
	options options

	best      *strategy.Solution
	incumbent []int64 // the network's variables in the best solution
	kinds     []neighbourhood
	tallies   bandit.Bandit // by kind
	failures  int           // since the last better solution

	entered       bool
	kind          int
	start, budget int64 // the inner engine's work when it entered, and how much it may add
}

func (n *neighbourhoods) share() float64 { return n.outer.findingShare() }

func (n *neighbourhoods) begin() {
	if n.entered { // the last one was cut short
		n.leave(ended)
	}
}

func (n *neighbourhoods) run(deadline int64) outcome {
	if n.inner == nil {
		n.inner = newSearcher(n.outer.env, n.outer.program, 1, n.options)
		n.inner.costs = n.outer.costs
		n.kinds = newNeighbourhoods()
		n.tallies = bandit.New(len(n.kinds))
	}
	e := n.inner.e
	start := e.Work()
	result := refuted
	if n.entered || n.enter() {
		result = n.search(min(start+deadline-n.outer.e.Work(), n.end()))
	}
	n.outer.e.Charge(int(e.Work() - start))
	if result == paused && e.Work() < n.end() {
		return paused
	}
	n.leave(result)
	if e.Interrupted() {
		n.inner = nil
	}
	return ended
}

// end returns the inner engine's work at which it gives up. A first descent that is cut short is worth nothing.
func (n *neighbourhoods) end() int64 {
	if !n.inner.found && math.MaxInt64-n.inner.learner.Conflicts < descentConflicts {
		return n.start + descentEffort*n.budget
	}
	return n.start + n.budget
}

// leave rewards the kind. That grows if its search has finished, and shrinks if it got nowhere.
func (n *neighbourhoods) leave(result outcome) {
	h, reward := &n.kinds[n.kind], 0.0
	n.failures++
	if n.inner.found {
		n.outer.found, n.outer.foundAt, n.failures = true, n.outer.e.Work(), 0
		if n.best != nil {
			reward = n.tallies.Worth(n.best.Cost - n.outer.env.Port.Best().Cost)
		}
	}
	n.tallies.Record(n.kind, reward, n.inner.e.Work()-n.start)
	switch {
	case result == refuted:
		h.freeShare = min(h.freeShare*freeShareStep, 1)
	case !n.inner.found:
		h.freeShare /= freeShareStep
	}
	n.entered = false
}

// enter opens a neighbourhood, and reports false if it is plainly empty.
func (n *neighbourhoods) enter() bool {
	s := n.inner
	s.backtrack(0)
	s.e.ForgetClauses()
	s.found, n.entered, n.start = false, true, s.e.Work()
	if !s.e.Propagate() {
		return false
	}
	s.followBest()
	n.readIncumbent()
	n.kind = 0
	if n.best != nil {
		n.kind = n.tallies.Draw(s.env.Rand)
	}
	s.e.Push()
	if !s.env.ImposeBest(s.program, s.e) || !n.copyRoot() {
		return false
	}
	for _, f := range n.fixings(&n.kinds[n.kind]) {
		if !n.fix(f) {
			return false
		}
	}
	if !s.e.Propagate() {
		return false
	}
	s.lp.Load(n.outer.lp.Snapshot())
	s.learner.Conflicts = math.MaxInt64
	n.budget = (neighbourhoodEffort + int64(n.failures)/failuresPerEffort) * max(s.e.Work()-n.start, leastEntryWork)
	return true
}

func (n *neighbourhoods) fix(f fixing) bool {
	e := n.inner.e
	lo, hi := lp.Bounds(e, f.column)
	if f.value < lo || f.value > hi {
		return true
	}
	return (f.value == lo || e.Set(f.column.AtLeast(f.value), engine.Given())) &&
		(f.value == hi || e.Set(f.column.AtMost(f.value), engine.Given()))
}

// readIncumbent propagates the best solution, to learn the values of the network's other variables.
func (n *neighbourhoods) readIncumbent() {
	s := n.inner
	if n.best == s.followed {
		return
	}
	strategy.Suppose(s.program, s.e, slices.All(s.followed.Values))
	n.best, n.incumbent = s.followed, strategy.Minima(n.incumbent, s.e)
	s.e.Backtrack(0)
}

// copyRoot gives the inner engine the outer one's bounds, and the holes of its small domains.
func (n *neighbourhoods) copyRoot() bool {
	from, to := n.outer.e, n.inner.e
	vars := n.outer.program.Net.Vars()
	to.Charge(2 * vars)
	for x := range engine.Var(vars) {
		if !to.SetMin(x, from.Min(x), engine.Given()) || !to.SetMax(x, from.Max(x), engine.Given()) {
			return false
		}
		if to.Size(x) <= from.Size(x) || to.Size(x) > mostCopiedValues {
			continue
		}
		for v := to.Min(x); v <= to.Max(x); v = to.Next(x, v) {
			if !from.Has(x, v) && !to.Remove(x, v, engine.Given()) {
				return false
			}
		}
	}
	return true
}

// search goes on after each solution, for a better one.
func (n *neighbourhoods) search(deadline int64) outcome {
	s := n.inner
	for {
		result := s.descend(byPseudoCost, deadline)
		if result != ended || s.found && s.program.Cost == engine.NoVar {
			return result
		}
		s.backtrack(s.ground)
		s.followed = s.env.Port.Best()
		if !s.env.ImposeBest(s.program, s.e) || !s.e.Propagate() {
			return refuted
		}
		s.learner.Tidy()
	}
}
