// Package validate checks a plan against the PDDL itself, and sets its times as
// PDDL 2.1 asks. It shares nothing with grounding or the searches: facts are
// strings, and times exact fractions.
package validate

import (
	"fmt"
	"math/big"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// noStep is the index of what is not a step of the plan.
const noStep = -1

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

// Measures is what the metrics say of a valid plan.
type Measures struct {
	Makespan *big.Rat
	Cost     *big.Rat // nil unless the problem's metric is the total cost
}

// Check returns the makespan of a plan, or an error as from [Measure].
func Check(p *pddl.Problem, plan []pddl.Step, model pddl.TimeModel) (*big.Rat, error) {
	m, err := Measure(p, plan, model)
	return m.Makespan, err
}

// Measure returns the measures of a plan, a *Violation, or another error if the plan cannot be
// judged. Steps without starts run one after another.
//
// A plan that obeys the conservative model is valid under either model, even with
// no gap between dependent steps. The standard model also takes what VAL takes. If
// no reading does, the violation is that of the one that gets furthest.
func Measure(p *pddl.Problem, plan []pddl.Step, model pddl.TimeModel) (Measures, error) {
	if err := model.Admits(p); err != nil {
		return Measures{}, err
	}
	w := newWorld(p)
	steps, err := w.instantiate(plan, model)
	if err != nil {
		return Measures{}, err
	}
	makespan, violation := w.run(steps, model)
	if violation != nil {
		return Measures{}, violation
	}
	cost, err := totalCost(p, steps)
	if err != nil {
		return Measures{}, err
	}
	return Measures{makespan, cost}, nil
}

// run tries each reading until one takes the plan. The steps are then as that one left them.
func (w *world) run(steps []*occurrence, model pddl.TimeModel) (makespan *big.Rat, furthest *Violation) {
	if len(w.Timed) == 0 {
		makespan, furthest = w.checkConservative(steps)
		if furthest == nil || model == pddl.CPT {
			return makespan, furthest
		}
	}
	for _, window := range windows() {
		makespan, violation := w.checkHappenings(steps, window)
		if violation == nil {
			return makespan, nil
		}
		if furthest == nil || !violation.isBefore(furthest) {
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

func (s state) holds(l literal) bool { return s[l.fact] != l.negated }

func (w *world) checkGoal(s state) *Violation {
	if c := unmet(w.goal, pddl.AtStart, s.holds); c != nil {
		return &Violation{Step: noStep, Cause: fmt.Sprintf("the goal %v does not hold at the end", c)}
	}
	return nil
}
