package planning

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/ground"
	"github.com/regatta-solver/regatta/internal/planner/race"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/planner/validate"
)

// answerer puts what the race knows in the problem's own terms.
type answerer struct {
	problem  *pddl.Problem
	model    pddl.TimeModel
	grounded *ground.Result

	best       *schedule // nil if there is none
	lastSeen   int64     // the makespan, in ticks, of the race's last plan
	bound      *big.Rat
	unsolvable bool
	winner     string
}

func newAnswerer(p *pddl.Problem, model pddl.TimeModel, grounded *ground.Result) *answerer {
	return &answerer{problem: p, model: model, grounded: grounded, lastSeen: task.Never, bound: grounded.Floor, unsolvable: grounded.Unsolvable}
}

func (a *answerer) steps(plan task.Plan) []pddl.Step {
	steps := make([]pddl.Step, len(plan.Steps))
	for i, s := range plan.Steps {
		action := &a.grounded.Plans.Task.Actions[s.Action]
		name, _ := pddl.ParseAction(action.Name) // if this failed, the validator would say so
		steps[i] = pddl.Step{Action: name, Start: a.grounded.Plans.Time(s.Start), Duration: action.Exact}
	}
	return steps
}

func (a *answerer) check(plan task.Plan) error {
	makespan, err := validate.Check(a.problem, a.steps(plan), a.model)
	if err == nil && makespan.Cmp(a.grounded.Plans.Time(plan.Makespan)) > 0 {
		return fmt.Errorf("it ends at %s, which is later than claimed", validate.Decimal(makespan))
	}
	return err
}

// update takes the race's standing, and reports whether that is news.
func (a *answerer) update(by string, now race.Standing) bool {
	improved := a.takeBound(now.Bound)
	if now.Best != nil && now.Best.Makespan < a.lastSeen {
		a.lastSeen = now.Best.Makespan
		s, err := newSchedule(a.problem, a.model, a.steps(*now.Best))
		if err != nil {
			panic(fmt.Sprintf("its plan was broken by rescheduling: %v", err)) // the race reports that as a fault
		}
		if a.best == nil || s.makespan.Cmp(a.best.makespan) < 0 {
			a.best, improved = s, true
		}
	}
	if !improved && a.winner != "" {
		return false
	}
	a.winner = by
	return true
}

func (a *answerer) takeBound(ticks int64) (improved bool) {
	switch ticks {
	case 0: // as when there is no task for bounds
	case task.Never:
		a.unsolvable, improved = true, !a.unsolvable
	default:
		bound := a.grounded.Bounds.Bound(ticks)
		if bound.Cmp(a.bound) > 0 {
			a.bound, improved = bound, true
		}
	}
	return improved
}

func (a *answerer) isSettled() bool {
	return a.unsolvable || a.best != nil && a.bound.Cmp(a.best.makespan) >= 0
}

func (a *answerer) result() *Result {
	r := &Result{Status: Unknown, Winner: a.winner}
	switch {
	case a.best != nil:
		a.addPlan(r)
	case a.unsolvable:
		r.Status = Unsatisfiable
		if a.model == pddl.CPT && pddl.Standard.UsesSnaps(a.problem.Domain) {
			r.Notes = []string{"there is no plan unless actions support each other while they run, or interfering ones overlap"}
		}
	default:
		r.Bound = nearest(a.bound)
	}
	return r
}

func (a *answerer) addPlan(r *Result) {
	r.Status, r.Plan, r.schedule = Satisfiable, []Step{}, a.best
	r.Makespan, r.Bound = nearest(a.best.makespan), nearest(a.bound)
	for _, s := range a.best.steps {
		r.Plan = append(r.Plan, Step{nearest(s.Start), s.Action.String(), nearest(s.Duration)})
	}
	switch plans := a.grounded.Plans; {
	case a.unsolvable || a.bound.Cmp(a.best.makespan) > 0:
		r.Bound, r.Faults = 0, []string{"a bound was wrong, since a valid plan beats it"}
	case a.isSettled():
		r.Status = Optimum
	case plans.Rounded:
		const note = "the durations have no common unit that is coarse enough, so the search rounded them up to multiples of %s; the plan and the bound hold for the exact ones"
		r.Notes = append(r.Notes, fmt.Sprintf(note, validate.Decimal(plans.Tick)))
	}
}

func (a *answerer) finalResult(ended *race.Result) *Result {
	r := a.result()
	r.Faults = slices.Concat(r.Faults, ended.Faults)
	for _, s := range ended.Searches {
		r.Strategies = append(r.Strategies, Effort(s))
	}
	plans, bounds := a.grounded.Plans.Task, a.grounded.Bounds.Task
	switch {
	case !ended.Finished || a.isSettled() || plans == bounds && plans != nil:
	case a.best == nil:
		r.Notes = append(r.Notes, "any plan needs actions that support each other while they run, or interfering ones that overlap; the search does not find those")
	default:
		r.Notes = append(r.Notes, "a shorter plan, in which actions overlap in other ways, is not ruled out")
	}
	return r
}
