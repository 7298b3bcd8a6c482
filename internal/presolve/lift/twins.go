package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Twins makes one of two circuits that take the same arcs, as where machines take their
// tasks in one order. It keeps every solution.
func Twins(p *edit.Editor) {
	r := findCycles(p)
	if len(r.all) < 2 {
		return
	}
	implied, twins := r.findImplied(), collect.NewPartition(len(r.all))
	for k, c := range r.all {
		for j, earlier := range r.all[:k] {
			if r.areTwins(earlier, c, implied) {
				twins.Join(int32(j), int32(k))
			}
		}
	}
	for k, c := range r.all {
		kept := r.all[twins.Find(int32(k))]
		if kept == c {
			continue
		}
		r.gone[c.body], kept.body.MayBeEmpty = true, kept.body.MayBeEmpty && c.body.MayBeEmpty
		for node, x := range c.next {
			p.AddEquation(x, 1, kept.next[node], 0)
		}
	}
	r.rewrite(func(l *flat.Lit, at stop) {
		if kept := int(twins.Find(int32(at.cycle))); kept != at.cycle {
			l.Var = r.all[kept].next[at.node]
		}
	})
	r.dropGone()
}

// findImplied returns, for two successors, the values that the second has if the first does.
func (r *cycles) findImplied() map[[2]flat.Var][]int64 {
	implied := map[[2]flat.Var][]int64{}
	either := func(a, b flat.Lit) {
		for _, pair := range [...][2]flat.Lit{{a.Not(), b}, {b.Not(), a}} {
			from, isFrom := r.stopOf[pair[0].Var]
			to, isTo := r.stopOf[pair[1].Var]
			if !isFrom || !isTo || from.node != to.node {
				return
			}
			v, isValue := onlyValue(r.Editor, pair[0])
			if w, is := onlyValue(r.Editor, pair[1]); isValue && is && v == w {
				key := [2]flat.Var{pair[0].Var, pair[1].Var}
				implied[key] = append(implied[key], v)
			}
		}
	}
	for _, c := range r.Clauses {
		if len(c.Lits) == 2 {
			either(c.Lits[0], c.Lits[1])
		}
	}
	for _, lits := range r.meanings {
		for _, l := range lits[1:] {
			either(lits[0].Not(), l)
			either(lits[0], l.Not())
		}
	}
	return implied
}

// areTwins allows one value of each successor and one node to be left open, since the rest settles those.
func (r *cycles) areTwins(a, b *cycle, implied map[[2]flat.Var][]int64) bool {
	if a.base != b.base || a.nodes != b.nodes {
		return false
	}
	open := 0
	for node := 0; node < a.nodes && open <= 1; node++ {
		x, y := a.next[node], b.next[node]
		shared := ir.DomainOf(implied[[2]flat.Var{x, y}]...).Intersect(ir.DomainOf(implied[[2]flat.Var{y, x}]...))
		if !slices.Equal(r.Domains[x], r.Domains[y]) || flat.Without(r.Domains[x], shared).Size() > 1 {
			open++
		}
	}
	return open <= 1
}
