package model_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/model"
)

// closed is a calendar in its plain meaning.
type closed []model.Period

func randomBreaks(random *rand.Rand) (breaks closed) {
	for range []int{0, 1, 1, 2, 2, 3}[random.IntN(6)] {
		from := random.IntN(6) - 1
		breaks = append(breaks, model.Period{From: from, To: from + []int{0, 1, 1, 1, 2}[random.IntN(5)]})
	}
	return breaks
}

func (c closed) at(time int) bool {
	return slices.ContainsFunc(c, func(p model.Period) bool { return p.From <= time && time < p.To })
}

// elapsed returns how long some work takes from a start on.
func (c closed) elapsed(start, work int) int {
	time := start
	for ; work > 0; time++ {
		if !c.at(time) {
			work--
		}
	}
	return time - start
}

// randomTask is a task whose start and option are variables. The option may be its
// presence, or its length, or nothing.
type randomTask struct {
	model.Task
	kind, fixed int
}

// randomTasks returns the starts and then the options too.
func randomTasks(random *rand.Rand, m *model.Model, n, size int) (tasks []randomTask, plain []model.Task, vars []model.Expr) {
	starts, options := m.Ints("start", n, 0, size-1), m.Ints("option", n, 0, 1)
	for i, start := range starts {
		t := randomTask{kind: random.IntN(3), fixed: []int{0, 1, 1, 2, 2, 3}[random.IntN(6)]}
		t.Task = []model.Task{
			model.NewTask(start, t.fixed), model.NewTask(start, t.fixed).Optional(options[i]), model.NewTask(start, model.Add(options[i], t.fixed)),
		}[t.kind]
		tasks, plain = append(tasks, t), append(plain, t.Task)
	}
	return tasks, plain, append(starts, options...)
}

func (t randomTask) present(option int) bool { return t.kind != 1 || option == 1 }

func (t randomTask) length(option int) int { return t.fixed + t.kind/2*option }

func areOptions(values []int) bool {
	return !slices.ContainsFunc(values, func(v int) bool { return v > 1 })
}

func TestRandomTasksThatMayNotCrossABreak(t *testing.T) {
	againstBruteForce(t, 60, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		n, breaks := []int{0, 1, 1, 2, 2, 2}[random.IntN(6)], randomBreaks(random)
		tasks, plain, vars := randomTasks(random, m, n, 5)
		m.Add(model.NewCalendar(breaks...).Fits(plain...))
		return append(vars, m.Int("spare", 0, 0)), 5, func(v []int) bool {
			for i, task := range tasks {
				if length := task.length(v[n+i]); task.present(v[n+i]) && breaks.elapsed(v[i], length) != length {
					return false
				}
			}
			return areOptions(v[n:]) && v[2*n] == 0
		}
	})
}

func TestRandomTasksThatPause(t *testing.T) {
	againstBruteForce(t, 60, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		breaks := randomBreaks(random)
		tasks, _, vars := randomTasks(random, m, 1, 6)
		end := m.Int("end", 0, 11)
		m.Add(model.Eq(end, m.Pausing("length", tasks[0].Task, model.NewCalendar(breaks...)).End()))
		return append(vars, end), 12, func(v []int) bool {
			start, work, heeded := v[0], tasks[0].length(v[1]), breaks
			if !tasks[0].present(v[1]) || work == 0 {
				heeded = nil
			}
			return start < 6 && v[1] <= 1 && !heeded.at(start) && v[2] == start+heeded.elapsed(start, work)
		}
	})
}

func TestRandomFlexibleTasksWithACalendarForEachMachine(t *testing.T) {
	againstBruteForce(t, 40, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		const n = 2
		vars, breaks := m.Ints("start", n, 0, 4), []closed{randomBreaks(random), randomBreaks(random)}
		calendars := []model.Calendar{model.NewCalendar(breaks[0]...), model.NewCalendar(breaks[1]...)}
		var works [n][2]int
		var pauses [n]bool
		var on [2][]model.Task
		for i := range n {
			works[i], pauses[i] = [2]int{1 + random.IntN(2), 1 + random.IntN(3)}, random.IntN(3) > 0
			task := m.Flexible(fmt.Sprint("machine", i), vars[i], model.Mode{Length: works[i][0]}, model.Mode{Machine: 1, Length: works[i][1]})
			if pauses[i] {
				task = m.PausingOn(fmt.Sprint("length", i), task, calendars)
			}
			for machine := range on {
				there, _ := task.On(machine)
				on[machine] = append(on[machine], there)
				if !pauses[i] {
					m.Add(calendars[machine].Fits(there))
				}
			}
			vars = append(vars, task.Machine())
			m.Add(model.Le(task.End(), 7))
		}
		m.Add(model.NoOverlap(on[0]...), model.NoOverlap(on[1]...))
		return vars, 5, func(v []int) bool {
			if !areOptions(v[n:]) {
				return false
			}
			var ends [n]int
			for i := range n {
				calendar, work := breaks[v[n+i]], works[i][v[n+i]]
				ends[i] = v[i] + calendar.elapsed(v[i], work)
				if calendar.at(v[i]) || ends[i] > 7 || !pauses[i] && ends[i] != v[i]+work {
					return false
				}
			}
			return v[n] != v[n+1] || ends[0] <= v[1] || ends[1] <= v[0]
		}
	})
}

func TestRandomCapacitiesOverTime(t *testing.T) {
	againstBruteForce(t, 80, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		n := []int{0, 1, 2, 2, 2, 3}[random.IntN(6)]
		tasks, plain, vars := randomTasks(random, m, n, 4)
		demands := []int{1 + random.IntN(2), random.IntN(3), 1}[:n]
		capacities := []model.Capacity{{From: random.IntN(4) - 1, Amount: 1 + random.IntN(3)}}
		for k := range random.IntN(4) {
			capacities = append(capacities, model.Capacity{From: capacities[k].From + 1 + random.IntN(3), Amount: random.IntN(4)})
		}
		m.Add(model.CumulativeOver(plain, demands, capacities...))
		return append(vars, m.Int("spare", 0, 0)), 4, func(v []int) bool {
			for time := range 8 {
				room := capacities[0].Amount
				for _, c := range capacities {
					if c.From <= time {
						room = c.Amount
					}
				}
				for i, task := range tasks {
					if task.present(v[n+i]) && v[i] <= time && time < v[i]+task.length(v[n+i]) {
						room -= demands[i]
					}
				}
				if room < 0 {
					return false
				}
			}
			return areOptions(v[n:]) && v[2*n] == 0
		}
	})
}

func TestRandomEarlinessAndTardiness(t *testing.T) {
	againstBruteForce(t, 30, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		tasks, _, vars := randomTasks(random, m, 1, 4)
		task, due, off := tasks[0], random.IntN(7), m.Ints("off", 2, 0, 7)
		m.Add(model.Eq(off[0], task.Earliness(due)), model.Eq(off[1], task.Tardiness(due)))
		return append(vars, off...), 8, func(v []int) bool {
			late := v[0] + task.length(v[1]) - due
			if !task.present(v[1]) {
				late = 0
			}
			return v[0] < 4 && v[1] <= 1 && v[2] == max(-late, 0) && v[3] == max(late, 0)
		}
	})
}
