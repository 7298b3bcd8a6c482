package relaxed

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// neighbourhood is a way to choose the columns that stay as they are.
type neighbourhood uint8

const (
	// rins keeps the best solution's values: first where the relaxed one agrees, dearest first.
	rins neighbourhood = iota
	// randomRINS keeps the agreeing ones in a random order.
	randomRINS
	// rens keeps the integral values of the relaxed solution, dearest first.
	rens
	// support keeps, at random, only columns that the best solution has raised: a choice is a 1, and to
	// make another, a 0 that could be anywhere must be free.
	support
	neighbourhoodKinds
)

// neighbourhoods fixes most columns and searches the rest, on an engine of its own
// whose ground is level 1, and with a relaxation of only what is left.
type neighbourhoods struct {
	record
	outer, inner *searcher
	options      options

	best          *strategy.Solution
	incumbent     []int64 // the network's variables in the best solution
	freeShare     [neighbourhoodKinds]float64
	spent         [neighbourhoodKinds]int64 // work
	neighbourhood neighbourhood
	entered       bool
	rounds        int
}

// fixing is a column and the value to keep. Those of higher rank are kept first.
type fixing struct {
	column *relax.Column
	value  int64
	rank   float64
}

func (n *neighbourhoods) share() float64 { return neighbourhoodShare * n.yield() }

func (n *neighbourhoods) begin() {
	if n.entered { // the last one was cut short
		n.freeShare[n.neighbourhood] /= freeShareStep
	}
	n.entered = false
}

func (n *neighbourhoods) run(deadline int64) outcome {
	if n.inner == nil {
		n.inner = newSearcher(n.outer.env, n.outer.program, 1, n.options)
		n.inner.costs = n.outer.costs
		for kind := range n.freeShare {
			n.freeShare[kind] = firstFreeShare
		}
	}
	e := n.inner.e
	start := e.Work()
	result := refuted
	if n.entered || n.enter() {
		result = n.search(start + deadline - n.outer.e.Work())
	}
	n.outer.e.Charge(int(e.Work() - start))
	n.spent[n.neighbourhood] += e.Work() - start
	if result == paused {
		return paused
	}
	n.entered = false
	switch {
	case e.Interrupted():
		n.inner = nil
		return ended
	case n.inner.found:
		n.successes++
		n.outer.found = true
	}
	if freeShare := &n.freeShare[n.neighbourhood]; result == refuted {
		*freeShare = min(*freeShare*freeShareStep, 1)
	} else {
		*freeShare /= freeShareStep
	}
	return ended
}

// enter opens a neighbourhood, and reports false if it is plainly empty.
func (n *neighbourhoods) enter() bool {
	s := n.inner
	s.backtrack(0)
	s.e.ForgetClauses()
	s.found, n.entered, n.rounds = false, true, 0
	if !s.e.Propagate() {
		return false
	}
	s.followBest()
	n.readIncumbent()
	n.neighbourhood = neighbourhood(slices.Index(n.spent[:], slices.Min(n.spent[:])))
	if n.best == nil {
		n.neighbourhood = rens
	}
	n.attempts++
	s.e.Push()
	if !s.env.ImposeBest(s.program, s.e) || !n.copyRoot() {
		return false
	}
	for _, f := range n.fixings() {
		if !n.fix(f) {
			return false
		}
	}
	if !s.e.Propagate() {
		return false
	}
	s.lp.Load(n.outer.lp.Snapshot())
	s.learner.Conflicts = int64(neighbourhoodConflicts + n.attempts/neighbourhoodsPerConflict)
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

func (n *neighbourhoods) fixings() []fixing {
	relaxed, random := n.outer.lp, n.outer.env.Rand
	columns := relaxed.Columns()
	var fixings []fixing
	for col := range int32(len(columns)) {
		c := &columns[col]
		// Most kinds keep only the choices, and leave the quantities to the simplex.
		isQuantity := relaxed.Fine(col) && n.neighbourhood != randomRINS
		if isQuantity || !n.outer.decides(c) {
			continue
		}
		f := fixing{c, int64(math.Round(relaxed.Value(col))), random.Float64()}
		if n.neighbourhood != rens {
			f.value = c.Of(n.incumbent[c.Lit.Var])
		}
		const agreement, tieBreak = 1e-4, 1e-6
		switch {
		case n.neighbourhood == support:
			if lo, _ := lp.Bounds(n.outer.e, c); f.value <= lo {
				continue
			}
		case math.Abs(relaxed.Value(col)-float64(f.value)) > agreement:
			f.rank--
		case (n.neighbourhood == rins || n.neighbourhood == rens) && n.outer.solved:
			f.rank *= tieBreak + relaxed.ReducedCost(col)
		}
		fixings = append(fixings, f)
	}
	slices.SortFunc(fixings, func(a, b fixing) int { return cmp.Compare(b.rank, a.rank) })
	n.inner.e.Charge(24 * len(fixings))
	return fixings[:int((1-n.freeShare[n.neighbourhood])*float64(len(fixings)))]
}

// search returns ended when the neighbourhood has had its conflicts.
func (n *neighbourhoods) search(deadline int64) outcome {
	s := n.inner
	for ; s.cuts && n.rounds < neighbourhoodCutRounds; n.rounds++ {
		result := s.solveAtGround(deadline)
		if result != ended {
			return result
		}
		if s.solved {
			s.lp.Separate(true)
		}
	}
	for {
		result := s.descend(byPseudoCost, deadline)
		if result != ended || s.learner.Conflicts <= 0 || s.found && s.program.Cost == engine.NoVar {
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
