package shape

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// A project has at most mostEvents, and no time, length, lag or capacity beyond largestAmount.
const mostEvents, largestAmount = 1 << 12, 1 << 28

// Project is a presolved model read as tasks of fixed length on resources, under
// precedences without a cycle, whose cost is a time that follows them.
type Project struct {
	// Events is the starts of the tasks, and then the other times that follow any of them.
	Events     []Event
	Tasks      int
	End        int // the event that is the cost
	Capacities []int64
}

// Event is a point in time.
type Event struct {
	Variable        int // of the problem, for a task
	Release, Length int64
	Needs           []Need
	After           []Lag
}

// Need is how much of a resource a task takes.
type Need struct {
	Resource int
	Amount   int64
}

// Lag says that another event is at least so much later.
type Lag struct {
	Event int
	Least int64
}

type projectReader struct {
	*Project
	model  *flat.Model
	events map[flat.Var]int
	vars   []flat.Var // by event
}

// ReadProject returns nil if the program is no project.
func ReadProject(p *compile.Program) *Project {
	r := &projectReader{Project: &Project{}, model: p.Flat, events: map[flat.Var]int{}}
	if p.Cost == flat.NoVar || !r.readResources() || len(r.Events) < 2 {
		return nil
	}
	r.Tasks = len(r.Events)
	r.readPrecedences()
	end, follows := r.events[p.Cost]
	r.End = end
	if !follows || !r.nameTasks(p.Vars) || !r.isModest() || !r.isAcyclic() {
		return nil
	}
	return r.Project
}

func (r *projectReader) event(x flat.Var) int {
	if _, known := r.events[x]; !known {
		r.events[x], r.vars = len(r.Events), append(r.vars, x)
		r.Events = append(r.Events, Event{Variable: -1, Release: r.model.Min(x)})
	}
	return r.events[x]
}

func (r *projectReader) readResources() bool {
	for _, g := range r.model.Globals {
		b, isCumulative := g.Body.(*constraint.Cumulative[flat.Var])
		if isCumulative && (g.Implied || !r.readResource(b.Tasks, r.model.Max(b.Capacity), false)) {
			return false
		}
	}
	for _, g := range r.model.Globals {
		b, isMachine := g.Body.(*flat.Disjunctive)
		if isMachine && !r.readResource(b.Tasks, 1, true) {
			return false
		}
	}
	return true
}

func (r *projectReader) readResource(tasks []flat.Task, capacity int64, unary bool) bool {
	m, resource := r.model, len(r.Capacities)
	r.Capacities = append(r.Capacities, capacity)
	for _, t := range tasks {
		need, length := Need{resource, m.Min(t.Height)}, m.Min(t.Length)
		if unary {
			need.Amount = 1
		}
		if !m.Fixed(t.Length) || !m.Fixed(t.Height) {
			return false
		}
		if length == 0 || need.Amount == 0 {
			continue
		}
		at := r.event(t.Start)
		task := &r.Events[at]
		repeated := len(task.Needs) > 0 && (task.Length != length || task.Needs[len(task.Needs)-1].Resource == resource)
		if repeated || need.Amount > capacity {
			return false
		}
		task.Length, task.Needs = length, append(task.Needs, need)
	}
	return true
}

// readPrecedences follows the differences and maxima from the tasks on.
func (r *projectReader) readPrecedences() {
	later := map[flat.Var][]flat.Shifted{} // the offset is the lag
	for _, row := range r.model.Rows {
		if row.When != flat.True() || row.Relation != flat.AtMost || len(row.Terms) != 2 {
			continue
		}
		first, second := row.Terms[0], row.Terms[1]
		if first.Coef < 0 {
			first, second = second, first
		}
		if first.Coef == 1 && second.Coef == -1 {
			later[first.Var] = append(later[first.Var], flat.Shifted{Var: second.Var, Offset: -row.Constant})
		}
	}
	for _, g := range r.model.Globals {
		b, isMaximum := g.Body.(*flat.Maximum)
		for i := 0; isMaximum && !b.Result.Negated && i < len(b.List); i++ {
			if v := b.List[i]; !v.Negated {
				later[v.Var] = append(later[v.Var], flat.Shifted{Var: b.Result.Var, Offset: v.Offset - b.Result.Offset})
			}
		}
	}
	for at := 0; at < len(r.Events); at++ {
		for _, next := range later[r.vars[at]] {
			lag := Lag{r.event(next.Var), next.Offset}
			r.Events[at].After = append(r.Events[at].After, lag)
		}
	}
}

// nameTasks reports whether each task starts at a variable of the problem.
func (r *projectReader) nameTasks(vars []flat.Var) bool {
	for i, x := range vars {
		if at, known := r.events[x]; known && x != flat.Zero {
			r.Events[at].Variable = i
		}
	}
	return !slices.ContainsFunc(r.Events[:r.Tasks], func(task Event) bool { return task.Variable < 0 })
}

func (p *Project) isModest() bool {
	large := func(v int64) bool { return max(v, -v) > largestAmount }
	return len(p.Events) <= mostEvents && !slices.ContainsFunc(p.Capacities, large) && !slices.ContainsFunc(p.Events, func(e Event) bool {
		return large(e.Release) || large(e.Length) || slices.ContainsFunc(e.After, func(l Lag) bool { return large(l.Least) })
	})
}

func (p *Project) isAcyclic() bool {
	waiting := make([]int, len(p.Events))
	for _, e := range p.Events {
		for _, l := range e.After {
			waiting[l.Event]++
		}
	}
	var ready []int
	for at, count := range waiting {
		if count == 0 {
			ready = append(ready, at)
		}
	}
	for i := 0; i < len(ready); i++ {
		for _, l := range p.Events[ready[i]].After {
			waiting[l.Event]--
			if waiting[l.Event] == 0 {
				ready = append(ready, l.Event)
			}
		}
	}
	return len(ready) == len(p.Events)
}

// IsJobShop reports whether each task takes one machine, and only other tasks and the end
// follow it, each strictly later.
func (p *Project) IsJobShop() bool {
	strange := func(task Event) bool {
		return len(task.Needs) != 1 || p.Capacities[task.Needs[0].Resource] != 1 ||
			slices.ContainsFunc(task.After, func(l Lag) bool { return l.Least < 1 })
	}
	return p.End == p.Tasks && len(p.Events) == p.Tasks+1 && !slices.ContainsFunc(p.Events[:p.Tasks], strange)
}
