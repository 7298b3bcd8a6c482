package engine

import (
	"slices"
)

// Atom is an interned literal. Atoms come in pairs: a^1 is the negation of a,
// and the even one is x >= v or x = v. The first pair is not used.
type Atom int32

const (
	isTrue  int8 = 1
	isFalse int8 = -1
)

// atomPair is the atoms x >= v and x = v of one value; 0 where there is none.
type atomPair struct{ ge, eq Atom }

func (p *atomPair) of(op Op) *Atom {
	if op == OpEQ {
		return &p.eq
	}
	return &p.ge
}

type sparsePair struct {
	value int64
	atomPair
}

// atomTable finds the atom of a literal, and the literal of an atom.
type atomTable struct {
	meaning []Lit
	dense   []atomPair     // domain.atoms is an offset here for a small span,
	sparse  [][]sparsePair // and else an index here; each is sorted by value
}

// fork returns a table that can grow without changing this one.
func (t *atomTable) fork() atomTable {
	forked := atomTable{slices.Clip(t.meaning), slices.Clone(t.dense), slices.Clone(t.sparse)}
	for i, pairs := range forked.sparse {
		forked.sparse[i] = slices.Clone(pairs)
	}
	return forked
}

type atoms struct {
	atomTable
	truth    []int8
	assigned []Atom // true atoms, in order
	nextAtom int
	late     []Atom // atoms that were already true when interned
	free     []Atom // even atoms that are in no table, and whose truth is not kept
}

// Atoms returns a number above every atom.
func (e *Engine) Atoms() int { return len(e.meaning) }

// Meaning returns the literal that an atom stands for. Once clauses have been deleted, Intern
// may give an atom that is in none to another literal.
func (e *Engine) Meaning(a Atom) Lit { return e.meaning[a] }

// Intern returns the atom of a literal that the initial domain leaves open.
func (e *Engine) Intern(l Lit) Atom {
	a := e.intern(l)
	e.growWatches()
	return a
}

// openAtoms appends the distinct atoms of the literals that are not false.
func (e *Store) openAtoms(open []Atom, lits []Lit) []Atom {
	for _, l := range lits {
		if !e.IsFalse(l) {
			open = append(open, e.intern(l))
		}
	}
	slices.Sort(open)
	return slices.Compact(open)
}

func (e *Store) intern(l Lit) Atom {
	d := &e.doms[l.Var]
	sign := Atom(l.Op & 1)
	if sign == 1 {
		l = l.Not()
	}
	if l.Op == OpEQ && d.span == 2 {
		if l.Value == d.base {
			sign ^= 1
		}
		l = GE(l.Var, d.base+1)
	}
	slot := e.pairOf(d, l.Value).of(l.Op)
	if *slot == 0 {
		*slot = e.newAtom(l)
	}
	return *slot ^ sign
}

func (e *Store) pairOf(d *domain, v int64) *atomPair {
	if len(e.meaning) == 0 {
		e.meaning, e.truth = make([]Lit, 2), []int8{isTrue, isFalse}
		e.dense, e.sparse = make([]atomPair, 1), make([][]sparsePair, 1)
	}
	if d.span <= denseSpan {
		if d.atoms == 0 {
			d.atoms = int32(len(e.dense))
			e.dense = append(e.dense, make([]atomPair, d.span)...)
		}
		return &e.dense[int64(d.atoms)+v-d.base]
	}
	if d.atoms == 0 {
		d.atoms = int32(len(e.sparse))
		e.sparse = append(e.sparse, nil)
	}
	i := locate(e.sparse[d.atoms], v)
	if pairs := e.sparse[d.atoms]; i == len(pairs) || pairs[i].value != v {
		e.sparse[d.atoms] = slices.Insert(pairs, i, sparsePair{value: v})
	}
	return &e.sparse[d.atoms][i].atomPair
}

