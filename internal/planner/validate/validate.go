// Package validate checks a plan against the PDDL itself, and sets its times as
// PDDL 2.1 asks. It shares nothing with grounding or the searches: facts are
// strings, and times exact fractions.
package validate

import (
	"fmt"
	"math/big"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// Violation is why a plan is not valid.
type Violation struct {
	Step  int // the index of the step at fault, or -1 if the goal is missed
	Cause string

	at *big.Rat // when the plan fails; nil if the goal is missed
}

func (v *Violation) Error() string { return v.Cause }

func (v *Violation) isBefore(other *Violation) bool {
	return v.at != nil && (other.at == nil || v.at.Cmp(other.at) < 0)
}

// Check returns the makespan of a plan, or a *Violation. Steps without starts run
// one after another.
//
// A plan that obeys the conservative model is valid under either model, even with
// no gap between dependent steps. The standard model also takes what VAL takes. If
// no reading does, the violation is that of the one that gets furthest.
func Check(p *pddl.Problem, plan []pddl.Step, model pddl.TimeModel) (*big.Rat, error) {
	steps, err := instantiate(p, plan, model)
	if err != nil {
		return nil, err
	}
	makespan, furthest := checkConservative(p, steps)
	if furthest == nil {
		return makespan, nil
	}
	if model == pddl.CPT {
		return nil, furthest
	}
	for _, window := range windows() {
		makespan, violation := checkHappenings(p, steps, window)
		if violation == nil {
			return makespan, nil
		}
		if !violation.isBefore(furthest) {
			furthest = violation
		}
	}
	return nil, furthest
}

// state is the facts that are true.
type state map[string]bool

func initialState(p *pddl.Problem) state {
	s := state{}
	for _, atom := range p.Init {
		s[atom.String()] = true
	}
	return s
}

func (s state) apply(effects []literal, when pddl.Moment) {
	for _, deletions := range []bool{true, false} {
		for _, e := range effects {
			if e.when == when && e.negated == deletions {
				s[e.fact] = !deletions
			}
		}
	}
}

func (s state) checkGoal(p *pddl.Problem) *Violation {
	for _, goal := range p.Goal {
		if c := groundLiteral(goal, nil); !c.holds(s[c.fact]) {
			return &Violation{Step: -1, Cause: fmt.Sprintf("the goal %v does not hold at the end", c)}
		}
	}
	return nil
}
