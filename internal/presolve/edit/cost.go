package edit

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// outerCost is a variable that was the cost, and equals scale times its successor, plus offset.
type outerCost struct {
	x             flat.Var
	domain        ir.Domain
	scale, offset int64
}

// ReplaceCost makes inner the cost until the editing ends. No item mentions the present one,
// which equals scale*inner + offset, and whose domain has that for every value of inner.
func (p *Editor) ReplaceCost(scale int64, inner flat.Var, offset int64) {
	p.outerCosts = append(p.outerCosts, outerCost{p.Cost, p.Domains[p.Cost], scale, offset})
	p.Domains[p.Cost] = ir.Range(p.Min(p.Cost), p.Min(p.Cost)) // so that no rule minds it
	p.Cost, p.Primary[inner] = inner, false
}

func (p *Editor) restoreCost() {
	for _, outer := range slices.Backward(p.outerCosts) {
		p.Domains[outer.x] = outer.domain
		if !p.Infeasible {
			p.Restrict(outer.x, ir.Range(outer.scale*p.Min(p.Cost)+outer.offset, outer.scale*p.Max(p.Cost)+outer.offset))
		}
		if !p.Fixed(outer.x) {
			p.AddEquation(outer.x, outer.scale, p.Cost, outer.offset)
		}
		p.Cost = outer.x
	}
}
