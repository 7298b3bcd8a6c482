// Package branch is the machinery around a variable ordering: the candidates,
// last-conflict reasoning, value orderings and restart schedules.
package branch

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Ordering scores variables. It is its formula and the events that feed it.
type Ordering interface {
	// Rank offers each of vars, which are unfixed, to top with its score.
	Rank(vars []engine.Var, top *Top)
	// Propagated follows each branch's propagation, before any backtrack.
	Propagated(step strategy.Step)
	// Restarted precedes each run. With forget, the scores start afresh.
	Restarted(forget bool)
}

// Valuer is an ordering that also chooses values, under value=own.
type Valuer interface {
	// Value returns a value that x still has.
	Value(x engine.Var) int64
}

// Script is an ordering that dictates the first decisions, whatever the candidates.
type Script interface {
	// Next returns an unfixed variable, or engine.NoVar to leave the choice to
	// Rank. With distinguishing, it is one of Env.Enumeration.Over.
	Next(distinguishing bool) engine.Var
	// Branch returns an open literal on x, or false if the script does not have x.
	Branch(x engine.Var) (engine.Lit, bool)
}

// ModelSearch is the script that a model states.
type ModelSearch interface {
	// FollowsModel only marks it.
	FollowsModel()
}

// Static is embedded by an ordering that learns nothing from the search.
type Static struct{}

// Propagated does nothing.
func (Static) Propagated(strategy.Step) {}

// Restarted does nothing.
func (Static) Restarted(bool) {}

// InOrder takes the variables as they come. A brancher knows it, and scans nothing.
type InOrder struct{ Static }

// Rank gives every variable the same score.
func (InOrder) Rank(vars []engine.Var, top *Top) {
	for _, x := range vars {
		top.Offer(x, 0, 1)
	}
}
