package explain

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
)

// Given takes a problem that a race has refuted, and whose first constraints are not in
// question. It returns, in order, the indices of later ones that cannot hold with those.
// The set is minimal, unless a limit or the end of ctx comes first.
func Given(ctx context.Context, p *ir.Problem, given int, refuted race.Result, config Config) []int {
	var all []int
	for c := given; c < len(p.Constraints); c++ {
		all = append(all, c)
	}
	if len(all) == 0 || p.IsOpen() {
		return all
	}
	p, err := ranges.Saturated(p)
	if err != nil || slices.ContainsFunc(p.Vars, func(x ir.Variable) bool { return len(x.Domain) == 0 }) {
		return all
	}
	s := newShrinker(p, config)
	refuted.Blame = make([]int64, len(s.problem.Constraints))
	s.start(&refuted)
	for c := range s.standings {
		if c < given || c >= s.own { // that an objective has a value is given too
			s.standings[c] = needed
		}
	}
	s.minimise(ctx)
	return slices.DeleteFunc(all, func(c int) bool { return s.standings[c] == dropped })
}
