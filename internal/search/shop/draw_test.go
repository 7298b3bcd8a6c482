package shop_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/model"
)

// drawer makes a job shop with the rules that some words name.
type drawer struct {
	*model.Model
	*rand.Rand
	words   []string
	horizon int
	on      [][]model.Task // by machine
	tasks   []model.Task
	ends    []model.Expr // by job
	terms   []model.Expr
}

const machines = 3

func draw(words string, jobs int, seed uint64) *model.Model {
	d := &drawer{Model: model.New(), Rand: rand.New(rand.NewPCG(seed, 2)), words: strings.Fields(words), horizon: 60 * jobs, on: make([][]model.Task, machines)}
	for range jobs {
		d.addJob()
	}
	d.addMachines()
	d.addSideRules()
	d.addCost()
	return d.Model
}

func (d *drawer) has(word string) bool { return slices.Contains(d.words, word) }

func breaksOf(machine int) []model.Period {
	return []model.Period{{From: 6 + 3*machine, To: 9 + 3*machine}, {From: 20, To: 22 + machine}}
}

func (d *drawer) addTask(machine int) model.Task {
	name := fmt.Sprint("t", len(d.tasks))
	modes := []model.Mode{{Machine: machine, Length: 2 + d.IntN(7)}}
	if d.has("flexible") {
		modes = append(modes, model.Mode{Machine: (machine + 1 + d.IntN(machines-1)) % machines, Length: 2 + d.IntN(7)})
	}
	flexible := d.Flexible(name+"_machine", d.Model.Int(name, 0, d.horizon), modes...)
	if d.has("pauses") {
		flexible = d.PausingOn(name+"_length", flexible, []model.Calendar{model.NewCalendar(breaksOf(0)...), model.NewCalendar(breaksOf(1)...), model.NewCalendar(breaksOf(2)...)})
	}
	if d.has("prices") {
		d.terms = append(d.terms, model.Element([]int{d.IntN(4), d.IntN(4), d.IntN(4)}, flexible.Machine()))
	}
	for _, mode := range modes {
		task, _ := flexible.On(mode.Machine)
		d.on[mode.Machine] = append(d.on[mode.Machine], task)
	}
	d.tasks = append(d.tasks, flexible.Task)
	return flexible.Task
}

func (d *drawer) addJob() {
	route := d.Perm(machines)
	if d.has("flow") {
		slices.Sort(route)
	}
	var tasks []model.Task
	var ends []model.Expr
	for _, machine := range route {
		task := d.addTask(machine)
		tasks, ends = append(tasks, task), append(ends, task.End())
	}
	if d.has("releases") {
		d.Add(model.Ge(tasks[0].Start(), d.IntN(12)))
	}
	if d.has("open") {
		d.Add(model.NoOverlap(tasks...))
		d.ends = append(d.ends, model.Max(ends...))
		return
	}
	for k, task := range tasks[1:] {
		lag := 0
		if d.has("lags") {
			lag = d.IntN(5) - 2
		}
		d.Add(model.Le(model.Add(ends[k], lag), task.Start()))
		switch {
		case d.has("no-wait"):
			d.Add(model.Eq(ends[k], task.Start()))
		case d.has("waits"):
			d.Add(model.Le(task.Start(), model.Add(ends[k], 2)))
		}
	}
	d.ends = append(d.ends, ends[machines-1])
}

func (d *drawer) addMachines() {
	var first *model.Machine
	for k, tasks := range d.on {
		salt := d.IntN(5)
		between := func(a, b int) int { return (3*a + b + salt) % 5 }
		if d.has("calendars") {
			d.Add(model.NewCalendar(breaksOf(k)...).Fits(tasks...))
		}
		for _, pause := range breaksOf(k) {
			if d.has("breaks") {
				tasks = append(tasks, model.NewTask(pause.From, pause.To-pause.From))
			}
		}
		if d.has("breaks") && d.has("one-order") {
			d.Add(model.NoOverlap(tasks...))
			tasks = d.on[k]
		}
		switch {
		case d.has("changeovers"):
			d.Add(model.Changeovers(tasks, between))
		case !d.has("set-ups") && !d.has("one-order"):
			d.Add(model.NoOverlap(tasks...))
		default:
			var times model.Setups
			if d.has("set-ups") {
				times.Between = between
			}
			machine := d.Machine(fmt.Sprint("m", k), tasks, times)
			if k == 0 {
				first = machine
			}
			for j := 0; d.has("one-order") && j < len(tasks); j++ {
				d.Add(model.Eq(first.Previous(j), machine.Previous(j)))
			}
			if d.has("set-up-costs") {
				d.terms = append(d.terms, machine.Total(model.Setups{Between: func(a, b int) int { return between(b, a) }}))
			}
			if d.has("set-up-tasks") {
				d.Add(model.Cumulative([]model.Task{machine.Setup(0), machine.Setup(1)}, []int{1, 1}, 2))
			}
		}
	}
}

func (d *drawer) addSideRules() {
	last := len(d.ends) - 1
	if d.has("deadline") {
		d.Add(model.Le(d.ends[last], 26))
	}
	if d.has("crew") {
		d.Add(model.Cumulative(d.tasks, slices.Repeat([]int{1}, len(d.tasks)), machines))
	}
	if d.has("apart") {
		d.Add(model.Ge(model.Dist(d.ends[0], d.ends[last]), 15))
	}
	if d.has("even") {
		d.Add(model.Eq(model.Mod(model.Add(d.tasks[0].Start(), d.tasks[machines+1].Start()), 4), 1))
	}
	if d.has("spread") {
		d.terms = append(d.terms, model.Mul(2, model.Dist(d.ends[0], d.ends[last])))
	}
	if d.has("free") {
		x, y := d.Model.Int("x", 1, 9), d.Model.Int("y", 1, 9)
		d.Add(model.Eq(model.Mul(x, y), 12))
		d.terms = append(d.terms, x)
	}
}

func (d *drawer) addCost() {
	zero := model.Const(0)
	for _, end := range d.ends {
		late, weight := model.Sub(end, 10+d.IntN(7*len(d.ends))), 1+d.IntN(3)
		if d.has("tardiness") {
			d.terms = append(d.terms, model.Mul(weight, model.Max(late, zero)))
		}
		if d.has("earliness") {
			d.terms = append(d.terms, model.Max(model.Neg(late), zero))
		}
		if d.has("late-jobs") {
			d.terms = append(d.terms, model.Mul(5*weight, model.Gt(late, 0)))
		}
		if d.has("ends") {
			d.terms = append(d.terms, model.Mul(weight, end))
		}
	}
	if d.has("makespan") {
		d.terms = append(d.terms, model.Max(d.ends...))
	}
	d.Minimize(model.Sum(d.terms...))
}
