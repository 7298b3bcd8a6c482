package planning

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/validate"
)

// schedule is a plan that the search found, at the best times that the model allows.
type schedule struct {
	problem *pddl.Problem
	model   pddl.TimeModel
	found   []pddl.Step // obeys the conservative model

	steps    []pddl.Step
	makespan *big.Rat
	// tightened says that steps has the starts of PDDL 2.1, and needsGaps that those
	// can be read only with gaps between dependent moments, which steps then has.
	tightened, needsGaps bool
}

func newSchedule(p *pddl.Problem, model pddl.TimeModel, found []pddl.Step) (*schedule, error) {
	s := &schedule{problem: p, model: model, found: found, steps: found}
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
	s.steps, s.makespan, s.tightened = tight, makespan, true
	if _, err := validate.Check(p, tight, model); err == nil {
		return s, nil
	}
	s.needsGaps = true
	s.steps, _, err = s.separated(exact(DefaultEpsilon))
	return s, err
}

// separated returns the steps with dependent moments a gap apart, and when they then end.
func (s *schedule) separated(gap *big.Rat) (steps []pddl.Step, makespan *big.Rat, err error) {
	if s.tightened {
		steps, _, err = validate.Tighten(s.problem, s.found, gap)
	} else {
		steps, err = validate.Separate(s.problem, s.found, gap)
	}
	if err != nil {
		return nil, nil, err
	}
	makespan, err = validate.Check(s.problem, steps, s.model)
	return steps, makespan, err
}
