package engine

import "slices"

// Extended returns a copy of the network with what add adds to it, for a search
// with variables or propagators of its own. It may add no clause. The two
// networks share what is the same in both, and neither can grow afterwards.
func (n *Network) Extended(add func(*Network)) *Network {
	n.Seal()
	x := &Network{
		domains: slices.Clone(n.domains), hearing: slices.Clone(n.hearing),
		constraints: slices.Clone(n.constraints), traits: slices.Clone(n.traits),
		scopes:       lists[Var]{slices.Clone(n.scopes.items), slices.Clone(n.scopes.start)},
		clauseScopes: n.clauseScopes,
		cells:        n.cells, creepAfter: n.creepAfter, notifies: n.notifies,
	}
	add(x)
	x.sealing.Do(func() {
		x.listeners = n.joined(x.added.group(len(x.domains), nil), len(x.domains))
		x.given = n.given.renumbered(int32(len(x.constraints) - len(n.constraints)))
		x.sharePropagators()
		x.sealed, x.subscriber = true, Subscriber{}
	})
	return x
}

func (l listeners) joined(more listeners, vars int) listeners {
	l.onChange, l.onAssign = l.onChange.joined(more.onChange, vars), l.onAssign.joined(more.onAssign, vars)
	l.arcs = l.arcs.joined(more.arcs, vars)
	for side := range 2 {
		l.terms[side] = l.terms[side].joined(more.terms[side], vars)
		l.edges[side] = l.edges[side].joined(more.edges[side], vars)
		l.forks[side] = l.forks[side].joined(more.forks[side], vars)
	}
	return l
}

// joined returns, for each owner, its list in l and then that in more.
func (l lists[T]) joined(more lists[T], owners int) lists[T] {
	if more.count() == 0 {
		return l
	}
	both := lists[T]{make([]T, 0, len(l.items)+len(more.items)), make([]int32, 1, owners+1)}
	for owner := range int32(owners) {
		both.items = append(both.items, l.ofAny(owner)...)
		both.push(more.of(owner))
	}
	return both
}

// renumbered makes room for so many further propagators before the clauses.
func (g givenClauses) renumbered(shift int32) givenClauses {
	g.implied.items, g.arena = slices.Clone(g.implied.items), slices.Clone(g.arena)
	for i := range g.implied.items {
		g.implied.items[i].clause += shift
	}
	for c := 0; c < len(g.arena); c += clauseHeader + int(g.arena[c+clauseSize]) {
		g.arena[c+clauseID] += Atom(shift)
	}
	return g
}
