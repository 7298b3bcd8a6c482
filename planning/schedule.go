package planning

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/overlap"
	"github.com/regatta-solver/regatta/internal/planner/validate"
)

// schedule is a plan that a search found, at the best times that the model allows.
type schedule struct {
	problem *pddl.Problem
	model   pddl.TimeModel
	// spread returns the steps with dependent moments a gap apart, or nil if they do not fit so.
	spread func(gap *big.Rat) ([]pddl.Step, error)
	gap    *big.Rat // with which they do fit

	steps    []pddl.Step
	makespan *big.Rat
	// needsGaps says that the exact starts would be ambiguous, so that steps has gaps.
	needsGaps bool
}

// newSchedule takes a plan that obeys the conservative model.
func newSchedule(p *pddl.Problem, model pddl.TimeModel, found []pddl.Step) (*schedule, error) {
	s := &schedule{problem: p, model: model, gap: exact(DefaultEpsilon), steps: found}
	s.spread = func(gap *big.Rat) ([]pddl.Step, error) { return validate.Separate(p, found, gap) }
	var err error
	s.makespan, err = validate.Check(p, found, model)
	if err != nil || !model.UsesSnaps(p) {
		return s, err
	}
	tight, makespan, err := validate.Tighten(p, found, new(big.Rat))
	hasPlainStep := slices.ContainsFunc(found, func(s pddl.Step) bool { return s.Duration == nil })
	if err != nil || makespan.Cmp(s.makespan) >= 0 && !hasPlainStep {
		return s, err
	}
	s.steps, s.makespan = tight, makespan
	s.spread = func(gap *big.Rat) ([]pddl.Step, error) {
		steps, _, err := validate.Tighten(p, found, gap)
		return steps, err
	}
	return s, s.addGapsIfNeeded()
}

// newOverlappingSchedule returns nil if the plan rests on durations that were rounded, and does not fit the exact ones.
func newOverlappingSchedule(p *pddl.Problem, plan *overlap.Plan, gap *big.Rat) (*schedule, error) {
	s := &schedule{problem: p, model: pddl.Standard, gap: gap}
	s.spread = func(gap *big.Rat) ([]pddl.Step, error) {
		steps, _ := overlappingSteps(plan, gap)
		return steps, nil
	}
	steps, _, err := s.separated(gap)
	if steps == nil {
		return nil, err
	}
	s.steps, s.makespan = overlappingSteps(plan, new(big.Rat))
	return s, s.addGapsIfNeeded()
}

func overlappingSteps(plan *overlap.Plan, gap *big.Rat) (steps []pddl.Step, makespan *big.Rat) {
	starts, fits := plan.Starts(gap)
	if !fits {
		return nil, nil
	}
	steps, makespan = []pddl.Step{}, new(big.Rat)
	for i, a := range plan.Steps {
		if a.Name == "" {
			continue
		}
		name, _ := pddl.ParseAction(a.Name) // if this failed, the validator would say so
		step := pddl.Step{Action: name, Start: starts[i], Duration: cmp.Or(a.Exact, new(big.Rat))}
		steps = append(steps, step)
		if end := new(big.Rat).Add(step.Start, step.Duration); end.Cmp(makespan) > 0 {
			makespan = end
		}
	}
	slices.SortStableFunc(steps, func(a, b pddl.Step) int { return a.Start.Cmp(b.Start) })
	return steps, makespan
}

func (s *schedule) addGapsIfNeeded() error {
	_, err := validate.Check(s.problem, s.steps, s.model)
	if err != nil {
		s.needsGaps = true
		s.steps, _, err = s.separated(s.gap)
	}
	return err
}

// separated returns the steps with dependent moments a gap apart, and when they then end. They are nil if they do not fit so.
func (s *schedule) separated(gap *big.Rat) (steps []pddl.Step, makespan *big.Rat, err error) {
	steps, err = s.spread(gap)
	if steps == nil {
		return nil, nil, err
	}
	makespan, err = validate.Check(s.problem, steps, s.model)
	if err != nil {
		return nil, nil, err
	}
	return steps, makespan, nil
}
