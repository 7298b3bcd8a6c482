package planning

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/regatta-solver/regatta/internal/planner/validate"
)

// Status is what a search established.
type Status string

// The statuses.
const (
	Unknown       Status = "unknown"       // neither a plan nor a proof
	Satisfiable   Status = "satisfiable"   // a plan, not proved optimal
	Unsatisfiable Status = "unsatisfiable" // a proof that there is no plan
	Optimum       Status = "optimum"       // a plan, and a proof that none is better
)

// Step is one action of a plan.
type Step struct {
	Start    float64
	Action   string // with its arguments, in parentheses and lower case
	Duration float64
}

// Result is the best plan found, and what is proved. Times are computed exactly,
// and then rounded to the nearest float64.
type Result struct {
	Status Status
	// Plan is in order of time, and has passed [Problem.Check]. It is nil if none
	// was found, and empty if the goal holds from the start. Its starts are exact
	// unless interfering actions overlap: dependent moments then lie [DefaultEpsilon] apart.
	Plan []Step
	// Makespan leaves out the gaps between dependent moments, as Bound does.
	Makespan float64
	// MinimizesCost says that the problem's metric is the total cost. Cost is then the plan's.
	MinimizesCost bool
	Cost          float64
	// Bound is a makespan that no plan is below or, if MinimizesCost, a cost. It is 0 if there is no plan.
	Bound float64
	// Winner is the strategy that last improved the plan or the bound.
	Winner     string
	Strategies []Effort
	// Notes say what qualifies the answer, such as durations that were rounded.
	Notes []string
	// Faults are errors of the planner's own, each of which ended one strategy.
	Faults []string

	schedule *schedule
}

// Effort is what one strategy did.
type Effort struct {
	Name                 string
	Time                 time.Duration
	Decisions, Conflicts int64
}

// DefaultEpsilon is the separation that the competitions' validator, VAL, expects.
const DefaultEpsilon = 0.01

const badEpsilon = "epsilon must be a number, 0 or more"

// WritePlan prints the plan that Solve found, a line "START: (action) [DURATION]"
// for each step. PDDL 2.1 forbids using an effect at the very moment it happens, so
// starts are delayed until such moments lie epsilon apart; 0 keeps those of Plan.
// A plan that has no room for more than the gap of [WithEpsilon] keeps that, and says so.
func (r *Result) WritePlan(w io.Writer, epsilon float64) error {
	gap := exact(epsilon)
	if gap == nil || gap.Sign() < 0 {
		return errors.New(badEpsilon)
	}
	if len(r.Plan) == 0 || r.schedule == nil {
		return nil
	}
	if gap.Sign() == 0 && r.schedule.needsGaps {
		gap = r.schedule.gap
	}
	out := bufio.NewWriter(w)
	steps, makespan, err := r.schedule.separated(gap)
	if steps == nil && err == nil {
		fmt.Fprintf(out, "; the plan has no room for gaps of %s\n", validate.Decimal(gap))
		gap = r.schedule.gap
		steps, makespan, err = r.schedule.separated(gap)
	}
	if err != nil {
		return fmt.Errorf("separating the plan's actions broke it: %w", err)
	}
	if nearest(makespan) != r.Makespan {
		fmt.Fprintf(out, "; with dependent actions %s apart, as below, the plan ends at %s\n", validate.Decimal(gap), validate.Decimal(makespan))
	}
	for _, s := range steps {
		fmt.Fprintf(out, "%s: %v", validate.Decimal(s.Start), s.Action)
		if s.Duration.Sign() > 0 {
			fmt.Fprintf(out, " [%s]", validate.Decimal(s.Duration))
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