// locate returns the index of the first pair whose value is at least v.
func locate(pairs []sparsePair, v int64) int {
	lo, hi := 0, len(pairs)
	for lo < hi {
		if mid := (lo + hi) >> 1; pairs[mid].value < v {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func (e *Store) newAtom(l Lit) Atom {
	a := Atom(len(e.meaning))
	if last := len(e.free) - 1; last >= 0 {
		a, e.free = e.free[last], e.free[:last]
		e.meaning[a], e.meaning[a^1] = l, l.Not()
	} else {
		e.meaning, e.truth = append(e.meaning, l, l.Not()), append(e.truth, 0, 0)
	}
	for _, side := range [...]Atom{a, a ^ 1} {
		if e.IsTrue(e.meaning[side]) {
			e.truth[side], e.truth[side^1] = isTrue, isFalse
			e.late = append(e.late, side)
		}
	}
	return a
}

// assign makes an atom true if it is open. The unused pair never is.
func (e *Store) assign(a Atom) {
	if e.truth[a] == 0 {
		e.truth[a], e.truth[a^1] = isTrue, isFalse
		e.assigned = append(e.assigned, a)
	}
}

func (e *Store) minRaised(d *domain, old int64) {
	if d.span <= denseSpan {
		pairs := e.dense[int64(d.atoms)+old-d.base : int64(d.atoms)+d.lo-d.base+1]
		for i := 1; i < len(pairs); i++ {
			e.assign(pairs[i-1].eq ^ 1)
			e.assign(pairs[i].ge)
		}
		if d.size == 1 {
			e.assign(pairs[len(pairs)-1].eq)
		}
		return
	}
	pairs := e.sparse[d.atoms]
	for i := locate(pairs, old); i < len(pairs) && pairs[i].value <= d.lo; i++ {
		e.assign(pairs[i].ge)
		e.settleEquality(d, &pairs[i], d.lo)
	}
}

func (e *Store) maxLowered(d *domain, old int64) {
	if d.span <= denseSpan {
		pairs := e.dense[int64(d.atoms)+d.hi-d.base : int64(d.atoms)+old-d.base+1]
		for i := len(pairs) - 1; i > 0; i-- {
			e.assign(pairs[i].eq ^ 1)
			e.assign(pairs[i].ge ^ 1)
		}
		if d.size == 1 {
			e.assign(pairs[0].eq)
		}
		return
	}
	pairs := e.sparse[d.atoms]
	for i := locate(pairs, old+1) - 1; i >= 0 && pairs[i].value >= d.hi; i-- {
		if pairs[i].value > d.hi {
			e.assign(pairs[i].ge ^ 1)
		}
		e.settleEquality(d, &pairs[i], d.hi)
	}
}

// settleEquality assigns x = v for a value that a bound has reached or passed.
func (e *Store) settleEquality(d *domain, p *sparsePair, bound int64) {
	e.work++
	if p.value != bound {
		e.assign(p.eq ^ 1)
	} else if d.size == 1 {
		e.assign(p.eq)
	}
}

func (e *Store) valueRemoved(d *domain, v int64) {
	if d.span <= denseSpan {
		e.assign(e.dense[int64(d.atoms)+v-d.base].eq ^ 1)
		return
	}
	pairs := e.sparse[d.atoms]
	if i := locate(pairs, v); i < len(pairs) && pairs[i].value == v {
		e.assign(pairs[i].eq ^ 1)
	}
}

// unassign reopens atoms, once the domains are restored.
func (e *Engine) unassign(to level) {
	e.work += int64(len(e.assigned)) - int64(to.atoms)
	for _, a := range e.assigned[to.atoms:] {
		e.truth[a], e.truth[a^1] = 0, 0
	}
	e.assigned, e.nextAtom = e.assigned[:to.atoms], int(to.atoms)
	still := e.late[:to.late]
	for _, a := range e.late[to.late:] {
		if e.IsTrue(e.meaning[a]) {
			still = append(still, a)
		} else {
			e.truth[a], e.truth[a^1] = 0, 0
		}
	}
	e.late = still
}
