package engine

import "slices"

// recycleAtoms frees the open atoms that no clause has, for later literals. A bound that
// moves assigns every atom that it passes, and after a long search most would be of this kind.
func (e *Engine) recycleAtoms() {
	first := Atom(max(len(e.net.given.atoms.meaning), 2))
	if int(first) >= len(e.meaning) {
		return
	}
	spared := make([]bool, (len(e.meaning)-int(first))/2)
	spare := func(atoms []Atom) {
		for _, a := range atoms {
			if a >= first {
				spared[(a-first)/2] = true
			}
		}
	}
	spare(e.free)
	for c := e.firstLearned; int(c) < len(e.arena); c = e.nextClause(c) {
		spare(e.clauseAtoms(c))
	}
	e.work += int64(len(spared))
	for i, isSpared := range slices.Backward(spared) {
		if a := first + Atom(2*i); !isSpared && e.truth[a] == 0 {
			e.unlist(e.meaning[a])
			e.watches[a], e.watches[a^1] = nil, nil
			e.free = append(e.free, a)
		}
	}
}

// unlist takes the atom of x >= v or x = v out of the table.
func (e *Store) unlist(l Lit) {
	d := &e.doms[l.Var]
	pair := e.pairOf(d, l.Value)
	*pair.of(l.Op) = 0
	if d.span > denseSpan && *pair == (atomPair{}) {
		i := locate(e.sparse[d.atoms], l.Value)
		e.sparse[d.atoms] = slices.Delete(e.sparse[d.atoms], i, i+1)
	}
}
