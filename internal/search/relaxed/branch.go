package relaxed

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// rule is a way to choose a branch.
type rule uint8

const (
	byPseudoCost rule = iota
	byReducedCost
	byActivity
	// These are for dives, which seek a solution and not a proof.
	byLargestFraction
	bySurestRounding
	byCheapestRounding
)

// branch is a decision and, if it rounds a column, what is needed to learn its cost.
type branch struct {
	lit       engine.Lit
	from      float64 // the relaxed cost before it
	distance  float64 // that it moves the column; 0 if it is no rounding
	id        int32
	direction int
}

func (b branch) opposite() branch {
	if b.distance > 0 {
		b.distance = 1 - b.distance
	}
	b.lit, b.direction = b.lit.Not(), up-b.direction
	return b
}

type candidate struct {
	rise  [2]float64
	score float64
	col   int32
}

// brancher is the state of branching.
type brancher struct {
	costs           *pseudoCosts
	taken           branch // until its cost is known
	fractional      []int32
	candidates      []candidate
	lookaheadWork   int64
	fractionalShare float64 // the share of recent relaxed solutions that had a column to branch on
}

// observe records the relaxed cost that the last branch led to.
func (s *searcher) observe(cost float64) {
	if b := s.taken; b.distance > 0 {
		s.recordRise(b, cost-b.from)
	}
	s.taken = branch{}
}

// recordRise counts a failure as the rise that would have caused it, within reason.
func (s *searcher) recordRise(b branch, rise float64) float64 {
	if math.IsInf(rise, 1) {
		rise = min(s.gap(b.from), failureFactor*s.costs.typical())
		if !s.lp.Optimises() {
			rise = 1
		}
	}
	rise = max(rise, 0)
	s.costs.record(b.id, b.direction, rise/max(b.distance, leastDistance))
	return rise
}

func (s *searcher) rounding(col int32, direction int) branch {
	b := branch{s.lp.Up(col), s.lp.Objective(), 1 - s.lp.Fraction(col), s.lp.Columns()[col].ID, up}
	if direction == down {
		return b.opposite()
	}
	return b
}

// choose returns false if the relaxed solution is to be followed.
func (s *searcher) choose(r rule) (branch, bool) {
	if r == byActivity || !s.solved {
		l, open := s.activity.Branch()
		return branch{lit: l}, open
	}
	s.fractional = s.lp.Fractional(s.fractional[:0])
	s.e.Charge(4 * len(s.fractional))
	if !s.onlyFine() { // the choices come first, and often decide the quantities
		s.fractional = slices.DeleteFunc(s.fractional, s.lp.Fine)
	}
	s.fractionalShare += fractionalDecay * (float64(min(len(s.fractional), 1)) - s.fractionalShare)
	switch {
	case len(s.fractional) == 0:
		return branch{}, false
	case r == byPseudoCost:
		return s.byPseudoCost(), true
	case r == byReducedCost:
		return s.byReducedCost(), true
	}
	return s.forDive(r), true
}

// byPseudoCost takes the column whose two branches are expected to raise the cost most,
// and looks ahead on those with few records (Achterberg, Koch and Martin, Operations
// Research Letters 33, 2005).
func (s *searcher) byPseudoCost() branch {
	s.candidates = s.candidates[:0]
	for _, col := range s.fractional {
		id, fraction := s.lp.Columns()[col].ID, s.lp.Fraction(col)
		c := candidate{rise: [2]float64{fraction * s.costs.rate(id, down), (1 - fraction) * s.costs.rate(id, up)}, col: col}
		c.score = s.score(c)
		if s.costs.records(id) == 0 { // a column in many rows is likely to matter
			c.score *= float64(s.lp.Degree(col))
		}
		s.candidates = append(s.candidates, c)
	}
	byScore := func(a, b candidate) int { return cmp.Compare(b.score, a.score) }
	best := slices.MinFunc(s.candidates, byScore)
	if s.lp.Optimises() && s.ground == 0 && float64(s.lookaheadWork) < lookaheadCredit+lookaheadShare*float64(s.nodeWork) {
		slices.SortStableFunc(s.candidates, byScore)
		best = s.lookAhead()
	}
	// A branch that fails goes first, so that it is learned. Otherwise up, which decides more.
	if math.IsInf(best.rise[down], 1) {
		return s.rounding(best.col, down)
	}
	return s.rounding(best.col, up)
}

func (s *searcher) score(c candidate) float64 {
	fraction := s.lp.Fraction(c.col)
	least := leastRise * s.costs.typical()
	return (c.rise[down] + least*fraction) * (c.rise[up] + least*(1-fraction))
}

func (s *searcher) lookAhead() candidate {
	start := s.e.Work()
	best, begun := candidate{score: -1}, false
	for i, since := 0, 0; i < len(s.candidates) && since < lookaheadPatience && !math.IsInf(best.score, 1); i++ {
		c := s.candidates[i]
		if s.costs.records(s.lp.Columns()[c.col].ID) < reliableAfter && !s.e.Stopped() {
			if !begun {
				s.lp.BeginLookahead()
			}
			begun = true
			for direction := range c.rise {
				c.rise[direction] = s.lp.Lookahead(c.col, direction == up, lookaheadPivots)
				s.recordRise(s.rounding(c.col, direction), c.rise[direction])
			}
			c.score = s.score(c)
		}
		since++
		if c.score > best.score {
			best, since = c, 0
		}
	}
	s.lookaheadWork += s.e.Work() - start
	return best
}

// byReducedCost rounds up the fractional column whose variable's other values would
// cost most, and so has the greatest regret. A column that is alone on its variable is
// scored by its pseudo-cost downward, which is the same regret.
func (s *searcher) byReducedCost() branch {
	columns := s.lp.Columns()
	regret := make(map[engine.Var]float64, len(s.fractional))
	for _, col := range s.fractional {
		regret[columns[col].Lit.Var] = math.Inf(1)
	}
	for col := range int32(len(columns)) {
		c := &columns[col]
		if c.Kind != relax.Literal || s.lp.Value(col) > 0 {
			continue
		}
		if least, wanted := regret[c.Lit.Var]; wanted {
			if lo, hi := lp.Bounds(s.e, c); lo < hi {
				regret[c.Lit.Var] = min(least, s.lp.ReducedCost(col))
			}
		}
	}
	s.e.Charge(4 * len(columns))
	best, greatest := s.fractional[0], -1.0
	for _, col := range s.fractional {
		rate := regret[columns[col].Lit.Var]
		if math.IsInf(rate, 1) {
			rate = s.costs.rate(columns[col].ID, down)
		}
		if score := s.lp.Fraction(col) * (rate + s.costs.typical()); score > greatest {
			best, greatest = col, score
		}
	}
	return s.rounding(best, up)
}
