package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/model"
)

// project is an instance in which tasks share cumulative resources, and perhaps budgets.
type project struct {
	tasks               []projectTask
	capacities, budgets []int
}

type projectTask struct {
	release    int
	modes      [][]int // each is a length, the demands, and what it spends
	successors []int
}

func projectFormats() map[string]func(*numbers) *draft {
	formats := map[string]func(*numbers) *draft{}
	for name, read := range map[string]func(*numbers) *project{"RCPSP": readPatterson, "MMRCPSP": readMMLIB, "RCMPSP": readMPLIB, "random-project": drawProject} {
		formats[name] = func(in *numbers) *draft {
			p := read(in)
			if in.err != nil {
				return nil
			}
			return p.draft()
		}
	}
	return formats
}

// successors reads a count, and so many numbers from 1.
func (in *numbers) successors(tasks int) (list []int) {
	for range in.between(0, tasks) {
		list = append(list, in.between(1, tasks)-1)
	}
	return list
}

func readPatterson(in *numbers) *project {
	tasks, resources := in.count(), in.count()
	p := &project{capacities: in.list(resources)}
	for len(p.tasks) < tasks && in.err == nil {
		p.tasks = append(p.tasks, projectTask{modes: in.grid(1, 1+resources), successors: in.successors(tasks)})
	}
	return p
}

// keepNumbers drops every word that is no number.
func (in *numbers) keepNumbers() {
	for i, line := range in.lines {
		in.lines[i] = strings.Join(slices.DeleteFunc(strings.Fields(line), func(word string) bool {
			_, err := strconv.Atoi(word)
			return err != nil
		}), " ")
	}
}

func readMMLIB(in *numbers) *project {
	in.keepNumbers()
	p := &project{tasks: make([]projectTask, in.count())}
	renewable, others := in.count(), in.count()
	in.between(0, 0) // doubly constrained resources
	for i := range p.tasks {
		in.between(i+1, i+1)
		p.tasks[i] = projectTask{modes: make([][]int, in.count()), successors: in.successors(len(p.tasks))}
	}
	for i, task := range p.tasks {
		in.between(i+1, i+1)
		for k := range task.modes {
			in.between(k+1, k+1)
			task.modes[k] = in.list(1 + renewable + others)
		}
	}
	in.list(renewable + others) // the numbers in their names
	p.capacities, p.budgets = in.list(renewable), in.list(others)
	return p
}

// readMPLIB joins several projects. A successor is written project:task.
func readMPLIB(in *numbers) *project {
	for i, line := range in.lines {
		in.lines[i] = strings.ReplaceAll(line, ":", " ")
	}
	projects, resources := in.count(), in.count()
	p := &project{capacities: in.list(resources)}
	for k := 1; k <= projects && in.err == nil; k++ {
		first, tasks, release := len(p.tasks), in.count(), in.next()
		in.list(resources) // which of them it uses
		for range tasks {
			task := projectTask{release: release, modes: in.grid(1, 1+resources)}
			for range in.between(0, tasks) {
				in.between(k, k)
				task.successors = append(task.successors, first+in.between(1, tasks)-1)
			}
			p.tasks = append(p.tasks, task)
		}
	}
	return p
}

// drawProject takes a file with the number of tasks, the longest length and the number of modes.
func drawProject(in *numbers) *project {
	const resources, capacity, window = 4, 30, 200
	tasks, longest, modes := in.between(1, 1<<24), in.between(1, 1<<20), in.between(1, 100)
	random, p := rand.New(rand.NewPCG(1, 1)), &project{capacities: slices.Repeat([]int{capacity}, resources), tasks: make([]projectTask, tasks)}
	for i := range p.tasks {
		task := &p.tasks[i]
		for range modes {
			mode := []int{1 + random.IntN(longest)}
			for range resources {
				mode = append(mode, random.IntN(capacity/3+1))
			}
			task.modes = append(task.modes, mode)
		}
		for range random.IntN(3) {
			if later := i + 1 + random.IntN(window); later < tasks {
				task.successors = append(task.successors, later)
			}
		}
	}
	return p
}

func (p *project) draft() *draft {
	d := &draft{model: model.New(), parallel: len(p.tasks)}
	for _, task := range p.tasks {
		d.late += slices.MaxFunc(task.modes, func(a, b []int) int { return a[0] - b[0] })[0]
	}
	d.late += slices.MaxFunc(p.tasks, func(a, b projectTask) int { return a.release - b.release }).release
	amounts := make([][]model.Expr, len(p.capacities)+len(p.budgets))
	for i, task := range p.tasks {
		values := task.declare(d.model, i)
		d.tasks = append(d.tasks, model.NewTask(d.model.Int(fmt.Sprint("start_", i), task.release, 2*d.late), values[0]))
		for r := range amounts {
			amounts[r] = append(amounts[r], values[1+r])
		}
	}
	for i, task := range p.tasks {
		for _, later := range task.successors {
			d.model.Add(model.Le(d.tasks[i].End(), d.tasks[later].Start()))
		}
		if len(task.successors) == 0 {
			d.ends = append(d.ends, d.tasks[i].End())
		}
	}
	for r, capacity := range p.capacities {
		d.resources = append(d.resources, func(breaks []model.Task) {
			demands := slices.Concat(amounts[r], slices.Repeat([]model.Expr{model.Const(capacity)}, len(breaks)))
			d.model.Add(model.Cumulative(slices.Concat(d.tasks, breaks), demands, capacity))
		})
	}
	for b, budget := range p.budgets {
		d.model.Add(model.Le(model.Sum(amounts[len(p.capacities)+b]...), budget))
	}
	d.cost = model.Max(d.ends...)
	return d
}

// declare returns the length, the demands and the spending of a task, by a variable for its mode if it has several.
func (t projectTask) declare(m *model.Model, number int) (values []model.Expr) {
	if len(t.modes) == 1 {
		for _, v := range t.modes[0] {
			values = append(values, model.Const(v))
		}
		return values
	}
	mode := m.Int(fmt.Sprint("mode_", number), 0, len(t.modes)-1)
	for column := range t.modes[0] {
		var byMode []int
		for _, row := range t.modes {
			byMode = append(byMode, row[column])
		}
		values = append(values, model.Element(byMode, mode))
	}
	return values
}
