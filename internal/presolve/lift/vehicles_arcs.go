package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// asVisits takes literals that are counted. Where they hold all of a cycle's arcs into a
// node, or all out of it, it puts the literal that the node is visited in their place.
func (r *cycles) asVisits(lits []flat.Lit) (folded []flat.Lit) {
	if len(lits) <= len(r.all) {
		return lits
	}
	own, arcs := make([][]flat.Lit, len(r.all)), make([][]arc, len(r.all))
	for _, l := range lits {
		value, _ := r.AsValue(l)
		at, isSuccessor := r.stopOf[value.Var]
		if !isSuccessor || value.Op != flat.OpEQ || value.Value == r.all[at.cycle].loop(at.node) {
			folded = append(folded, l)
			continue
		}
		own[at.cycle] = append(own[at.cycle], l)
		arcs[at.cycle] = append(arcs[at.cycle], arc{at.node, int(value.Value - r.all[at.cycle].base)})
	}
	for k, c := range r.all {
		if node := r.nodeOf(c, arcs[k]); node != noNode {
			own[k] = []flat.Lit{flat.NE(c.next[node], c.loop(node))}
		}
	}
	return append(folded, slices.Concat(own...)...)
}

// nodeOf returns the node that the arcs are all the ways into, or all the ways out of, or noNode.
func (r *cycles) nodeOf(c *cycle, arcs []arc) int {
	if len(arcs) == 0 {
		return noNode
	}
	from, to := arcs[0].from, arcs[0].to
	var into, outOf []arc
	for node, x := range c.next {
		if node != to && r.Domains[x].Contains(c.loop(to)) {
			into = append(into, arc{node, to})
		}
		if node != from && r.Domains[c.next[from]].Contains(c.loop(node)) {
			outOf = append(outOf, arc{from, node})
		}
	}
	slices.SortFunc(arcs, func(a, b arc) int { return (a.from-b.from)*c.nodes + a.to - b.to })
	switch {
	case slices.Equal(arcs, into):
		return to
	case slices.Equal(arcs, outOf):
		return from
	}
	return noNode
}
