package relaxed

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// exchange is what the strategy has taken from the board, and given to it.
type exchange struct {
	relaxation *relax.Relaxation // as first built
	published  exact.Box
}

// exchangeAtRoot returns to the root and takes what the board has. Following its solution costs a
// propagation, which is wasted until there is a search. It reports false as Propagate does.
func (x *exchange) exchangeAtRoot(s *searcher, searching bool) bool {
	s.backtrack(0)
	if !s.e.Propagate() {
		return false
	}
	if searching {
		s.followBest()
	}
	if !s.learner.Exchange() {
		return false
	}
	s.learner.Tidy()
	return true
}

// publishBounds shares the root's bounds on the columns, which reduced costs tighten.
func (x *exchange) publishBounds(s *searcher) {
	count := 0
	publish := func(l engine.Lit) {
		s.env.Audited(s.program, []engine.Lit{l})
		s.env.Publish(s.program, []engine.Lit{l}, 1)
		count++
	}
	for col := 0; col < len(x.relaxation.Columns) && count < mostPublished; col++ {
		c := &x.relaxation.Columns[col]
		if c.Kind == relax.Auxiliary || c.Lit.Var == s.program.Cost {
			continue
		}
		lo, hi := lp.Bounds(s.e, c)
		if lo > x.published.Lo[col] {
			publish(c.AtLeast(lo))
		}
		if hi < x.published.Hi[col] {
			publish(c.AtMost(hi))
		}
		x.published.Lo[col], x.published.Hi[col] = lo, hi
	}
	s.e.Charge(len(x.relaxation.Columns))
}
