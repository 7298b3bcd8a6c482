package project_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

const jobs, steps, horizon, longest = 4, 3, 400, 9

// plan is a job shop, whose resources hold two tasks at a time if it is a project.
type plan struct {
	*model.Model
	tasks []model.Task // job by job
	last  model.Expr
}

func drawPlan(seed uint64, project bool) plan {
	r, p := rand.New(rand.NewPCG(seed, 0)), plan{Model: model.New()}
	var ends []model.Expr
	users := make([][]model.Task, steps)
	for _, starts := range p.IntGrid("start", jobs, steps, 0, horizon) {
		done := model.Const(0)
		for step, resource := range r.Perm(steps) {
			task := model.NewTask(starts[step], 1+r.IntN(longest))
			p.Add(model.Le(done, task.Start()))
			p.tasks, users[resource], done = append(p.tasks, task), append(users[resource], task), task.End()
		}
		ends = append(ends, done)
	}
	for _, tasks := range users {
		if project {
			p.Add(model.Cumulative(tasks, []int{1, 1, 1, 2}, 2))
		} else {
			p.Add(model.NoOverlap(tasks...))
		}
	}
	p.last = model.Max(ends...)
	if seed%2 == 1 {
		p.last = p.Int("last", 0, horizon)
		for _, end := range ends {
			p.Add(model.Le(end, p.last))
		}
	}
	return p
}

// idleEdits state the objective, and leave the best schedules alone.
func idleEdits(r *rand.Rand) map[string]func(p plan) {
	factor, constant := 2+r.IntN(5), (r.IntN(2)*2-1)*(1+r.IntN(1<<r.IntN(40)))
	beside := func(rule func(p plan) model.Constraint) func(plan) {
		return func(p plan) {
			p.Add(rule(p))
			p.Minimize(p.last)
		}
	}
	return map[string]func(plan){
		"a constant": func(p plan) { p.Minimize(model.Add(p.last, constant)) },
		"a factor":   func(p plan) { p.Minimize(model.Add(model.Mul(factor, p.last), constant)) },
		"a negation": func(p plan) { p.Maximize(model.Sub(constant, p.last)) },
		"a named negation": func(p plan) {
			gain := p.Int("gain", -10*horizon, 0)
			p.Add(model.Eq(gain, model.Mul(-factor, p.last)))
			p.Maximize(gain)
		},
		"a slack lag": beside(func(p plan) model.Constraint {
			return model.Le(p.tasks[1].Start(), model.Add(p.tasks[0].End(), jobs*steps*longest))
		}),
		"a crew": beside(func(p plan) model.Constraint {
			return model.Cumulative(p.tasks, slices.Repeat([]int{1}, len(p.tasks)), jobs)
		}),
		"a crew of optional tasks": beside(func(p plan) model.Constraint {
			return model.Cumulative([]model.Task{p.tasks[0], p.tasks[steps].Optional(p.Bool("helped"))}, []int{1, 1}, 2)
		}),
		"a job as a machine": beside(func(p plan) model.Constraint { return model.NoOverlap(p.tasks[:steps]...) }),
		"a break at the horizon": beside(func(p plan) model.Constraint {
			return model.NoOverlap(p.tasks[2], p.tasks[1], model.NewTask(horizon-20, 5))
		}),
		"different starts": beside(func(p plan) model.Constraint { return model.AllDifferent(p.tasks[0].Start(), p.tasks[2].Start()) }),
	}
}

// Alone, a specialist ends at the target or by resting, so no limit decides how far it gets.
func TestAnIdleEditTurnsNoSpecialistOff(t *testing.T) {
	for seed := range uint64(4) {
		mix := []string{"shop", "project"}[seed/2%2]
		for name, edit := range idleEdits(rand.New(rand.NewPCG(seed, 1))) {
			p := drawPlan(seed, mix == "project")
			edit(p)
			want, err := portfolio.Solve(t.Context(), p.Model, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
			if err != nil || want.Status != portfolio.Optimum {
				t.Fatalf("seed %d, with %s: got %+v, %v", seed, name, want, err)
			}
			got, err := portfolio.Solve(t.Context(), p.Model, portfolio.WithMix(mix), portfolio.WithWorkers(1), portfolio.WithTarget(want.Best.Objective))
			if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != want.Best.Objective {
				t.Errorf("%s, seed %d, with %s: got %+v, %v; want the cost %d", mix, seed, name, got.Best, err, want.Best.Objective)
			}
		}
	}
}
