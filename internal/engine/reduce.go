package engine

import (
	"cmp"
	"slices"
)

// doomed, in place of a clause's glue, has Reduce delete it.
const doomed = -1

// Deletable returns the number of clauses that Reduce may delete.
func (e *Engine) Deletable() int { return e.deletable }

// LearnedWords is the total size of the learned clauses: about one for each literal.
func (e *Engine) LearnedWords() int { return len(e.arena) - int(e.firstLearned) }

// ClauseBytes estimates the memory held by atoms and learned clauses.
func (e *Engine) ClauseBytes() int64 {
	return 6*int64(e.LearnedWords()) + 64*int64(len(e.meaning))
}

func (e *Engine) nextClause(c ClauseRef) ClauseRef {
	return c + clauseHeader + ClauseRef(e.arena[c+clauseSize])
}

// Reduce deletes, at ground and at a fixpoint, the satisfied learned clauses, those
// that another implies, and all but keep of the other deletable ones.
// Low glue and recent use save a clause.
func (e *Engine) Reduce(keep int) {
	ranked := e.ranking[:0]
	for c := e.firstLearned; int(c) < len(e.arena); c = e.nextClause(c) {
		if slices.ContainsFunc(e.clauseAtoms(c), func(a Atom) bool { return e.truth[a] == isTrue }) {
			e.arena[c+clauseGlue] = doomed
		} else if e.arena[c+clauseGlue] > 0 {
			ranked = append(ranked, c)
		}
	}
	ranked = e.subsume(ranked)
	staleness := func(c ClauseRef) int64 {
		glue := int64(min(e.arena[c+clauseGlue], worstGlue))
		return (int64(e.clock-e.arena[c+clauseUsed]) + ageOffset) * glue * glue
	}
	slices.SortFunc(ranked, func(a, b ClauseRef) int {
		return cmp.Or(cmp.Compare(staleness(a), staleness(b)), cmp.Compare(b, a))
	})
	e.deletable = min(keep, len(ranked))
	for _, c := range ranked[e.deletable:] {
		e.arena[c+clauseGlue] = doomed
	}
	e.ranking = ranked
	e.unwatchLearned()
	end := e.firstLearned
	for c := e.firstLearned; int(c) < len(e.arena); {
		next := e.nextClause(c)
		if e.arena[c+clauseGlue] != doomed {
			copy(e.arena[end:], e.arena[c:next])
			e.watch(end)
			end += next - c
		}
		c = next
	}
	e.work += int64(e.LearnedWords())
	e.arena = e.arena[:end]
	e.recycleAtoms()
	e.trimWatches()
}

// trimWatches frees spare room. Watches wander, so every list would otherwise
// come to hold the most that it ever needed.
func (e *Engine) trimWatches() {
	for a, list := range e.watches {
		if cap(list) > 4*len(list)+32 {
			e.watches[a] = append(make([]watch, 0, 2*len(list)), list...)
		}
	}
}

// ForgetClauses deletes every clause that is not the network's. No recorded
// event may be left.
func (e *Engine) ForgetClauses() {
	e.unwatchLearned()
	e.arena, e.deletable, e.clock = e.arena[:e.firstLearned], 0, 0
	// A brancher ranks atoms, so those of a few short searches stay for the next.
	if len(e.meaning)-len(e.net.given.atoms.meaning)-2*len(e.free) > mostIdleAtoms {
		e.recycleAtoms()
	}
}

func (e *Engine) unwatchLearned() {
	if e.failure.clause >= e.firstLearned {
		e.failure.clause = noClause // it is about to move or go
	}
	watched := e.scratch[:0]
	for c := e.firstLearned; int(c) < len(e.arena); c = e.nextClause(c) {
		watched = append(watched, e.clauseAtoms(c)[:2]...)
	}
	slices.Sort(watched)
	for _, a := range slices.Compact(watched) {
		e.watches[a] = slices.DeleteFunc(e.watches[a], func(w watch) bool {
			return max(w.clause, ^w.clause) >= e.firstLearned
		})
	}
	e.scratch = watched
}
