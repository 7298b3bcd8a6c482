package cuts

import (
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// Contest offers the row that a maximum is at most some level, plus what each value on
// offer exceeds it by. The level at which one whole value is on offer gives the deepest.
func (s *Separator) Contest(c *relax.Contest) {
	offered, above := 0.0, 0
	for ; above < len(c.Offers)-1; above++ {
		offered += c.Offers[above].Taken.At(s.values)
		if offered > 1-tolerance {
			break
		}
	}
	s.Work += 4 * int64(above+1)
	if above >= len(c.Offers) {
		return
	}
	level, rest := c.Offers[above].Value, exact.Total(c.Result)
	for _, o := range c.Offers[:above] {
		rest.Plus(rest.Add(level, -o.Value), o.Taken)
	}
	s.offer(rest.AtMost(level), Extremum)
}
