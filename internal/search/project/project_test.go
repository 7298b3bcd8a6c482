package project_test

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/testing/schedtest"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// minimiseEnd states the last end as a maximum or, on odd seeds, as a variable after each.
func minimiseEnd(m *model.Model, ends []model.Expr, seed uint64) {
	if seed%2 == 0 {
		m.Minimize(model.Max(ends...))
		return
	}
	last := m.Int("last", 0, 2*horizon)
	for _, end := range ends {
		m.Add(model.Le(end, last))
	}
	m.Minimize(last)
}

// drawProject has release times, lags of either sign, and on some seeds more resources than fit in a word.
func drawProject(seed uint64) *model.Model {
	const tasks = 9
	r, m := rand.New(rand.NewPCG(seed, 0)), model.New()
	starts := m.Ints("start", tasks, 0, horizon)
	var all []model.Task
	var ends []model.Expr
	for i, start := range starts {
		length := 1 + r.IntN(6)
		all, ends = append(all, model.NewTask(start, length)), append(ends, model.Add(start, length))
		m.Add(model.Ge(start, r.IntN(3)))
		if i > 0 && r.IntN(2) == 0 {
			m.Add(model.Le(model.Add(ends[r.IntN(i)], r.IntN(4)-1), start))
		}
	}
	scale := []int{1, 1 << 20}[r.IntN(2)]
	for range 3 {
		needs := make([]int, tasks)
		for i := range needs {
			needs[i] = r.IntN(6*scale + 1)
		}
		m.Add(model.Cumulative(all, needs, 9*scale))
	}
	minimiseEnd(m, ends, seed)
	return m
}

// drawPairwiseShop names no machine: it only orders each pair of tasks on one.
func drawPairwiseShop(seed uint64) *model.Model {
	const jobs, machines = 4, 4
	r, m := rand.New(rand.NewPCG(seed, 1)), model.New()
	starts := m.Ints("start", jobs*machines, 0, horizon)
	var ends, lastEnds []model.Expr
	onMachine := make([][]int, machines)
	for range jobs {
		for step, machine := range r.Perm(machines) {
			task := len(ends)
			ends = append(ends, model.Add(starts[task], 1+r.IntN(9)))
			if step > 0 {
				m.Add(model.Le(ends[task-1], starts[task]))
			}
			for _, other := range onMachine[machine] {
				m.Add(model.Or(model.Le(ends[task], starts[other]), model.Le(ends[other], starts[task])))
			}
			onMachine[machine] = append(onMachine[machine], task)
		}
		lastEnds = append(lastEnds, ends[len(ends)-1])
	}
	minimiseEnd(m, lastEnds, seed)
	return m
}

// Alone, a specialist ends by resting, so no limit decides how far it gets.
func TestAloneASpecialistFindsTheOptimum(t *testing.T) {
	for mix, draw := range map[string]func(uint64) *model.Model{"project": drawProject, "shop": drawPairwiseShop} {
		for seed := range uint64(8) {
			m := draw(seed)
			want, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
			if err != nil || want.Status != portfolio.Optimum {
				t.Fatalf("%s, seed %d: got %+v, %v", mix, seed, want, err)
			}
			got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix(mix), portfolio.WithWorkers(1), portfolio.WithTarget(want.Best.Objective))
			if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != want.Best.Objective {
				t.Errorf("%s, seed %d: got %+v, %v, %+v; want the cost %d", mix, seed, got, err, got.Best, want.Best.Objective)
			}
		}
	}
}

func TestItKeepsLagsThatCloseACycle(t *testing.T) {
	m := model.New()
	starts := m.Ints("start", 3, 0, horizon)
	tasks := []model.Task{model.NewTask(starts[0], 3), model.NewTask(starts[1], 4), model.NewTask(starts[2], 5)}
	m.Add(model.Cumulative(tasks, []int{2, 2, 2}, 5), model.Le(starts[0], model.Add(starts[1], 6)), model.Le(starts[1], model.Add(starts[0], 6)))
	m.Minimize(model.Max(starts...))
	got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("project"), portfolio.WithWorkers(1))
	if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != 3 {
		t.Errorf("got %+v, %v; want the cost 3", got, err)
	}
}

// The units make it use a grid, a profile, and the judge for the rules that have become tables.
func TestItFindsTheOptimumHoweverAModelIsWritten(t *testing.T) {
	solved, missed := 0, 0
	for seed := range uint64(150) {
		drawn := schedtest.Draw(seed, 4, 9+int(seed%2)*20, []int{1, 1, 6000}[seed%3])
		want, err := portfolio.Solve(t.Context(), drawn.Model, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
		if err != nil {
			t.Fatal(err)
		}
		var goal portfolio.Option
		if want.Best != nil {
			solved, goal = solved+1, portfolio.WithTarget(want.Best.Objective)
		}
		got, err := portfolio.Solve(t.Context(), drawn.Model, portfolio.WithMix("project"), portfolio.WithWorkers(1), goal)
		if err != nil || got.Faults != nil || got.Best != nil && want.Best == nil {
			t.Errorf("seed %d %v: got %+v, %v; want %v", seed, drawn.Spelling, got, err, want.Status)
		} else if want.Best != nil && (got.Best == nil || got.Best.Objective != want.Best.Objective) {
			missed++
			t.Logf("seed %d %v: got %+v, want the cost %d", seed, drawn.Spelling, got.Best, want.Best.Objective)
		}
	}
	if solved < 100 || missed > solved/30 {
		t.Errorf("it missed the optimum of %d of %d models", missed, solved)
	}
}

// So many tasks give the resource a frontier, on a grid and on a profile.
func TestTheFirstScheduleOfACrowdedResourceIsDense(t *testing.T) {
	const tasks, capacity = 8000, 30
	for _, longest := range []int{10, 1000} {
		r, m, energy := rand.New(rand.NewPCG(1, 0)), model.New(), 0
		var all []model.Task
		var ends []model.Expr
		var demands []int
		for _, start := range m.Ints("start", tasks, 0, tasks*longest) {
			length, demand := 1+r.IntN(longest), 1+r.IntN(capacity/3)
			all, ends = append(all, model.NewTask(start, length)), append(ends, model.Add(start, length))
			demands, energy = append(demands, demand), energy+length*demand
		}
		m.Add(model.Cumulative(all, demands, capacity))
		m.Minimize(model.Max(ends...))
		got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("project"), portfolio.WithWorkers(1), portfolio.WithTarget(int64(tasks*longest)))
		if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective > int64(energy/capacity*21/20) {
			t.Errorf("lengths up to %d: got %+v, %v; want a cost near %d", longest, got.Faults, err, energy/capacity)
		}
	}
}

// The copies share their layout of the model, which only the race detector can show to be safe.
func TestTwoCopiesSearchAtOnce(t *testing.T) {
	solved := 0
	for seed := range uint64(4) {
		drawn := schedtest.Draw(seed, 4, 29, []int{1, 6000}[seed%2])
		got, err := portfolio.Solve(t.Context(), drawn.Model, portfolio.WithMix("project", "project"), portfolio.WithWorkers(2))
		if err != nil || got.Faults != nil {
			t.Fatalf("seed %d %v: got %+v, %v", seed, drawn.Spelling, got, err)
		}
		if got.Best != nil {
			solved++
		}
	}
	if solved == 0 {
		t.Error("no model was solved")
	}
}
