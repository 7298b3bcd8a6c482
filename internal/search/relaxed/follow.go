package relaxed

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// follow turns an integral relaxed solution into a real one, without solving again:
// it gives the columns their values, and then branches by activity. It stops at the
// first conflict, or once propagation has ruled one of those values out.
func (s *searcher) follow() step {
	if s.solved {
		level := s.e.Level()
		result, matched := s.followColumns()
		if result != deeper || !matched && s.e.Level() > level {
			return result
		}
	}
	for !s.e.Stopped() {
		l, open := s.activity.Branch()
		if !open {
			s.submit()
			return submitted
		}
		result := s.decide(branch{lit: l})
		if result != deeper {
			return result
		}
	}
	return over
}

// decides reports whether a search gives the column its relaxed value.
func (s *searcher) decides(c *relax.Column) bool { return c.Decidable() && c.Lit.Var != s.program.Cost }

// followColumns raises columns before it lowers any, since that propagates more.
func (s *searcher) followColumns() (result step, matched bool) {
	columns := s.lp.Columns()
	s.e.Charge(2 * len(columns))
	for _, raising := range [...]bool{true, false} {
		for col := range int32(len(columns)) {
			c := &columns[col]
			if !s.decides(c) {
				continue
			}
			lo, hi := lp.Bounds(s.e, c)
			var l engine.Lit
			switch v := int64(math.Round(s.lp.Value(col))); {
			case v < lo || v > hi:
				return deeper, false
			case raising && v > lo:
				l = c.AtLeast(v)
			case !raising && v < hi:
				l = c.AtMost(v)
			default:
				continue
			}
			result := s.decide(branch{lit: l})
			if result != deeper {
				return result, false
			}
		}
	}
	return deeper, true
}
