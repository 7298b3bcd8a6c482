package relax

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// linkLiterals ties the literals of each variable to each other and to its value, by
// the rows of their convex hull.
func (b *builder) linkLiterals() {
	for x, lits := range b.named {
		if len(lits) > 0 {
			b.link(flat.Var(x), lits)
		}
	}
}

// link cuts the domain into segments at the literals x >= v. Being in a segment is
// having one of its named values x = v, or one of the rest.
func (b *builder) link(x flat.Var, lits []flat.Lit) {
	slices.SortFunc(lits, func(a, b flat.Lit) int { return cmp.Or(cmp.Compare(a.Value, b.Value), cmp.Compare(a.Op, b.Op)) })
	d := b.model.Domains[x]
	var least, most exact.Expression // bounds on x
	from, reached, determined := d.Min(), exact.Constant(1), true
	for from <= d.Max() {
		var named []choice
		for len(lits) > 0 && lits[0].Op == flat.OpEQ {
			named = append(named, choice{lits[0].Value, exact.Column(b.literals[lits[0]])})
			lits = lits[1:]
		}
		next, passed := d.Max()+1, exact.Constant(0)
		if len(lits) > 0 {
			next, passed = lits[0].Value, exact.Column(b.literals[lits[0]])
			lits = lits[1:]
		}
		rest, some := unnamed(d, from, next-1, named)
		inRest := exact.Total(reached).Plus(-1, passed)
		least.Plus(rest.Lo, reached).Plus(-rest.Lo, passed)
		most.Plus(rest.Hi, reached).Plus(-rest.Hi, passed)
		for _, c := range named {
			inRest.Plus(-1, c.taken)
			least.Plus(c.value-rest.Lo, c.taken)
			most.Plus(c.value-rest.Hi, c.taken)
		}
		if some {
			b.require(inRest.AtLeast(0))
		} else {
			b.require(inRest.Equals(0))
		}
		from, reached, determined = next, passed, determined && rest.Lo == rest.Hi
	}
	switch {
	case b.variables[x] == 0:
	case determined:
		b.define(b.variable(x), &least)
	default:
		b.require(least.Plus(-1, b.variable(x)).AtMost(0))
		b.require(most.Plus(-1, b.variable(x)).AtLeast(0))
	}
}

// unnamed returns the hull of the values of d within lo..hi that are not named. If
// there is none it returns lo. The named values are in order, and lo is a value of d.
func unnamed(d ir.Domain, lo, hi int64, named []choice) (hull ir.Interval, some bool) {
	first, last := lo, d.Floor(hi)
	for len(named) > 0 && named[0].value == first {
		if first == last {
			return ir.Interval{Lo: lo, Hi: lo}, false
		}
		first, named = d.Ceiling(first+1), named[1:]
	}
	for len(named) > 0 && named[len(named)-1].value == last {
		last, named = d.Floor(last-1), named[:len(named)-1]
	}
	return ir.Interval{Lo: first, Hi: last}, true
}
