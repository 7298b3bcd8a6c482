package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// JumpKind returns the strategy jump, the feasibility jump (Luteberget and Sartor, 2023). A variable
// jumps to the value that most lessens the weighted violation, and at a local minimum the violated
// constraints gain weight. The cost gains weight while they all hold.
func JumpKind() strategy.Kind {
	start := func(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
		return Walking(env, p, Jumping, false)
	}
	return strategy.Kind{Name: "jump", About: "local search on linear models: the feasibility jump", New: strategy.Over(compile.ForMAC, start)}
}

const (
	// A jump looks at sampledLeaves in each of sampledRequirements violated ones.
	sampledRequirements, sampledLeaves = 3, 4
	// tabuSteps is how long a variable rests after a jump.
	tabuSteps = 3
	// mostBumped is the most requirements that gain weight at one local minimum.
	mostBumped = 64
	// The first walk ends after firstPatience steps without a solution, and each later one takes a fifth more.
	firstPatience = 20_000
)

// jump is a step of the feasibility jump. It makes the best move of some variables of violated
// requirements, if that lessens the weighted violation, and else reports a local minimum.
func (s *Search) jump() (minimum bool) {
	s.steps++
	if s.steps >= s.restartAt {
		s.restart()
	}
	s.work += 30
	s.best.reset()
	s.suspects = s.suspects[:0]
	for range min(sampledRequirements, len(s.violated)) {
		s.focusOnOneOf(s.violated)
		s.sample()
	}
	for i := 0; i < sampledRequirements && s.best.delta >= -tolerance && s.bound != noBound; i++ {
		s.focusOnCost()
		s.sample()
	}
	minimum = s.best.delta >= -tolerance
	if minimum {
		s.bump()
	} else {
		s.apply(&s.best)
	}
	if len(s.violated) == 0 && s.cost() < s.bound {
		s.restartAt = s.steps + s.patience
	}
	s.noteSolution()
	return minimum
}

// sample tries the moves of some variables that bear on the focus.
func (s *Search) sample() {
	deadline := s.work + workPerStep
	for i := 0; i < sampledLeaves && s.work < deadline; i++ {
		leaf := s.suspect(s.focus)
		if leaf == noNode || s.lastMoved(leaf) > max(0, s.steps-tabuSteps-1) || slices.Contains(s.suspects, leaf) {
			continue
		}
		s.explore(leaf, deadline)
		if s.precedes(&s.trial, &s.best) {
			s.trial, s.best = s.best, s.trial
		}
	}
}

// bump leaves a local minimum: the violated requirements gain weight or, if there is none, the cost does.
func (s *Search) bump() {
	if len(s.violated) == 0 {
		s.weights[objective] += s.unit(objective)
		return
	}
	first := s.random.IntN(len(s.violated))
	for i := range min(mostBumped, len(s.violated)) {
		r := s.violated[(first+i)%len(s.violated)]
		s.weights[r] += s.unit(r)
		s.work += 2
	}
}

// restart forgets the weights, and returns to the best solution if there is one.
func (s *Search) restart() {
	s.submit()
	if best := s.env.Port.Best(); best != nil {
		s.adopt(best.Values)
	}
	s.resetWeights()
	s.patience = max(firstPatience, s.patience+s.patience/5)
	s.restartAt = s.steps + s.patience
}
