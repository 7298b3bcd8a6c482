// Package schedtest draws small scheduling models, in the many ways that people write them.
package schedtest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/model"
)

// machines is how many a model has. Each task has a mode for each.
const machines = 2

// Drawn is a model, and the words for how it is written.
type Drawn struct {
	*model.Model
	Spelling []string
}

type drawer struct {
	*rand.Rand
	Drawn
	horizon, unit int
	tasks         []task
	terms         []model.Expr // of the cost
}

type task struct {
	model.Task
	end     model.Expr
	chosen  [machines]model.Expr // whether each mode is
	on      [machines]model.Task
	lengths []int
}

// Draw returns a model whose tasks start by the horizon. It may have no solution. All its times and
// costs count in a unit. With a small one, flattening makes tables of many rules.
func Draw(seed uint64, tasks, horizon, unit int) Drawn {
	d := &drawer{Rand: rand.New(rand.NewPCG(seed, 0)), Drawn: Drawn{Model: model.New()}, horizon: horizon, unit: unit}
	modes := d.pick("flexible", "booleans", "alternatives", "element", "table", "implications", "optional", "pausing")
	for i := range tasks {
		d.addTask(fmt.Sprint("t", i), modes)
	}
	d.addMachines()
	d.addCrew()
	d.addLags()
	d.addBudget()
	d.addCost()
	return d.Drawn
}

// pick returns one of the words, and notes it.
func (d *drawer) pick(words ...string) string {
	d.Spelling = append(d.Spelling, words[d.IntN(len(words))])
	return d.Spelling[len(d.Spelling)-1]
}

func (d *drawer) numbers(lo, hi int) []int { return []int{lo + d.IntN(hi-lo+1), lo + d.IntN(hi-lo+1)} }

// time returns from lo to hi units.
func (d *drawer) time(lo, hi int) int { return d.unit * (lo + d.IntN(hi-lo+1)) }

func (d *drawer) period() model.Period {
	from := d.time(1, d.horizon/2)
	return model.Period{From: from, To: from + d.time(1, 2)}
}

func (d *drawer) addTask(name, spelling string) {
	start, t := d.Model.Int(name, d.time(0, 1), d.horizon*d.unit), task{lengths: []int{d.time(1, 3), d.time(1, 3)}}
	switch spelling {
	case "flexible", "pausing":
		flexible := d.Flexible(name+"_machine", start, model.Mode{Machine: 0, Length: t.lengths[0]}, model.Mode{Machine: 1, Length: t.lengths[1]})
		if spelling == "pausing" {
			flexible = d.PausingOn(name+"_length", flexible, []model.Calendar{model.NewCalendar(d.period()), model.NewCalendar(d.period())})
		}
		t.Task = flexible.Task
		for k := range machines {
			t.on[k], _ = flexible.On(k)
			t.chosen[k] = model.Eq(flexible.Machine(), k)
		}
	case "booleans", "alternatives", "optional":
		d.addPresences(&t, name, start, spelling)
	default:
		d.addModeVariable(&t, name, start, spelling)
	}
	t.end = t.End()
	if d.IntN(3) == 0 {
		t.end = d.Model.Int(name+"_end", 0, d.time(d.horizon, d.horizon+2))
		d.Add(model.Eq(t.end, t.End()))
	}
	d.tasks = append(d.tasks, t)
}

func (d *drawer) addPresences(t *task, name string, start model.Expr, spelling string) {
	t.chosen = [machines]model.Expr(d.Bools(name+"_on", machines))
	t.Task = model.NewTask(start, model.Dot(t.lengths, t.chosen[:]))
	for k, chosen := range t.chosen {
		own := start
		if spelling == "alternatives" {
			own = d.Model.Int(fmt.Sprint(name, "_on", k), 0, d.horizon*d.unit)
			d.Add(model.Implies(chosen, model.Eq(own, start)))
		}
		t.on[k] = model.NewTask(own, t.lengths[k]).Optional(chosen)
	}
	taken := model.Sum(t.chosen[:]...)
	if spelling != "optional" {
		d.Add(model.Eq(taken, 1))
		return
	}
	d.Add(model.Le(taken, 1))
	d.terms = append(d.terms, model.Mul(-d.time(2, 5), taken))
}

func (d *drawer) addModeVariable(t *task, name string, start model.Expr, spelling string) {
	mode, length := d.Model.Int(name+"_mode", 1, machines), d.Model.Int(name+"_length", 0, 9*d.unit)
	t.Task = model.NewTask(start, length)
	for k := range machines {
		t.chosen[k] = model.Eq(mode, k+1)
		t.on[k] = t.Optional(t.chosen[k])
	}
	switch spelling {
	case "element":
		d.Add(model.Eq(length, model.Element(t.lengths, model.Sub(mode, 1))))
	case "table":
		d.Add(model.Table([]model.Expr{mode, length}, [][]int{{1, t.lengths[0]}, {2, t.lengths[1]}}))
	default:
		d.Add(model.Implies(t.chosen[0], model.Eq(length, t.lengths[0])), model.Implies(t.chosen[1], model.Eq(length, t.lengths[1])))
	}
}

