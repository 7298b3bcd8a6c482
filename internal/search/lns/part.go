package lns

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/relaxed"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

const (
	// Making a part takes about so much work for each term of the whole model, and of the part.
	workPerWholeTerm, workPerPartTerm = 60, 400
	// A part is searched for partPatience times that, and leastPartWork more.
	partPatience, leastPartWork = 3, 4_000_000
)

// partSolvers are the strategies that may search a part.
func partSolvers() []strategy.Kind { return []strategy.Kind{learn.Kinds()[0], relaxed.Kinds()[0]} }

// part is a neighbourhood that has been presolved, and the search of it. That has a
// board of its own, since nothing that it concludes holds outside.
type part struct {
	env    *strategy.Env
	solver strategy.Strategy
	found  *strategy.Solution // its best
}

// openPart makes a part of the neighbourhood that the engine is in, and returns the
// work that its search may take.
func (s *search) openPart() (allowance int64) {
	plan := s.program.Part(s.e, s.env.Assumptions, s.env.Stop)
	if plan == nil {
		return 0
	}
	program := plan.Compile(compile.ForLearning, s.env.Stop)
	if program == nil {
		return 0
	}
	work := workPerWholeTerm*(plan.Report.Before.Terms+len(plan.Model.Domains)) + workPerPartTerm*plan.Report.After.Terms
	s.e.Charge(work)
	p := &part{}
	p.env = &strategy.Env{
		Problem: s.env.Problem, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Rand: s.env.Rand, Stop: s.env.Stop,
		Program: func(compile.Flavour) *compile.Program { return program },
		Submit:  func(values []int64) { s.takeFromPart(p, values) },
	}
	// The current solution guides the search, at a cost that excludes no more than the part does.
	around := s.program.Flat.Restore(slices.Clone(s.current))
	p.env.Port.Offer(&strategy.Solution{Values: around, Cost: s.e.Max(s.program.Cost) + 1})
	kind := partSolvers()[s.visit.style]
	p.solver = kind.New(p.env, strategy.Defaults(kind.Keys))
	s.visit.part = p
	return partPatience*int64(work) + leastPartWork
}

func (s *search) takeFromPart(p *part, values []int64) {
	cost := s.env.Problem.Objectives[0].Cost(values)
	solution := &strategy.Solution{Values: values, Cost: cost}
	if !p.env.Port.Offer(solution) {
		return
	}
	p.found = solution
	s.visit.deadline = s.e.Work() + s.visit.allowance
	if cost < s.env.Port.Best().Cost {
		s.env.Submit(values)
	}
}

// explorePart is explore for a part.
func (s *search) explorePart(deadline int64) {
	v, p := &s.visit, s.visit.part
	p.env.Stats = strategy.Stats{}
	status := p.solver.Run(min(deadline, v.deadline) - s.e.Work())
	s.e.Charge(int(p.env.Stats.Work))
	s.env.Stats.Decisions += p.env.Stats.Decisions
	s.env.Stats.Conflicts += p.env.Stats.Conflicts
	if s.e.Stopped() || status == strategy.Paused && s.e.Work() < v.deadline {
		return
	}
	if p.found != nil {
		s.leave()
		v.found = s.reachExactly(p.found)
		v.record = v.found && s.keep()
	}
	if !s.e.Interrupted() {
		s.close(status == strategy.Exhausted)
	}
}
