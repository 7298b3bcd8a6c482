package core

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// extraction assumes that the terms of the present stratum are at their best.
type extraction struct {
	threshold  int64      // the least weight that is assumed
	firstFresh engine.Var // totals from this one on wait for the next solution
	resume     engine.Var // the assumptions start here, where the last ones failed
	runs       int        // since the last core or solution
}

func newExtraction(s *search) extraction {
	x := extraction{threshold: 1, firstFresh: s.nextSpare}
	if s.stratify {
		x.threshold = math.MaxInt64
		x.lowerThreshold(s)
	}
	return x
}

func (x *extraction) lowerThreshold(s *search) {
	heaviest := int64(1)
	for _, t := range s.objective.Terms {
		if weight(t) < x.threshold && !s.e.Fixed(t.Var) {
			heaviest = max(heaviest, weight(t))
		}
	}
	x.threshold = heaviest/stratumWidth + 1
}

func (x *extraction) isStalled() bool { return x.runs > stalledRuns && x.runs%2 == 0 }

func (x *extraction) ask(s *search) {
	s.Conflicts = s.activity.Restarted()
	if x.isStalled() || len(s.totals) == maxSpares {
		return
	}
	terms := s.objective.Terms
	first := placeOf(terms, x.resume)
	for _, part := range [...][]flat.Term{terms[first:], terms[:first]} {
		for _, t := range part {
			if weight(t) >= x.threshold && t.Var < x.firstFresh && !s.e.Fixed(t.Var) {
				s.Assumptions = append(s.Assumptions, within(t, strategy.Cheapest(s.e, t), 0))
			}
		}
	}
	s.e.Charge(len(terms))
}

func (x *extraction) hear(s *search, a answer) bool {
	s.credit += creditShare * a.work
	switch {
	case a.outcome == learn.Contradicted:
		x.runs, x.resume = 0, a.core[0].Var
		return s.minimiseCore(a.core)
	case a.outcome == learn.Solved && !x.isStalled():
		if x.firstFresh == s.nextSpare {
			x.lowerThreshold(s)
		}
		x.runs, x.firstFresh = 0, s.nextSpare
		s.hardenedAt = nil
	default:
		x.runs++
		if x.runs&(x.runs-1) == 0 {
			s.hardenedAt = nil
		}
	}
	return true
}

// placeOf returns where the variable is, or would be, in sorted terms.
func placeOf(terms []flat.Term, x engine.Var) int {
	place, _ := slices.BinarySearchFunc(terms, x, func(t flat.Term, x engine.Var) int { return int(t.Var - x) })
	return place
}

func (s *search) termOf(l engine.Lit) *flat.Term {
	return &s.objective.Terms[placeOf(s.objective.Terms, l.Var)]
}

// relax rewrites the objective for a core, and goes on to exhaust it.
func (s *search) relax(core []engine.Lit) bool {
	s.stage = &s.extraction
	if slices.ContainsFunc(core, s.e.IsFalse) {
		return true // a bound has risen since, which is progress already
	}
	core = slices.DeleteFunc(core, s.e.IsTrue)
	if len(core) > 1 && s.isFull() && !s.grow() {
		return false
	}
	clause := make([]engine.Lit, len(core))
	for i, l := range core {
		clause[i] = l.Not()
	}
	s.Learned(clause, len(clause))
	if !s.e.AddClause(clause, 0) || !s.e.Propagate() {
		return false
	}
	if len(core) == 1 {
		s.exhaustTerm(*s.termOf(core[0]), 1)
		return true
	}
	t, share := s.rewrite(core)
	s.totals = append(s.totals, t)
	if !s.define(t) {
		return false
	}
	s.exhaustTerm(flat.Term{Coef: share, Var: t.x}, len(core))
	return true
}

// rewrite moves the least weight of a core's terms to a new total of them.
func (s *search) rewrite(core []engine.Lit) (t total, share int64) {
	t.x, share = s.nextSpare, math.MaxInt64
	for _, l := range core {
		share = min(share, weight(*s.termOf(l)))
	}
	for _, l := range core {
		term := s.termOf(l)
		sign := term.Coef / weight(*term)
		term.Coef -= sign * share
		t.terms = append(t.terms, flat.Term{Coef: sign, Var: l.Var})
		t.offset -= sign * l.Value
		t.most += max(s.e.Max(l.Var)-l.Value, l.Value-s.e.Min(l.Var))
	}
	o := &s.objective
	o.Offset -= share * t.offset
	o.Terms = slices.DeleteFunc(o.Terms, func(t flat.Term) bool { return t.Coef == 0 })
	o.Terms = append(o.Terms, flat.Term{Coef: share, Var: t.x})
	return t, share
}
