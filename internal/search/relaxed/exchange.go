package relaxed

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// exchangeAtRoot returns to the root and takes what the board has. Following its solution costs a
// propagation, which is wasted until there is a search. It reports false as Propagate does.
func (s *phased) exchangeAtRoot() bool {
	s.backtrack(0)
	if !s.e.Propagate() {
		return false
	}
	if s.usefulness.solved {
		s.followBest()
	}
	if !s.learner.Exchange() {
		return false
	}
	s.learner.Tidy()
	return true
}

// publishBounds shares the root's bounds on the columns, which reduced costs tighten.
func (s *phased) publishBounds() {
	count := 0
	publish := func(l engine.Lit) {
		s.env.Publish(s.program, []engine.Lit{l}, 1)
		count++
	}
	for col := 0; col < len(s.relaxation.Columns) && count < mostPublished; col++ {
		c := &s.relaxation.Columns[col]
		if c.Kind == relax.Auxiliary || c.Lit.Var == s.program.Cost {
			continue
		}
		lo, hi := lp.Bounds(s.e, c)
		if lo > s.published.Lo[col] {
			publish(c.AtLeast(lo))
		}
		if hi < s.published.Hi[col] {
			publish(c.AtMost(hi))
		}
		s.published.Lo[col], s.published.Hi[col] = lo, hi
	}
	s.e.Charge(len(s.relaxation.Columns))
}
