package fzn

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// undeclared is the domain of an integer declared without bounds, while the file is read.
func undeclared() ir.Domain { return ir.Domain{ir.Everything()} }

// openDomains marks the integers that were declared without bounds.
func openDomains(p *ir.Problem) {
	for x := range p.Vars {
		v := &p.Vars[x]
		if hull := p.Hull(x); hull.Open() {
			v.OpenBelow, v.OpenAbove = hull.Lo < -ir.Limit, hull.Hi > ir.Limit
			v.Domain = v.Domain.Intersect(ir.Range(-ir.Limit, ir.Limit))
		}
	}
}

// settleDomains gives a range to every integer declared without bounds. It
// returns the ends that had to be assumed.
func (r *reader) settleDomains() []ranges.End {
	openDomains(r.problem)
	if possible := ranges.Settle(r.ctx, r.problem, max(ranges.UsualReach, 4*r.largest)); !possible {
		return nil // no range would hold a solution
	}
	assumed := ranges.Ends(r.problem)
	if len(assumed) > 0 {
		r.warnAssumed()
	}
	return assumed
}

func (r *reader) warnAssumed() {
	open := slices.DeleteFunc(slices.Clone(r.problem.Vars), func(x ir.Variable) bool { return !x.IsOpen() })
	x := open[max(slices.IndexFunc(open, func(x ir.Variable) bool { return !x.Hidden }), 0)]
	others := ""
	if len(open) > 1 {
		others = fmt.Sprintf(", and likewise %d more", len(open)-1)
	}
	r.warnings = append(r.warnings, fmt.Sprintf("%s: %s is unbounded, so it is searched in %d..%d first%s; a verdict may need declared bounds",
		r.source, x.Name, x.Domain.Min(), x.Domain.Max(), others))
}
