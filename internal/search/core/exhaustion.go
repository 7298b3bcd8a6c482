package core

import (
	"math"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// exhaustion raises the bound of one term, in steps that double while they
// succeed and then halve. Without it a wide term would rise by 1 for each core.
type exhaustion struct {
	term    flat.Term
	step    int64
	maxStep int64
	isWide  bool // it goes on without credit
}

// exhaustTerm starts on a term that sums so many others.
func (s *search) exhaustTerm(t flat.Term, parts int) {
	x := &exhaustion{term: t, maxStep: math.MaxInt64, isWide: s.e.Max(t.Var)-s.e.Min(t.Var) > 2*int64(parts)}
	x.proceed(s)
}

func (x *exhaustion) proceed(s *search) {
	s.stage = x
	if !s.exhaust || x.maxStep < 0 || s.e.Fixed(x.term.Var) || (s.credit <= 0 && !x.isWide) {
		s.stage = &s.extraction
	}
}

func (x *exhaustion) ask(s *search) {
	x.step = min(x.step, x.maxStep, (s.e.Max(x.term.Var)-s.e.Min(x.term.Var))/2)
	s.Assumptions = append(s.Assumptions, within(x.term, strategy.Cheapest(s.e, x.term), x.step))
	s.Conflicts = exhaustionConflicts
}

func (x *exhaustion) hear(s *search, a answer) bool {
	s.credit -= a.work
	if a.outcome == learn.Contradicted {
		if !s.require(a.core[0].Not()) {
			return false
		}
		x.step = 2*x.step + 1
	} else {
		x.maxStep = (x.step+1)/2 - 1
	}
	x.proceed(s)
	return true
}
