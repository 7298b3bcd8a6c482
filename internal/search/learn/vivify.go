package learn

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// vivifier shortens learned clauses. It assumes a clause's literals false one by
// one, and keeps only those that a conflict, or the truth of another, rests on
// (Luo et al., IJCAI 2017).
type vivifier struct {
	spent   int64
	refs    []engine.ClauseRef
	clause  []engine.Lit
	assumed []engine.Lit
	shorter []engine.Lit
}

// vivify shortens the best of the new clauses. The engine is at a fixpoint at
// ground, and is left at one unless it reports false, as Propagate does.
func (s *Solver) vivify() bool {
	v, e := &s.vivifier, s.e
	start := e.Work()
	deadline := start + start/vivifyingPart - v.spent
	defer func() { v.spent += e.Work() - start }()
	v.refs = e.Unrevised(v.refs[:0], vivifiedGlue)
	for _, c := range slices.Backward(v.refs) {
		if e.Work() >= deadline {
			break
		}
		v.clause = e.Revise(v.clause[:0], c)
		if slices.ContainsFunc(v.clause, e.IsTrue) {
			continue
		}
		s.shorten()
		if e.Interrupted() {
			return false
		}
		e.Backtrack(s.ground)
		if len(v.shorter) >= len(v.clause) {
			continue
		}
		if s.Learned != nil && len(v.shorter) > 0 {
			s.Learned(v.shorter, max(len(v.shorter)-1, 1))
		}
		if !e.Replace(c, v.shorter) || !e.Propagate() {
			return false
		}
	}
	return true
}

// shorten sets shorter to some literals of the clause that are a clause too.
func (s *Solver) shorten() {
	v, e := &s.vivifier, s.e
	if a := s.activity; a != nil {
		slices.SortFunc(v.clause, func(l, m engine.Lit) int { return cmp.Compare(a.vars.score[m.Var], a.vars.score[l.Var]) })
	}
	byLevel := func(level int) engine.Lit { return v.assumed[level-s.ground-1] }
	v.assumed, v.shorter = v.assumed[:0], v.shorter[:0]
	for _, l := range v.clause {
		if e.IsFalse(l) {
			continue
		}
		if e.IsTrue(l) {
			v.shorter = s.analysis.appendDecisions(append(v.shorter, l), append(s.analysis.stack[:0], l), byLevel)
			return
		}
		v.assumed = append(v.assumed, l)
		e.Push()
		ok := e.Set(l.Not(), engine.Decided()) && e.Propagate()
		if e.Interrupted() {
			return
		}
		if !ok {
			v.shorter = s.analysis.appendDecisions(v.shorter, e.AppendConflict(s.analysis.stack[:0]), byLevel)
			return
		}
	}
	v.shorter = append(v.shorter, v.assumed...)
}