func (d *drawer) addMachines() {
	kind, breaks := d.pick("plain", "changeovers", "neighbours"), d.pick("unbroken", "fixed tasks", "calendars", "either side")
	for k := range machines {
		var tasks []model.Task
		pause := d.period()
		for _, t := range d.tasks {
			tasks = append(tasks, t.on[k])
			if breaks == "either side" {
				d.Add(model.Or(model.Not(t.chosen[k]), model.Le(t.end, pause.From), model.Ge(t.Start(), pause.To)))
			}
		}
		if breaks == "calendars" && d.Spelling[0] != "pausing" {
			d.Add(model.NewCalendar(pause).Fits(tasks...))
		}
		if breaks == "fixed tasks" {
			tasks = append(tasks, model.NewTask(pause.From, pause.To-pause.From))
		}
		salt := d.IntN(3)
		between := func(a, b int) int { return (2*a + b + salt) % 3 * d.unit }
		switch kind {
		case "plain":
			d.Add(model.NoOverlap(tasks...))
		case "changeovers":
			d.Add(model.Changeovers(tasks, between))
		default:
			machine := d.Machine(fmt.Sprint("m", k), tasks, model.Setups{Between: between})
			if d.IntN(2) == 0 {
				d.terms = append(d.terms, machine.Total(model.Setups{Between: func(a, b int) int { return between(b, a) }}))
			}
		}
	}
}

func (d *drawer) addCrew() {
	kind := d.pick("no crew", "crew", "crew by mode")
	if kind == "no crew" {
		return
	}
	away := d.period()
	tasks, demands := []model.Task{model.NewTask(away.From, away.To-away.From)}, []model.Expr{model.Const(1)}
	for _, t := range d.tasks {
		demand := model.Const(1 + d.IntN(2))
		if kind == "crew by mode" {
			demand = model.Dot(d.numbers(0, 3), t.chosen[:])
		}
		tasks, demands = append(tasks, t.Task), append(demands, demand)
	}
	d.Add(model.Cumulative(tasks, demands, 3))
}

func (d *drawer) addLags() {
	kind := d.pick("precedences", "lags by mode", "maximal lags")
	for i, t := range d.tasks[1:] {
		earlier := d.tasks[d.IntN(i+1)]
		if d.IntN(3) == 0 {
			continue
		}
		d.Add(model.Le(model.Add(earlier.end, d.time(-1, 1)), t.Start()))
		switch kind {
		case "lags by mode":
			d.Add(model.Implies(t.chosen[0], model.Le(model.Add(earlier.end, 2*d.unit), t.Start())))
		case "maximal lags":
			d.Add(model.Le(t.Start(), model.Add(earlier.Start(), d.time(5, 6))))
		}
	}
}

func (d *drawer) addBudget() {
	switch d.pick("no budget", "budget", "costs of modes", "one machine") {
	case "budget":
		var spent []model.Expr
		for _, t := range d.tasks {
			spent = append(spent, model.Dot(d.numbers(0, 4), t.chosen[:]))
		}
		d.Add(model.Le(model.Sum(spent...), 2*len(spent)))
	case "costs of modes":
		for _, t := range d.tasks {
			d.terms = append(d.terms, model.Dot([]int{d.time(0, 3), d.time(0, 3)}, t.chosen[:]))
		}
	case "one machine":
		d.Add(model.Iff(d.tasks[0].chosen[0], d.tasks[1].chosen[0]))
	}
}

func (d *drawer) addCost() {
	var ends []model.Expr
	kind, zero := d.pick("makespan", "after all", "ends", "tardiness", "held tardiness", "late jobs", "earliness"), model.Const(0)
	for i, t := range d.tasks {
		ends = append(ends, t.end)
		late, weight := model.Sub(t.end, d.time(2, d.horizon/2+1)), 1+d.IntN(3)
		switch kind {
		case "ends":
			d.terms = append(d.terms, model.Mul(weight, t.end))
		case "tardiness":
			d.terms = append(d.terms, model.Mul(weight, model.Max(late, zero)))
		case "held tardiness":
			held := d.Model.Int(fmt.Sprint("late", i), 0, 2*d.horizon*d.unit)
			d.Add(model.Ge(held, late))
			d.terms = append(d.terms, model.Mul(weight, held))
		case "late jobs":
			d.terms = append(d.terms, model.Mul(weight*d.unit, model.Gt(late, 0)))
		case "earliness":
			d.terms = append(d.terms, model.Mul(weight, model.Max(late, zero)), model.Max(model.Neg(late), zero))
		}
	}
	switch kind {
	case "makespan":
		d.terms = append(d.terms, model.Mul(2, model.Max(ends...)), model.Const(7))
	case "after all":
		last := d.Model.Int("last", 0, 2*d.horizon*d.unit)
		for _, end := range ends {
			d.Add(model.Le(end, last))
		}
		d.terms = append(d.terms, last)
	}
	if d.pick("alone", "alone", "unrelated") == "unrelated" {
		x, y := d.Model.Int("x", 1, 9), d.Model.Int("y", 1, 9)
		d.Add(model.Eq(model.Mul(x, y), 12))
		d.terms = append(d.terms, x)
	}
	d.Minimize(model.Sum(d.terms...))
}

// Has reports whether the model is written in a certain way.
func (d Drawn) Has(word string) bool { return slices.Contains(d.Spelling, word) }
