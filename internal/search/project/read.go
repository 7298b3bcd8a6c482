package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/shape"
)

// project is the problem as the search sees it: tasks on resources, under precedences without a cycle.
type project struct {
	// events is the starts of the tasks, and then the other times that follow any of them.
	events     []event
	tasks      int
	end        int // the event that is the makespan
	capacities []int64
	partial    bool // the model has rules on its tasks that this lacks
}

// event is a point in time.
type event struct {
	variable        int // of the problem, for a task
	release, length int64
	needs           []need
	after           []lag
}

// need is how much of a resource a task takes.
type need struct {
	resource int
	amount   int64
}

// lag says that another event is at least so much later.
type lag struct {
	event int
	least int64
}

type reader struct {
	*project
	model     *flat.Model
	variables map[flat.Var]int // the problem's
	numbers   map[flat.Var]int // of the events
}

// read returns nil if the model has too few or too many tasks, or too large numbers.
func read(p *compile.Program) *project {
	graph := p.Structure.Schedule()
	r := &reader{project: &project{partial: graph.Cyclic}, model: p.Flat, variables: shape.Variables(p), numbers: map[flat.Var]int{}}
	for _, resource := range p.Structure.Stated() {
		r.addResource(resource)
	}
	r.tasks = len(r.events)
	if r.tasks < 2 || r.tasks > 1<<taskBits || len(graph.Times) > mostEvents {
		return nil
	}
	r.end = r.number(graph.Makespan)
	// A constant in the cost moves all lags to the end alike. The least is made the task's length.
	shift, ends := int64(0), false
	for _, x := range graph.Times {
		at := r.number(x)
		for _, arc := range graph.Leaving[x] {
			l := lag{r.number(arc.After), arc.Least(r.model)}
			r.events[at].after = append(r.events[at].after, l)
			if short := r.events[at].length - l.least; l.event == r.end && (!ends || short > shift) {
				shift, ends = short, true
			}
		}
	}
	if r.end >= r.tasks {
		r.delayEnd(shift)
	}
	if slices.ContainsFunc(r.events, isLarge) {
		return nil
	}
	return r.project
}

func (r *reader) number(x flat.Var) int {
	if _, known := r.numbers[x]; !known {
		r.numbers[x] = len(r.events)
		r.events = append(r.events, event{variable: r.variables[x], release: r.model.Min(x)})
	}
	return r.numbers[x]
}

// addResource gives each task the least length and demand that it may have.
func (r *reader) addResource(resource *structure.Resource) {
	m, number, capacity := r.model, len(r.capacities), int64(1)
	if !resource.Unary {
		capacity = m.Max(resource.Capacity)
	}
	if capacity > largestAmount {
		r.partial = true
		return
	}
	r.capacities = append(r.capacities, capacity)
	r.partial = r.partial || resource.Changeovers != nil
	for _, t := range resource.Tasks {
		length, amount := m.Min(t.Length), resource.Demand(t, m.Min)
		_, named := r.variables[t.Start]
		r.partial = r.partial || !named || !m.Fixed(t.Length) || amount != resource.Demand(t, m.Max)
		if !named || amount == 0 || amount > capacity {
			continue
		}
		at := r.number(t.Start)
		task := &r.events[at]
		if len(task.needs) > 0 && (task.length != length || task.needs[len(task.needs)-1].resource == number) {
			r.partial = true
			continue
		}
		task.length, task.needs = length, append(task.needs, need{number, amount})
	}
}

func (p *project) delayEnd(by int64) {
	p.events[p.end].release = max(p.events[p.end].release+by, -largestAmount)
	for _, e := range p.events {
		for i := range e.after {
			if e.after[i].event == p.end {
				e.after[i].least += by
			}
		}
	}
}

func isLarge(e event) bool {
	large := func(v int64) bool { return max(v, -v) > largestAmount }
	return large(e.release) || large(e.length) || slices.ContainsFunc(e.after, func(l lag) bool { return large(l.least) })
}

// isShop reports whether each task takes one machine, and nothing else.
func (p *project) isShop() bool {
	return !slices.ContainsFunc(p.events[:p.tasks], func(task event) bool {
		return len(task.needs) != 1 || p.capacities[task.needs[0].resource] != 1
	})
}
