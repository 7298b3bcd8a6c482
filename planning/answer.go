package planning

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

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

	mutex      sync.Mutex // guards the rest during the race
	isNews     bool       // the best plan has not been reported
	best       *schedule  // nil if there is none
	value      *big.Rat   // of best, under the problem's metric
	lastSeen   int64      // the value of the race's last plan, in its task's units
	bound      *big.Rat
	unsolvable bool
	winner     string
}

func newAnswerer(p *pddl.Problem, model pddl.TimeModel, grounded *ground.Result) *answerer {
	return &answerer{problem: p, model: model, grounded: grounded, lastSeen: task.Never, bound: grounded.Floor, unsolvable: grounded.Unsolvable}
}

func (a *answerer) steps(plan task.Plan) []pddl.Step {
	steps := make([]pddl.Step, 0, len(plan.Steps))
	for _, s := range plan.Steps {
		action := &a.grounded.Plans.Task.Actions[s.Action]
		if action.Name == "" {
			continue
		}
		name, _ := pddl.ParseAction(action.Name) // if this failed, the validator would say so
		steps = append(steps, pddl.Step{Action: name, Start: a.grounded.Plans.Time(s.Start), Duration: action.Exact})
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
	if now.Best != nil && a.grounded.Plans.Task.Value(*now.Best) < a.lastSeen {
		a.lastSeen = a.grounded.Plans.Task.Value(*now.Best)
		s, err := newSchedule(a.problem, a.model, a.steps(*now.Best))
		if err != nil {
			panic(fmt.Sprintf("its plan was broken by rescheduling: %v", err)) // the race reports that as a fault
		}
		a.takePlan(s)
	}
	improved, a.isNews = improved || a.isNews, false
	if !improved && a.winner != "" {
		return false
	}
	a.winner = by
	return true
}

func (a *answerer) takePlan(s *schedule) (improved bool) {
	value := s.makespan
	if a.problem.InitialCost != nil {
		measures, err := validate.Measure(a.problem, s.steps, a.model)
		if err != nil {
			panic(fmt.Sprintf("its plan has no cost: %v", err))
		}
		value = measures.Cost
	}
	if a.best != nil && value.Cmp(a.value) >= 0 {
		return false
	}
	a.best, a.value, a.isNews = s, value, true
	return true
}

func (a *answerer) takeBound(ticks int64) (improved bool) {
	switch ticks {
	case 0: // as when there is no task for bounds
	case task.Never:
		a.unsolvable, improved = true, !a.unsolvable
	default:
		bound := a.grounded.Bound(ticks)
		if bound.Cmp(a.bound) > 0 {
			a.bound, improved = bound, true
		}
	}
	return improved
}

func (a *answerer) isSettled() bool {
	return a.unsolvable || a.best != nil && a.bound.Cmp(a.value) >= 0
}

func (a *answerer) result() *Result {
	r := &Result{Status: Unknown, Winner: a.winner, MinimizesCost: a.problem.InitialCost != nil}
	switch {
	case a.best != nil:
		a.addPlan(r)
	case a.unsolvable:
		r.Status = Unsatisfiable
		if a.model == pddl.CPT && pddl.Standard.UsesSnaps(a.problem) {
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
	rounded, scale := "durations", a.grounded.Plans.Scale
	if r.MinimizesCost {
		r.Cost, rounded, scale = nearest(a.value), "costs", a.grounded.Bounds.Scale
	}
	for _, s := range a.best.steps {
		r.Plan = append(r.Plan, Step{nearest(s.Start), s.Action.String(), nearest(s.Duration)})
	}
	switch {
	case a.unsolvable || a.bound.Cmp(a.value) > 0:
		r.Bound, r.Faults = 0, []string{"a bound was wrong, since a valid plan beats it"}
	case a.isSettled():
		r.Status = Optimum
	case scale.Rounded:
		const note = "the %s have no common unit that is coarse enough, so the search rounded them up to multiples of %s; the plan and the bound hold for the exact ones"
		r.Notes = append(r.Notes, fmt.Sprintf(note, rounded, validate.Decimal(scale.Tick)))
	}
}

func (a *answerer) finalResult(ended *race.Result, wasStopped bool) *Result {
	a.unsolvable = a.unsolvable || ended.Finished && a.best == nil && a.grounded.Decisive
	r := a.result()
	r.Faults = slices.Concat(r.Faults, ended.Faults)
	for _, s := range ended.Searches {
		r.Strategies = append(r.Strategies, Effort(s))
	}
	plans, bounds := a.grounded.Plans.Task, a.grounded.Bounds.Task
	switch {
	case wasStopped || !ended.Finished || a.isSettled() || plans == bounds && plans != nil:
	case a.best == nil:
		r.Notes = append(r.Notes, "the search ended without a plan, but one in which actions overlap is not ruled out")
	case r.MinimizesCost:
		r.Notes = append(r.Notes, "a cheaper plan, in which actions overlap in other ways, is not ruled out")
	default:
		r.Notes = append(r.Notes, "a shorter plan, in which actions overlap in other ways, is not ruled out")
	}
	return r
}
