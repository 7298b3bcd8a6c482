package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Levels along a route depend on each other in an order that each move changes, so the graph
// has them as leaves. A follower computes what such a leaf should be, and sets it whenever that
// changes. The constraints on the leaf stay requirements, and moves may still change it.

// followingRounds is how often each follower may act in one update, on average. It ends a
// cycle in which the levels rise for ever.
const followingRounds = 64

// They may take followingWork in one update, and workPerFollower more for each.
const followingWork, workPerFollower = 1 << 17, 1 << 9

// targets numbers a list of variables for followers to set, and reports whether one is free.
func (b *builder) targets(list []flat.Var) (number int32, some bool) {
	nodes := b.nodesOf(list)
	for i, n := range nodes {
		if b.nodes[n].kind != kindLeaf || !b.shapes[n].movable {
			nodes[i] = noNode
		}
	}
	if !slices.ContainsFunc(nodes, func(n nodeID) bool { return n != noNode }) {
		return 0, false
	}
	if last := len(b.followed) - 1; last < 0 || !slices.Equal(b.followed[last], nodes) {
		b.followed = append(b.followed, nodes)
	}
	return int32(len(b.followed) - 1), true
}

// follower has the target at an index follow a node.
func (b *builder) follower(targets int32, index, wanted nodeID) {
	b.due = append(b.due, b.push(node{kind: kindFollower, aux: targets}, b.over([]nodeID{index, wanted}, ir.Interval{})))
	b.followers++
}

// addFollowers adds those of a derivation, for the variables that no global leads.
func (b *builder) addFollowers(all []derive.Follower) {
	led := make([]bool, len(b.nodes))
	for _, list := range b.followed {
		for _, n := range list {
			led[max(n, 0)] = true
		}
	}
	for i := range all {
		f := &all[i]
		if slices.ContainsFunc(f.List, func(x flat.Var) bool { return b.varNodes[x] > 0 && led[b.varNodes[x]] }) {
			continue
		}
		if targets, some := b.targets(f.List); some {
			b.follower(targets, b.linear(kindSum, b.shifted(f.Index)), b.valueOf(new(guards), &f.Definition))
		}
	}
}

// follow lets the followers that are due act, one at a time.
func (g *graph) follow() {
	limit := (g.followers + 1) * min(g.followers+1, followingRounds)
	end := g.work + followingWork + workPerFollower*int64(g.followers)
	for i := 0; i < len(g.due) && i < limit && g.work < end && !g.still; i++ {
		operands, list := g.shapes[g.due[i]].operands, g.followed[g.nodes[g.due[i]].aux]
		g.work += 6
		if at := uint64(g.value(operands[0].node)); at < uint64(len(list)) && list[at] != noNode {
			d := g.domains[g.nodes[list[at]].aux]
			g.assign(list[at], nearest(d, rounded(d, g.value(operands[1].node), 1)))
			g.propagate()
		}
	}
	g.due = g.due[:0]
}
