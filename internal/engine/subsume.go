package engine

import (
	"cmp"
	"slices"
)

// subsumer finds learned clauses that a shorter one implies. Each clause is listed under
// one of its variables, so a clause meets all that may imply it by looking under its own.
type subsumer struct {
	listed []listedClause
	lists  []clauseList    // by variable
	marks  []uint8         // by atom: it is in the clause at hand
	ends   []weakestBounds // by variable
}

type clauseList struct{ last, length int32 }

// listedClause has a bit for each variable of a clause, which rules out most pairs.
type listedClause struct {
	signature uint64
	clause    ClauseRef
	previous  int32 // in its list
}

// weakestBounds is the atoms x >= v and x <= v of the clause at hand, by Op, or 0.
type weakestBounds [2]Atom

// subsume dooms each of the deletable clauses that another of them implies, and returns the rest.
func (e *Engine) subsume(refs []ClauseRef) []ClauseRef {
	s := &e.subsumer
	if s.lists == nil {
		s.lists, s.ends = make([]clauseList, len(e.doms)), make([]weakestBounds, len(e.doms))
	}
	s.marks = append(s.marks, make([]uint8, len(e.meaning)-len(s.marks))...)
	// Of two clauses of one size, the newer is more often the stronger.
	slices.SortFunc(refs, func(a, b ClauseRef) int {
		return cmp.Or(cmp.Compare(e.arena[a+clauseSize], e.arena[b+clauseSize]), cmp.Compare(b, a))
	})
	deadline := e.work + subsumingPasses*int64(e.LearnedWords())
	for i := 0; i < len(refs) && e.work < deadline; i++ {
		e.subsumeOrList(refs[i])
	}
	clear(s.lists)
	s.listed = s.listed[:0]
	return slices.DeleteFunc(refs, func(c ClauseRef) bool { return e.arena[c+clauseGlue] == doomed })
}

func (e *Engine) subsumeOrList(c ClauseRef) {
	s, atoms := &e.subsumer, e.clauseAtoms(c)
	var signature uint64
	rarest := e.meaning[atoms[0]].Var
	for _, a := range atoms {
		l := e.meaning[a]
		s.marks[a] = 1
		if l.Op <= OpLE {
			s.ends[l.Var][l.Op] = a
		}
		signature |= 1 << (l.Var % 64)
		if s.lists[l.Var].length < s.lists[rarest].length {
			rarest = l.Var
		}
	}
	stronger := e.findStronger(atoms, signature)
	for _, a := range atoms {
		s.marks[a], s.ends[e.meaning[a].Var] = 0, weakestBounds{}
	}
	if stronger != noClause {
		// The stronger one takes over the other's claim to be kept.
		e.arena[stronger+clauseGlue] = min(e.arena[stronger+clauseGlue], e.arena[c+clauseGlue])
		e.arena[stronger+clauseUsed] = max(e.arena[stronger+clauseUsed], e.arena[c+clauseUsed])
		e.arena[c+clauseGlue] = doomed
		return
	}
	list := &s.lists[rarest]
	s.listed = append(s.listed, listedClause{signature, c, list.last})
	*list = clauseList{int32(len(s.listed) - 1), list.length + 1}
}

// findStronger returns a listed clause that implies the one at hand, or noClause.
func (e *Engine) findStronger(atoms []Atom, signature uint64) ClauseRef {
	for _, a := range atoms {
		list := e.subsumer.lists[e.meaning[a].Var]
		e.work += int64(1 + list.length)
		at := list.last
		for range list.length {
			other := &e.subsumer.listed[at]
			at = other.previous
			if other.signature&^signature == 0 && e.impliesClauseAtHand(other.clause) {
				return other.clause
			}
		}
	}
	return noClause
}

// impliesClauseAtHand reports whether each literal of c is false, or implies one of the clause at hand.
func (e *Engine) impliesClauseAtHand(c ClauseRef) bool {
	s := &e.subsumer
	for _, a := range e.clauseAtoms(c) {
		e.work += 2
		if s.marks[a] != 0 || e.truth[a] == isFalse {
			continue
		}
		l := e.meaning[a]
		above, below := s.ends[l.Var][OpGE], s.ends[l.Var][OpLE]
		impliesAbove := above != 0 && (l.Op == OpGE || l.Op == OpEQ) && l.Value >= e.meaning[above].Value
		impliesBelow := below != 0 && (l.Op == OpLE || l.Op == OpEQ) && l.Value <= e.meaning[below].Value
		if !impliesAbove && !impliesBelow {
			return false
		}
	}
	return true
}
