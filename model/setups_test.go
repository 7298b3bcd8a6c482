package model_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// randomSetups has its values by the earlier task, where 3 stands for none, and the later.
func randomSetups(random *rand.Rand, limit int) (s model.Setups, values [4][3]int) {
	between, first := random.IntN(4) > 0, random.IntN(2) == 0
	for a := range values {
		for b := 0; b < 3 && (a < 3 && between || a == 3 && first); b++ {
			values[a][b] = random.IntN(limit)
		}
	}
	if between {
		s.Between = func(a, b int) int { return values[a][b] }
	}
	if first {
		s.First = func(b int) int { return values[3][b] }
	}
	return s, values
}

// eachOrder visits the permutations of the tasks.
func eachOrder(tasks []int, visit func(order []int)) {
	eachValues(len(tasks), len(tasks), func(places []int) {
		order := make([]int, len(tasks))
		for k, place := range places {
			order[k] = tasks[place]
		}
		if len(slices.Compact(slices.Sorted(slices.Values(order)))) == len(order) {
			visit(order)
		}
	})
}

// A schedule is told by its starts and options, its order, the task before each, and its cost.
func TestRandomMachinesWithSetups(t *testing.T) {
	const size = 5
	for seed := range uint64(60) {
		random, m, n := rand.New(rand.NewPCG(seed, 8)), model.New(), int(seed%4)
		tasks, plain, vars := randomTasks(random, m, n, size)
		setups, times := randomSetups(random, 3)
		charges, costs := randomSetups(random, 9)
		machine, cost := m.Machine("mill", plain, setups), m.Int("cost", 0, 30)
		m.Add(model.Eq(cost, machine.Total(charges)))
		var want, got []string
		eachValues(2*n, size, func(v []int) {
			if !areOptions(v[n:]) {
				return
			}
			present := slices.DeleteFunc([]int{0, 1, 2}[:n], func(i int) bool { return !tasks[i].present(v[n+i]) })
			eachOrder(present, func(order []int) {
				before, ready, total, previous := 3, 0, 0, []int{0, 1, 2}[:n]
				for _, i := range order {
					if ready+times[before][i] > v[i] {
						return
					}
					previous[i], total = min(before, n), total+costs[before][i]
					before, ready = i, v[i]+tasks[i].length(v[n+i])
				}
				want = append(want, fmt.Sprint(v, order, previous, min(before, n), total))
			})
		})
		for s, err := range portfolio.All(t.Context(), m, portfolio.WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			var previous []int64
			for i := range n {
				previous = append(previous, s.Value(machine.Previous(i)))
			}
			got = append(got, fmt.Sprint(s.Values(vars), machine.Order(s.Value), previous, s.Value(machine.Last()), s.Value(cost)))
		}
		slices.Sort(want)
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		back := writtenAndRead(t, m)
		if read := listed(t, back, back.Vars()[:len(m.Vars())]); !slices.Equal(read, listed(t, m, m.Vars())) {
			t.Fatalf("seed %d: the file has other solutions: %v", seed, read)
		}
	}
}

// The set-ups of a machine need a fitter, who has a job of their own at time 1.
func TestRandomSetupsAsTasks(t *testing.T) {
	againstBruteForce(t, 40, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		const size = 5
		n := 1 + random.IntN(2)
		tasks, plain, vars := randomTasks(random, m, n, size)
		setups, times := randomSetups(random, 2)
		machine, fitter := m.Machine("mill", plain, setups), []model.Task{model.NewTask(1, 1)}
		for i := range n {
			fitter, vars = append(fitter, machine.Setup(i)), append(vars, machine.Setup(i).Start())
		}
		m.Add(model.NoOverlap(fitter...))
		return vars, size, func(v []int) (holds bool) {
			begun, present := v[2*n:], []int{}
			for i, task := range tasks {
				if task.present(v[n+i]) {
					present = append(present, i)
				} else if begun[i] != v[i] {
					return false
				}
			}
			eachOrder(present, func(order []int) {
				before, ready := 3, 0
				for _, i := range order {
					if time := times[before][i]; begun[i] < ready || begun[i]+time > v[i] || time == 1 && begun[i] == 1 {
						return
					}
					before, ready = i, v[i]+tasks[i].length(v[n+i])
				}
				holds = true
			})
			return holds && areOptions(v[n:2*n])
		}
	})
}

func TestMachinesThatShareAnOrder(t *testing.T) {
	// Apart, the two would each start with their short task, and both end one at time 1.
	m := model.New()
	starts := m.IntGrid("start", 2, 2, 0, 9)
	first := []model.Task{model.NewTask(starts[0][0], 1), model.NewTask(starts[0][1], 3)}
	second := []model.Task{model.NewTask(starts[1][0], 4), model.NewTask(starts[1][1], 1)}
	a, b := m.Machine("a", first, model.Setups{}), m.Machine("b", second, model.Setups{})
	m.Add(model.Eq(a.Previous(0), b.Previous(0)), model.Eq(a.Previous(1), b.Previous(1)))
	m.Minimize(model.Add(first[0].End(), second[1].End()))
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithWorkers(1))
	if err != nil {
		t.Fatal(err)
	}
	if value := result.Best.Value; !slices.Equal(a.Order(value), []int{1, 0}) || !slices.Equal(b.Order(value), []int{1, 0}) {
		t.Errorf("the orders are %v and %v, want [1 0] twice", a.Order(value), b.Order(value))
	}
}

