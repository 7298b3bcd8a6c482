package core

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/learn"
)

// minimisation tries a core without each of its literals in turn, the lightest
// first, since the lightest sets how far the bound rises.
type minimisation struct {
	needed  []engine.Lit
	untried []engine.Lit // heaviest first; the last is left out of the run
}

func (s *search) minimiseCore(core []engine.Lit) bool {
	if !s.minimise {
		return s.relax(core)
	}
	slices.SortStableFunc(core, func(a, b engine.Lit) int { return cmp.Compare(weight(*s.termOf(b)), weight(*s.termOf(a))) })
	m := &minimisation{untried: core}
	return m.proceed(s)
}

func (m *minimisation) proceed(s *search) bool {
	if len(m.untried) == 0 || len(m.needed)+len(m.untried) == 1 || s.credit <= 0 {
		return s.relax(append(m.needed, m.untried...))
	}
	s.stage = m
	return true
}

func (m *minimisation) ask(s *search) {
	s.Assumptions = append(append(s.Assumptions, m.needed...), m.untried[:len(m.untried)-1]...)
	s.Conflicts = trialConflicts
}

func (m *minimisation) hear(s *search, a answer) bool {
	s.credit -= a.work
	last := len(m.untried) - 1
	if a.outcome != learn.Contradicted {
		m.needed, m.untried = append(m.needed, m.untried[last]), m.untried[:last]
		return m.proceed(s)
	}
	inCore := make(map[engine.Lit]bool, len(a.core))
	for _, l := range a.core {
		inCore[l] = true
	}
	isSpare := func(l engine.Lit) bool { return !inCore[l] }
	m.needed, m.untried = slices.DeleteFunc(m.needed, isSpare), slices.DeleteFunc(m.untried, isSpare)
	return m.proceed(s)
}
