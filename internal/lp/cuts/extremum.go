package cuts

import (
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// Extremum offers the row that a maximum is at most some level, plus what each outcome
// that is taken exceeds it by. The level at which one whole outcome is taken gives the deepest.
func (s *Separator) Extremum(c *relax.Extremum) {
	taken, above := 0.0, 0
	for ; above < len(c.Outcomes)-1; above++ {
		taken += c.Outcomes[above].Taken.At(s.values)
		if taken > 1-tolerance {
			break
		}
	}
	s.Work += 4 * int64(above+1)
	if above >= len(c.Outcomes) {
		return
	}
	level, rest := c.Outcomes[above].Value, exact.Total(c.Result)
	for _, o := range c.Outcomes[:above] {
		rest.Plus(rest.Add(level, -o.Value), o.Taken)
	}
	s.offer(rest.AtMost(level))
}
