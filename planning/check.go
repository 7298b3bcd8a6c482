package planning

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/validate"
)

// Violation is why a plan is not valid.
type Violation struct {
	Step  int // the index of the step at fault, or -1 if the plan only misses the goal
	Line  int // of that step in its file, or 0
	Cause string
}

func (v *Violation) Error() string { return v.Cause }

// Check returns the makespan of a plan that is valid under [PDDL21], or else a [*Violation]. A step's
// Duration may be left 0.
func (p *Problem) Check(plan []Step) (makespan float64, err error) {
	steps := make([]pddl.Step, len(plan))
	for i, s := range plan {
		action, ok := pddl.ParseAction(s.Action)
		steps[i] = pddl.Step{Action: action, Start: exact(s.Start), Duration: exact(s.Duration)}
		if !ok || steps[i].Start == nil || steps[i].Duration == nil {
			return 0, &Violation{Step: i, Cause: fmt.Sprintf("%q needs the form (action arguments), and finite times", s.Action)}
		}
		if s.Duration == 0 {
			steps[i].Duration = nil
		}
	}
	measures, err := PDDL21.measure(p, steps)
	return measures.Makespan, err
}

// CheckFile is [Problem.Check] for a plan in the competitions' format. One without
// starts is a sequence. An error that is no [*Violation] says that it is unreadable.
func (p *Problem) CheckFile(ctx context.Context, plan File) (makespan float64, err error) {
	return PDDL21.CheckFile(ctx, p, plan)
}

// CheckFile is [Problem.CheckFile] under this model.
func (m TimeModel) CheckFile(ctx context.Context, p *Problem, plan File) (makespan float64, err error) {
	measures, err := m.MeasureFile(ctx, p, plan)
	return measures.Makespan, err
}

// Measures is what the metrics say of a valid plan.
type Measures struct {
	Makespan float64
	// MinimizesCost says that the problem's metric is the total cost. Cost is then the plan's.
	MinimizesCost bool
	Cost          float64
}

// MeasureFile is [TimeModel.CheckFile], and gives the plan's cost too.
func (m TimeModel) MeasureFile(ctx context.Context, p *Problem, plan File) (Measures, error) {
	steps, err := pddl.ReadPlan(ctx, plan.Text, plan.Name)
	if err != nil {
		return Measures{}, err
	}
	return m.measure(p, steps)
}

func (m TimeModel) measure(p *Problem, steps []pddl.Step) (Measures, error) {
	valid, err := validate.Measure(p.pddl, steps, pddl.TimeModel(m))
	found, isViolation := errors.AsType[*validate.Violation](err)
	switch {
	case err == nil && valid.Cost != nil:
		return Measures{nearest(valid.Makespan), true, nearest(valid.Cost)}, nil
	case err == nil:
		return Measures{Makespan: nearest(valid.Makespan)}, nil
	case !isViolation:
		return Measures{}, err
	}
	v := &Violation{Step: found.Step, Cause: found.Cause}
	if v.Step >= 0 {
		v.Line = steps[v.Step].Line
	}
	return Measures{}, v
}

// exact returns the shortest decimal number that rounds to x, or nil if x is not finite.
func exact(x float64) *big.Rat {
	value, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return value
}

func nearest(x *big.Rat) float64 {
	value, _ := x.Float64()
	return value
}
