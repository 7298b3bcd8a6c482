// Package components solves the independent components of a model apart, where the cost is the
// sum of theirs. A search of the whole must refute every way of sharing out the gap among them,
// whereas here their bounds and their best solutions simply add up.
package components

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy components.
func Kind() strategy.Kind {
	return strategy.Kind{
		Name: "components", About: "solves independent parts of the model apart, and adds up their costs and bounds",
		New: strategy.Over(compile.ForLearning, start),
	}
}

type search struct {
	env        *strategy.Env
	separation *presolve.Separation // nil if there is nothing to do
	components []*component         // those that have been opened
	open       []*component         // those that may yet improve, the next one first
	joined     int64                // the cost of the last solutions that were joined
}

func start(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
	s := &search{env: env, joined: ir.Infinity}
	if !p.Separable || len(env.Assumptions) > 0 {
		return s
	}
	terms := int64(presolve.Measure(p.Flat).Terms)
	if env.Room == nil || env.Room(bytesPerTerm*terms) {
		s.separation = compile.Separate(p.Problem, env.Stop)
		env.Stats.Work += workPerTerm * terms
	}
	return s
}

// Run gives each component a slice in turn. Most are closed by their first, and then freed.
func (s *search) Run(work int64) strategy.Status {
	if s.separation == nil {
		return strategy.Idle
	}
	for end := s.env.Stats.Work + work; s.env.Stats.Work < end; {
		c := s.next()
		if c == nil {
			break
		}
		c.play()
		switch {
		case s.env.Stop.Load():
			return strategy.Paused
		case c.refuted:
			return strategy.Exhausted
		case c.program != nil:
			s.open = append(s.open, c)
		}
	}
	if len(s.components) < s.separation.Len() {
		return strategy.Paused
	}
	s.publish()
	if len(s.open) > 0 {
		return strategy.Paused
	}
	*s = search{}
	return strategy.Idle
}

// next returns nil once all are closed.
func (s *search) next() (c *component) {
	if opened := len(s.components); opened < s.separation.Len() {
		c = newComponent(s.env, s.separation.Component(opened))
		s.components = append(s.components, c)
	} else if len(s.open) > 0 {
		c, s.open = s.open[0], s.open[1:]
	}
	return c
}

// publish offers the sum of the bounds, and the best solutions together.
func (s *search) publish() {
	bound, cost := s.separation.Offset, s.separation.Offset
	var solutions [][]int64
	for _, c := range s.components {
		least := c.port.Bound()
		if best := c.port.Best(); best != nil {
			least = min(least, best.Cost) // a bound may speak only of better solutions
			cost, solutions = cost+best.Cost, append(solutions, best.Values)
		}
		bound += least
	}
	best := s.env.Port.Best()
	if len(solutions) == len(s.components) && cost < s.joined && (best == nil || cost < best.Cost) {
		s.joined = cost
		values := s.separation.Join(collect.Map(s.components, func(c *component) *presolve.Component { return c.Component }), solutions)
		if s.env.Problem.Check(values) == nil { // the problem may limit the sum
			s.env.Submit(values)
		}
	}
	s.env.Port.Prove(bound)
}
