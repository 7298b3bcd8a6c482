package ground

import (
	"fmt"

	"github.com/regatta-solver/regatta/internal/ir"
)

// The limits of grounding, which it reaches in seconds.
const (
	maxActions  = 300_000     // with their variants
	maxLiterals = 10_000_000  // the conditions and effects of all the ground actions
	maxAttempts = 100_000_000 // at matching a condition or filling a variable
	maxTerms    = 10_000      // in the disjunctive normal form of a condition that needs one
)

// attemptsBetweenPolls is how often grounding looks at its context.
const attemptsBetweenPolls = 1 << 14

// attempt counts a step of a search, and reports whether it may go on.
func (g *grounder) attempt() bool {
	g.attempts++
	switch {
	case g.err != nil:
	case g.attempts > maxAttempts:
		g.refuse(maxAttempts, "attempts")
	case g.attempts >= g.nextPoll:
		g.err, g.nextPoll = g.ctx.Err(), g.attempts+attemptsBetweenPolls
	}
	return g.err == nil
}

// count adds to the conditions and effects, and reports whether grounding may go on.
func (g *grounder) count(literals int) bool {
	g.literals += literals
	g.nextPoll -= literals
	if g.literals > maxLiterals {
		g.refuse(maxLiterals, "conditions and effects")
	}
	return g.err == nil
}

func (g *grounder) limitActions(count int) {
	if count > maxActions {
		g.refuse(maxActions, "actions")
	}
}

func (g *grounder) refuse(limit int, of string) {
	place := "the goal"
	if g.current != nil {
		place = "the action " + g.current.Name
	}
	g.unsupported(fmt.Sprintf("the problem is too large: grounding passes its limit of %d %s at %s", limit, of, place))
}

// unsupported ends grounding with an error at what is being ground, unless it has failed already.
func (g *grounder) unsupported(cause string) {
	switch {
	case g.err != nil:
	case g.current == nil:
		g.err = &ir.Error{Source: g.problem.Source, Cause: cause, Unsupported: true}
	default:
		g.err = &ir.Error{Source: g.problem.Domain.Source, Line: g.current.Line, Cause: cause, Unsupported: true}
	}
}
