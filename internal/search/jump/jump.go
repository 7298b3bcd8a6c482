// Package jump is a feasibility jump (Luteberget and Sartor, 2023) on the rows
// of the flat model. A variable jumps to the value that most lessens the weighted
// violation, and at a local minimum the violated rows gain weight. Candidates
// are sampled from violated rows, so a step's cost does not grow with the model.
// The cost is one more row, which gains weight while all others hold. An engine
// completes each assignment, and so has the last word on the globals that are left out.
package jump

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy jump.
func Kind() strategy.Kind {
	return strategy.Kind{Name: "jump", About: "local search on linear models: the feasibility jump", New: strategy.Over(compile.ForLearning, start)}
}

type search struct {
	*walk
	env     *strategy.Env
	program *compile.Program
	e       *engine.Engine

	patience  float64
	restartAt int64
	refusals  int // by the engine, since it last took an assignment
}

func start(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
	return &search{walk: newWalk(newModel(p.Structure), env.Rand), env: env, program: p, e: env.NewSymmetricEngine(p), patience: firstPatience}
}

// Run implements strategy.Strategy.
func (s *search) Run(work int64) strategy.Status {
	if s.refusals >= mostRefusals {
		return strategy.Idle
	}
	start, stats := s.spent(), &s.env.Stats
	defer func() { stats.Work += s.spent() - start + 1 }()
	if !s.e.Propagate() {
		return strategy.Failed(s.e)
	}
	for s.spent()-start < work && s.refusals < mostRefusals && !s.env.Stop.Load() {
		if s.steps >= s.restartAt {
			s.begin()
		}
		s.step()
	}
	return strategy.Paused
}

func (s *search) step() {
	m := s.choose()
	if len(s.violated) == 0 && s.isRecord() && !s.isDescent(m) && !s.submit() {
		s.shake()
		return
	}
	if m.x != engine.NoVar {
		s.env.Stats.Decisions++
		s.apply(m)
		return
	}
	s.env.Stats.Conflicts++
	s.bump()
}

func (s *search) isRecord() bool {
	best := s.env.Port.Best()
	return best == nil || s.cost.row < 0 || s.presentCost() < best.Cost
}

func (s *search) spent() int64 { return s.work + s.e.Work() }

// begin starts a walk from the best solution or, without one, from the values nearest to 0.
func (s *search) begin() {
	if s.steps == 0 {
		for x := range s.values {
			s.values[x] = s.nearest(engine.Var(x), 0)
		}
	}
	if best := s.env.Port.Best(); best != nil {
		s.adopt(best)
	}
	s.restart()
	s.restartAt = s.steps + int64(s.patience)
	s.patience *= patienceGrowth
}

// adopt takes a solution's values, and those that they imply for the other variables.
func (s *search) adopt(solution *strategy.Solution) {
	e := s.e
	strategy.Suppose(s.program, e, slices.All(solution.Values))
	for _, x := range s.free {
		s.values[x] = s.nearest(x, float64(min(max(s.values[x], e.Min(x)), e.Max(x))))
	}
	e.Backtrack(0)
}

// submit has the engine complete the assignment, which satisfies every row. It
// reports whether the walk can go on from there, which assumptions may prevent.
func (s *search) submit() bool {
	isSolution := s.complete()
	s.refusals++
	if isSolution {
		s.refusals = 0
		s.env.Submit(s.program.Values(s.e))
		s.restartAt = s.steps + int64(s.patience)
	}
	s.e.Backtrack(0)
	return isSolution && !s.isRecord()
}

func (s *search) shake() {
	s.env.Stats.Conflicts++
	for _, x := range s.free {
		if s.random.IntN(shakenShare) == 0 {
			s.values[x] = s.randomValue(x)
		}
	}
	s.restart()
}

func (s *search) complete() bool {
	e := s.e
	e.Push()
	for _, x := range s.free {
		if !e.Fix(x, s.values[x], engine.Given()) {
			return false
		}
	}
	return strategy.Complete(s.program, e, nil)
}
