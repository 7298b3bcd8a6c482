package engine

import "slices"

// ClauseRef is where a clause starts in the arena.
type ClauseRef int32

const noClause ClauseRef = -1

// The header of a clause. Its atoms follow; the first two are watched, and the
// first is the one that it implied.
const (
	clauseSize = iota
	clauseID   // its number in the network, or -1
	clauseGlue // 0 for a clause that is never deleted
	clauseUsed // when it last explained something
	clauseScan // where the last search for a new watch ended
	clauseHeader
)

type watch struct {
	blocker Atom      // an atom of the clause; if true there is nothing to do
	clause  ClauseRef // complemented for a clause of two, whose other atom is blocker
}

type clauses struct {
	implied      lists[implication] // the network's, and so only for its atoms
	arena        []Atom
	watches      [][]watch // by atom: the clauses to visit when it becomes false
	firstLearned ClauseRef
	deletable    int
	clock        Atom
	scratch      []Atom
	ranking      []ClauseRef
	subsumer     subsumer
}

func (e *Engine) clauseAtoms(c ClauseRef) []Atom {
	return e.arena[c+clauseHeader : c+clauseHeader+ClauseRef(e.arena[c+clauseSize])]
}

func (e *Engine) markUsed(c ClauseRef) { e.arena[c+clauseUsed] = e.clock }

// AddClause adds a clause at ground, where it may set a literal or fail. With
// glue 0 it stays; others are deleted when Reduce finds them idle.
func (e *Engine) AddClause(lits []Lit, glue int) bool {
	if slices.ContainsFunc(lits, e.IsTrue) {
		return true
	}
	open := e.openAtoms(e.scratch[:0], lits)
	e.growWatches()
	e.scratch = open
	switch len(open) {
	case 0:
		return e.Fail(Given())
	case 1:
		return e.Set(e.meaning[open[0]], Given())
	}
	e.attach(open, glue)
	return true
}

// Assert adds a learned clause and sets its first literal. That one is open, and
// the rest are false, the second no earlier than any other.
func (e *Engine) Assert(lits []Lit, glue int) bool {
	if len(lits) == 1 {
		return e.Set(lits[0], Given())
	}
	clause := e.scratch[:0]
	for _, l := range lits {
		clause = append(clause, e.Intern(l))
	}
	e.scratch = clause
	e.clock++
	return e.Set(lits[0], Reason{byClause, int32(e.attach(clause, glue))})
}

func (e *Engine) growWatches() {
	for len(e.watches) < len(e.meaning) {
		e.watches = append(e.watches, nil)
	}
}

func appendClause(arena, clause []Atom, id int32, glue int, clock Atom) []Atom {
	return append(append(arena, Atom(len(clause)), Atom(id), Atom(glue), clock, 2), clause...)
}

func (e *Engine) attach(clause []Atom, glue int) ClauseRef {
	c := ClauseRef(len(e.arena))
	e.arena = appendClause(e.arena, clause, -1, glue, e.clock)
	e.watch(c)
	if glue > 0 {
		e.deletable++
	}
	return c
}

func (e *Engine) watch(c ClauseRef) {
	clause := e.clauseAtoms(c)
	if len(clause) == 2 {
		c = ^c
	}
	e.watches[clause[0]] = append(e.watches[clause[0]], watch{clause[1], c})
	e.watches[clause[1]] = append(e.watches[clause[1]], watch{clause[0], c})
}

// propagateAtoms runs the clauses until no atom is left to tell them of, or one
// of them has removed a value while picks are traced.
func (e *Engine) propagateAtoms() bool {
	e.running = -1
	for before := e.removed; e.nextAtom < len(e.assigned); {
		a := e.assigned[e.nextAtom]
		e.nextAtom++
		ok := int(a) >= e.implied.count() || e.followImplications(a)
		ok = ok && (len(e.watches[a^1]) == 0 || e.visitWatches(a^1))
		if !ok || e.tracing && e.removed != before {
			e.picked = e.meaning[a].Var
			return ok
		}
	}
	return true
}

func (e *Engine) followImplications(a Atom) bool {
	list, truth := e.implied.of(int32(a)), e.truth
	e.work += int64(len(list))
	for _, next := range list {
		if truth[next.atom] != isTrue && !e.Set(e.meaning[next.atom], Reason{byBinary, int32(a ^ 1)}) {
			e.failure.prop = next.clause
			return false
		}
	}
	return true
}

// replacement returns the place of an unwatched atom that is not false, or 0. It
// goes on from where it last found one (Gent, JAIR 2013), which spares long clauses
// a walk over the same false atoms each time.
func replacement(clause []Atom, truth []int8, from int) int {
	for k := from; k < len(clause); k++ {
		if truth[clause[k]] != isFalse {
			return k
		}
	}
	for k := 2; k < from; k++ {
		if truth[clause[k]] != isFalse {
			return k
		}
	}
	return 0
}

// visitWatches restores the watches of the clauses that lost an atom.
func (e *Engine) visitWatches(lost Atom) bool {
	list, truth := e.watches[lost], e.truth
	e.work += int64(2 + len(list))
	kept := 0
	for i, w := range list {
		if truth[w.blocker] == isTrue {
			list[kept] = w
			kept++
			continue
		}
		c, why := ^w.clause, Reason{byBinary, int32(lost)}
		if w.clause >= 0 {
			c, why = w.clause, Reason{byClause, int32(w.clause)}
			clause := e.clauseAtoms(c)
			w.blocker = clause[0] ^ clause[1] ^ lost
			if truth[w.blocker] == isTrue {
				list[kept] = w
				kept++
				continue
			}
			clause[0] = w.blocker
			e.work += int64(3 + len(clause)>>3)
			if k := replacement(clause, truth, int(e.arena[c+clauseScan])); k != 0 {
				a := clause[k]
				clause[1], clause[k], e.arena[c+clauseScan] = a, lost, Atom(k)
				e.watches[a] = append(e.watches[a], w)
				continue
			}
			clause[1] = lost
		}
		list[kept] = w
		kept++
		if !e.Set(e.meaning[w.blocker], why) {
			e.failure.clause = c
			e.watches[lost] = append(list[:kept], list[i+1:]...)
			return false
		}
	}
	if kept != len(list) {
		e.watches[lost] = list[:kept]
	}
	return true
}
