package knapsack

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// PatternsKind returns the strategy patterns.
func PatternsKind() strategy.Kind {
	return strategy.Kind{
		Name: "patterns", About: "column generation over knapsacks that share no variable, such as bins or machines",
		New: strategy.Over(compile.ForLearning, startPatterns),
	}
}

// patterns solves the master at the root, for a bound. It then dives: it fixes a knapsack at a
// pattern that the master uses much, and solves the master again. The engine has all other constraints.
type patterns struct {
	env     *strategy.Env
	program *compile.Program
	e       *engine.Engine
	model   *decomposition // nil if there is nothing to do
	master  *master        // of the engine's present domains, or nil
	dives   int
}

func startPatterns(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
	s := &patterns{env: env, program: p, model: decompose(p)}
	if s.model == nil {
		return s
	}
	s.e = env.NewSymmetricEngine(p)
	if !s.e.Propagate() {
		s.model = nil
	}
	return s
}

// Run implements strategy.Strategy.
func (s *patterns) Run(work int64) strategy.Status {
	stats := &s.env.Stats
	for end := stats.Work + work; s.model != nil; {
		if stats.Work >= end || s.env.Stop.Load() {
			return strategy.Paused
		}
		before := s.e.Work()
		goesOn := s.step()
		stats.Work += s.e.Work() - before + 1
		if !goesOn || s.e.Interrupted() {
			*s = patterns{env: s.env}
		}
	}
	return strategy.Idle
}

// step prices once, and goes on with the dive if that adds nothing. It reports false to give up.
func (s *patterns) step() bool {
	if s.master == nil {
		s.master = newMaster(s.model, s.e)
	}
	bound, outcome := s.master.improve(s.env.Stop)
	if outcome == failed {
		return false
	}
	if s.e.Level() == 0 {
		s.env.Port.Prove(bound)
	}
	best := s.env.Port.Best()
	hopeless := bound > s.e.Max(s.program.Cost) || best != nil && bound >= best.Cost
	if !hopeless && (outcome == unfinished || s.descend()) {
		return true
	}
	s.master = nil
	s.dives++
	if !s.e.Interrupted() {
		s.e.Backtrack(0)
	}
	return s.dives < mostDives
}

// descend fixes knapsacks at one pattern, and reports whether the dive goes on.
func (s *patterns) descend() bool {
	e, uses := s.e, s.master.uses()
	s.master = nil
	e.Push()
	if len(uses) == 0 {
		if strategy.Complete(s.program, e, s.program.Structure.Cost().Floor.Terms) && !e.Stopped() {
			s.env.Submit(s.program.Values(e))
		}
		return false
	}
	// Later dives stray further from the pattern that is used most.
	for i := range uses {
		uses[i].score *= 1 + float64(s.dives)*s.env.Rand.Float64()
	}
	chosen := slices.MaxFunc(uses, func(a, b use) int { return cmp.Compare(a.score, b.score) })
	s.env.Stats.Decisions++
	for _, b := range chosen.blocks {
		for i, x := range b.vars {
			if !e.Fix(x, chosen.pattern[i], engine.Given()) {
				return false
			}
		}
	}
	return e.Propagate()
}
