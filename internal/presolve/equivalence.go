package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// equivalentLiterals finds the literals that binary clauses make equal. Two Booleans
// get an equation, and a Boolean that equals a predicate becomes its indicator. It
// keeps every solution.
func equivalentLiterals(p *edit.Editor) {
	if len(p.Clauses) < 2 {
		return
	}
	lits := newLiterals(p)
	var arcs [][2]int32
	for _, c := range p.Clauses {
		if len(c.Lits) != 2 || !p.Boolean(c.Lits[0].Var) && !p.Boolean(c.Lits[1].Var) {
			continue
		}
		if pair, ok := lits.pair(c); ok {
			arcs = append(arcs, [2]int32{pair[0] ^ 1, pair[1]}, [2]int32{pair[1] ^ 1, pair[0]})
		}
	}
	collect.NewGraph(len(lits.list), arcs).EachCycle(func(nodes []int32) {
		leader := slices.Min(nodes)
		if leader&1 == 1 {
			return // the negations form a cycle too
		}
		if at := slices.IndexFunc(nodes, func(n int32) bool { return !p.Boolean(lits.list[n].Var) }); at >= 0 {
			leader = nodes[at]
		}
		for _, n := range nodes {
			if n != leader && p.Boolean(lits.list[n].Var) {
				identify(p, lits.list[n], lits.list[leader])
			}
		}
	})
}

// identify makes a literal on a Boolean equal to another literal.
func identify(p *edit.Editor, boolean, other flat.Lit) {
	if p.Boolean(other.Var) {
		p.Equate(boolean, other)
		return
	}
	if !boolean.Accepts(1) {
		other = other.Not()
	}
	p.Indicators = append(p.Indicators, flat.Indicator{Lit: other, Var: boolean.Var, Origin: flat.NoOrigin})
	p.Changes++
}
