package shape

import (
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Specialist searches a simplified copy of a problem.
type Specialist interface {
	// Adopt takes note of a solution from another strategy.
	Adopt(values []int64)
	// Search goes on for about the given work, and returns what it took. It returns
	// 0 if it has nothing to do until it adopts a better solution.
	Search(work int64) int64
	// Proposal returns its best assignment, if that has improved since the last call.
	Proposal() []ir.Assignment
}

const (
	// slice is the work between looks at the stop signal.
	slice = 1 << 18
	// searchPerProposal keeps the work of completing proposals to a part of all.
	searchPerProposal = 4
	// mostMisses is how many proposals in a row the engine may refuse. A specialist
	// that has so many has overlooked a constraint that matters.
	mostMisses = 8
)

type search struct {
	env        *strategy.Env
	completer  *Completer
	specialist Specialist // nil if the problem has not its shape, or it has given up
	adopted    *strategy.Solution
	debt       int64 // search to be done before the next proposal
	misses     int
	partial    bool // after a refusal, each turn is a miss too
}

// NewStrategy runs what recognise returns. That is nil for a problem of another shape.
func NewStrategy(env *strategy.Env, recognise func(*Completer) Specialist) strategy.Strategy {
	s := &search{env: env}
	if len(env.Problem.Objectives) > 0 {
		s.completer = NewCompleter(env)
	}
	if s.completer != nil {
		s.specialist = recognise(s.completer)
	}
	if s.specialist == nil {
		s.completer = nil
	}
	return s
}

func (s *search) Run(work int64) strategy.Status {
	if s.specialist == nil {
		return strategy.Idle
	}
	if best := s.env.Port.Best(); best != s.adopted {
		s.adopted = best
		s.specialist.Adopt(best.Values)
	}
	status := strategy.Paused
	for done := int64(0); done < work && status == strategy.Paused && !s.env.Stop.Load(); {
		spent := s.specialist.Search(min(work, slice))
		if spent == 0 {
			status = strategy.Idle
		}
		done, s.debt = done+spent, s.debt-spent
		s.env.Stats.Work += spent
	}
	if s.partial && s.misses > 0 {
		s.misses++
	}
	if s.debt <= 0 || status == strategy.Idle {
		s.propose()
	}
	if s.completer.Broken() {
		return strategy.Broken
	}
	if s.misses > mostMisses {
		s.specialist, s.completer = nil, nil
	}
	return status
}

func (s *search) propose() {
	proposal := s.specialist.Proposal()
	if proposal == nil {
		return
	}
	work, whole := s.completer.Propose(proposal)
	s.env.Stats.Work += work
	s.debt = searchPerProposal * work
	s.misses++
	if whole {
		s.misses = 0
	}
}
