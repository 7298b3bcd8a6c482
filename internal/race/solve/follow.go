package solve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/annotation"
)

// FollowSearch returns the race, for one worker, that meets solutions in the order of the
// problem's own search, and whether the problem may be presolved for it.
func FollowSearch(p *ir.Problem, c race.Config) (_ race.Config, presolve bool) {
	if c.All {
		c.Over = orderingVariables(p)
	}
	// A choice that looks at the domains would see what presolve or halving did to them.
	if !annotation.Lexicographic(p.Search) {
		c.Mix = "annotated:exact=true"
		return c, false
	}
	c.Mix = "annotated"
	return c, true
}

// orderingVariables returns the shown variables and the hidden ones that the search may
// fix before one of those, or nil if there are no such hidden ones. An enumeration
// branches first on the variables that solutions differ by, so it needs them all.
func orderingVariables(p *ir.Problem) []int {
	var over []int
	open := 0 // shown variables that the search has yet to reach
	for x, v := range p.Vars {
		if !v.Hidden && v.Domain.Size() > 1 {
			over = append(over, x)
			open++
		}
	}
	shown, met := len(over), make([]bool, len(p.Vars))
	for _, phase := range p.Search {
		inOrder := phase.VarChoice == "input_order"
		openBefore := open
		for _, x := range phase.Vars {
			switch {
			case met[x] || p.Vars[x].Domain.Size() <= 1:
			case !p.Vars[x].Hidden:
				open--
			case open > 0 || !inOrder && openBefore > 0:
				over = append(over, x)
			}
			met[x] = true
		}
	}
	if len(over) == shown {
		return nil
	}
	slices.Sort(over)
	return over
}