func TestMistakesInCalendarsAndSetups(t *testing.T) {
	task, backwards := model.NewTask(0, 1), []model.Period{{From: 5, To: 3}}
	tasks, less := []model.Task{task, task}, func(int, int) int { return -1 }
	for want, build := range map[string]func(m *model.Model) model.Constraint{
		"a break from 5 to 3": func(*model.Model) model.Constraint { return model.NewCalendar(backwards...).Fits() },
		"ends before it starts": func(m *model.Model) model.Constraint {
			return m.Pausing("p", task, model.NewCalendar(backwards...)).End()
		},
		"may pass 2^60": func(m *model.Model) model.Constraint {
			return m.Pausing("p", task, model.NewCalendar(model.Period{To: 1 << 60})).End()
		},
		"Pausing mixes the variables": func(m *model.Model) model.Constraint {
			return m.Pausing("p", model.NewTask(model.New().Bool("s"), 1), model.Calendar{}).End()
		},
		"none for machine 1": func(m *model.Model) model.Constraint {
			return m.PausingOn("p", m.Flexible("f", m.Bool("s"), model.Mode{Machine: 1}), make([]model.Calendar, 1)).End()
		},
		"PausingOn got an Expr that was never set": func(m *model.Model) model.Constraint {
			return m.PausingOn("p", model.FlexibleTask{}, nil).End()
		},
		"negative time -1": func(m *model.Model) model.Constraint {
			machine := m.Machine("m", tasks, model.Setups{Between: less})
			return model.And(machine.Last(), machine.Previous(0), machine.Setup(0).End(), machine.Total(model.Setups{}))
		},
		"more than 5000": func(m *model.Model) model.Constraint {
			return m.Machine("m", slices.Repeat(tasks, 2501), model.Setups{}).Last()
		},
		"Previous has the task 2": func(m *model.Model) model.Constraint { return m.Machine("m", tasks, model.Setups{}).Previous(2) },
		"Setup has the task -1":   func(m *model.Model) model.Constraint { return m.Machine("m", tasks, model.Setups{}).Setup(-1).End() },
		"at least one capacity":   func(*model.Model) model.Constraint { return model.CumulativeOver(tasks, []int{1, 1}) },
		"2 tasks but 1 demands":   func(*model.Model) model.Constraint { return model.CumulativeOver(tasks, []int{1}, model.Capacity{}) },
		"negative capacity -1": func(*model.Model) model.Constraint {
			return model.CumulativeOver(tasks, []int{1, 1}, model.Capacity{Amount: -1})
		},
		"from 0 after one from 0": func(*model.Model) model.Constraint {
			return model.CumulativeOver(tasks, []int{1, 1}, model.Capacity{}, model.Capacity{})
		},
	} {
		m := model.New()
		m.Add(build(m))
		if err := m.Err(); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "setups_test.go:") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// shift is a small model with each form. Its first task must end by the deadline.
func shift(deadline int) (m *model.Model, starts []model.Expr) {
	m = model.New()
	starts = m.Ints("start", 2, 0, 30)
	lunch := model.NewCalendar(model.Period{From: 2, To: 5})
	tasks := []model.Task{m.Pausing("length", model.NewTask(starts[0], 3), lunch), model.NewTask(starts[1], 2)}
	m.Add(model.Named("no crossing", lunch.Fits(tasks[1])))
	m.Machine("mill", tasks, model.Setups{Between: func(int, int) int { return 4 }})
	m.Add(model.Named("crew", model.CumulativeOver(tasks, []int{1, 1}, model.Capacity{Amount: 1}, model.Capacity{From: 20})))
	m.Add(model.Named("first", model.Eq(tasks[0].Tardiness(deadline), 0)), model.Named("second", model.Le(tasks[1].End(), 13)))
	return m, starts
}

func TestAHintOfStartsGivesLengthsAndOrders(t *testing.T) {
	m, starts := shift(30)
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithWorkers(1), portfolio.WithHint(model.Assignment{starts[0]: 1, starts[1]: 11}))
	if err != nil {
		t.Fatal(err)
	}
	if got := result.Best.Values(m.Vars()); result.Best.Finder != "hint" || !slices.Equal(got, []int64{1, 11, 6, 2, 0, 1}) {
		t.Errorf("%s found %v", result.Best.Finder, got)
	}
}

func TestExplainNamesCalendarsAndSetups(t *testing.T) {
	for deadline, want := range map[int]string{
		5: "length: calendar((start[0], length), work 3, choice 0)",
		7: "mill: setups([(start[0], length), (start[1], 2)], previous [mill_previous[0], mill_previous[1], mill_previous[2]])",
	} {
		m, starts := shift(deadline)
		m.Add(model.Ge(starts[0], 1), model.Le(starts[1], 10))
		why, err := portfolio.Explain(t.Context(), m, portfolio.WithWorkers(1))
		if err != nil {
			t.Fatal(err)
		}
		if !why.Minimal || !slices.ContainsFunc(why.Constraints, func(c portfolio.Culprit) bool { return c.Name+": "+c.Text == want }) {
			t.Errorf("got %+v, want %s among them", why, want)
		}
	}
}
