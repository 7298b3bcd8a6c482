package main

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/model"
)

// shop is an instance in which each operation takes one machine.
type shop struct {
	machines int
	jobs     [][][]model.Mode // by job and operation
	open     bool             // a job's operations may run in any order
	noWait   bool
	oneOrder bool      // all machines take the jobs in the same order
	setups   [][][]int // by machine, and the earlier and the later job
	due      []int     // if set, the cost is the sum of the jobs' tardiness
}

// span returns how long the operations take one after the other, at the most.
func (s *shop) span() (span int) {
	for _, operation := range slices.Concat(s.jobs...) {
		span += slices.MaxFunc(operation, func(a, b model.Mode) int { return a.Length - b.Length }).Length
	}
	for _, times := range s.setups {
		span += len(times) * slices.Max(slices.Concat(times...))
	}
	return span
}

func (s *shop) draft() *draft {
	d := &draft{model: model.New(), late: s.span(), parallel: min(s.machines, len(s.jobs))}
	on := make([][]model.Task, s.machines)
	for j, job := range s.jobs {
		var tasks []model.Task
		for k, modes := range job {
			tasks = append(tasks, d.operation(fmt.Sprintf("%d_%d", j, k), modes, on))
		}
		d.tasks, d.ends = append(d.tasks, tasks...), append(d.ends, s.link(d.model, tasks))
	}
	d.resources = append(d.resources, func(breaks []model.Task) { s.addMachines(d.model, on, breaks) })
	d.cost = model.Max(d.ends...)
	if s.due != nil {
		var tardiness []model.Expr
		for j, end := range d.ends {
			tardiness = append(tardiness, model.Max(model.Const(0), model.Sub(end, s.due[j])))
		}
		d.cost = model.Sum(tardiness...)
	}
	return d
}

func (s *shop) addMachines(m *model.Model, on [][]model.Task, breaks []model.Task) {
	var first *model.Machine
	for k, tasks := range on {
		if !s.oneOrder || breaks != nil {
			m.Add(model.NoOverlap(slices.Concat(tasks, breaks)...))
		}
		if !s.oneOrder {
			continue
		}
		var times model.Setups
		if s.setups != nil {
			times.Between = func(a, b int) int { return s.setups[k][a][b] }
		}
		machine := m.Machine(fmt.Sprint("machine_", k), tasks, times)
		if first == nil {
			first = machine
			continue
		}
		for j := range tasks {
			m.Add(model.Eq(first.Previous(j), machine.Previous(j)))
		}
	}
}

// operation declares one, and adds it to the tasks of its machines.
func (d *draft) operation(name string, modes []model.Mode, on [][]model.Task) model.Task {
	start := d.model.Int("start_"+name, 0, 2*d.late)
	if len(modes) == 1 {
		task := model.NewTask(start, modes[0].Length)
		on[modes[0].Machine] = append(on[modes[0].Machine], task)
		return task
	}
	flexible := d.model.Flexible("machine_"+name, start, modes...)
	for _, mode := range modes {
		task, _ := flexible.On(mode.Machine)
		on[mode.Machine] = append(on[mode.Machine], task)
	}
	return flexible.Task
}

// link makes a job of tasks, and returns its end.
func (s *shop) link(m *model.Model, tasks []model.Task) model.Expr {
	if s.open {
		var ends []model.Expr
		for _, task := range tasks {
			ends = append(ends, task.End())
		}
		m.Add(model.NoOverlap(tasks...))
		return model.Max(ends...)
	}
	for k, task := range tasks[1:] {
		if s.noWait {
			m.Add(model.Eq(tasks[k].End(), task.Start()))
		} else {
			m.Add(model.Le(tasks[k].End(), task.Start()))
		}
	}
	return tasks[len(tasks)-1].End()
}
