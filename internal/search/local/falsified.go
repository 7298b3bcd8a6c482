package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// confirm returns those of the variables that are in every constraint of the problem, as it was
// written, that the present assignment falsifies. The graph's own requirements have been rewritten,
// and only suggest which those are.
func (s *Search) confirm(vars []int) []int {
	p, values := s.env.Problem, s.lifted.Restore(s.appendValues(nil))
	for x, v := range values {
		values[x] = nearest(p.Vars[x].Domain, v)
	}
	s.work += 4 * s.size()
	var falsified []ir.Body
	if s.bound != noBound && len(p.Objectives) > 0 && p.Objectives[0].Cost(values) >= s.bound {
		falsified = append(falsified, p.Objectives[0].Expr)
	}
	for _, c := range p.Constraints {
		if !c.Body.Holds(values) {
			falsified = append(falsified, c.Body)
		}
	}
	if len(falsified) == 0 {
		return nil
	}
	for _, body := range falsified {
		scope := ir.Scope(body)
		vars = slices.DeleteFunc(vars, func(x int) bool { return !slices.Contains(scope, x) })
	}
	return vars
}
