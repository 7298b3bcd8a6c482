package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxOrdered bounds the tasks of a [Machine], whose matrices grow with their square.
const maxOrdered = 5000

// Setups gives a time or a cost to the set-up before each task of a [Machine]. Tasks are
// numbered by their place in the machine's list. A function that is nil gives 0.
type Setups struct {
	// Between is for task b when it comes just after task a.
	Between func(a, b int) int
	// First is for the task that comes first.
	First func(b int) int
}

// Machine runs tasks one at a time, with a set-up between each task and the next.
type Machine struct {
	model    *Model
	name     string
	rule     *constraint.Setups[*ir.Expr]
	previous []Expr
	setups   []Task
	mistake  *ir.Error
}

// Machine declares the array name_previous, and requires the tasks that are present to run
// in its order. Unlike with [Changeovers], a time lies only between neighbours, and a task
// of length 0 takes its place like any other. The first set-up starts no sooner than
// time 0, or than the earliest start that a task may have if that is negative.
func (m *Model) Machine(name string, tasks []Task, times Setups) *Machine {
	b, n := builder{name: "Machine", owner: m.handle()}, len(tasks)
	b.require(n <= maxOrdered, "has %d tasks, more than %d", n, maxOrdered)
	c := &constraint.Setups[*ir.Expr]{Tasks: b.machine(tasks).Tasks, Times: b.setupTimes(n, times)}
	for _, t := range c.Tasks {
		c.From = min(c.From, b.bounds(t.Start).Lo)
	}
	if b.mistake != nil {
		m.handle().Reject(b.mistake)
		return &Machine{mistake: b.mistake}
	}
	previous := m.Ints(name+"_previous", n+1, 0, n)
	c.Previous = operands(&b, previous)
	m.addAt(m.callersLine(), Named(name, b.constraint("machine", c)))
	// Set-ups are declared later, in the rule that the model holds, which may be a copy.
	held := m.problem().Constraints[len(m.problem().Constraints)-1]
	return &Machine{model: m, name: name, rule: held.Body.(*constraint.Setups[*ir.Expr]), previous: previous}
}

// into returns the value of the set-up for task b, by the node before it.
func (s Setups) into(b, tasks int) []int64 {
	values := make([]int64, tasks+1)
	for a := 0; a < tasks && s.Between != nil; a++ {
		if a != b {
			values[a] = int64(s.Between(a, b))
		}
	}
	if s.First != nil {
		values[tasks] = int64(s.First(b))
	}
	return values
}

// setupTimes returns nil if all are 0.
func (b *builder) setupTimes(tasks int, s Setups) (times *ir.Tuples) {
	for to := 0; to < tasks && b.mistake == nil; to++ {
		for from, time := range b.within(s.into(to, tasks)) {
			if time < 0 {
				b.require(false, "has the negative time %d for a set-up before task %d", time, to)
			}
			if time <= 0 {
				continue
			}
			if times == nil {
				times = &ir.Tuples{Arity: tasks + 1, Cells: make([]int64, (tasks+1)*(tasks+1))}
			}
			times.Row(from)[to] = time
		}
	}
	return times
}

// checked starts a call about a task.
func (mc *Machine) checked(name string, task int) builder {
	b, n := builder{name: name, mistake: mc.mistake}, len(mc.previous)-1
	b.require(task >= 0 && task < n, "has the task %d, but the machine's %d are numbered from 0", task, n)
	return b
}

// Previous returns the task just before a task. For the first, that is the number of
// tasks, and for one that is absent, the task itself.
func (mc *Machine) Previous(task int) Expr {
	b := mc.checked("Previous", task)
	if b.mistake != nil {
		return b.expr(nil)
	}
	return mc.previous[task]
}

// Last returns the task that comes last, or the number of tasks if none is present.
func (mc *Machine) Last() Expr {
	if mc.mistake != nil {
		return Expr(ir.Spoiled(mc.mistake))
	}
	return mc.previous[len(mc.previous)-1]
}

// Total returns the sum of a value, such as a cost, over the set-ups that take place.
func (mc *Machine) Total(values Setups) Expr {
	b, tasks := builder{name: "Total", mistake: mc.mistake}, len(mc.previous)-1
	total, numbers := ir.Apply(ir.OpAdd), constraint.Numbers{}
	for task := range tasks {
		total.Args = append(total.Args, ir.Element(numbers.Of(b.within(values.into(task, tasks))), b.one(mc.previous[task]), 0))
	}
	return b.expr(total)
}

// Setup returns the set-up before a task as a task of its own, for a crew under
// [Cumulative] or [NoOverlap], or for a [Calendar]. It lies anywhere between its task and
// the one before. If its task is absent, it starts with that and has the length 0.
// The first call declares the arrays name_setup_start and name_setup_length.
func (mc *Machine) Setup(task int) Task {
	b := mc.checked("Setup", task)
	if b.mistake != nil {
		return NewTask(b.expr(nil), 0)
	}
	if mc.setups == nil {
		mc.declareSetups()
	}
	return mc.setups[task]
}

func (mc *Machine) declareSetups() {
	b, c := builder{name: "Setup", owner: mc.model.handle()}, mc.rule
	latest, longest := c.From, int64(0)
	for _, t := range c.Tasks {
		latest = max(latest, b.bounds(t.Start).Hi)
	}
	if c.Times != nil {
		longest = slices.Max(c.Times.Cells)
	}
	starts := mc.model.declare(mc.name+"_setup_start", ir.Range(c.From, latest), len(c.Tasks))
	lengths := mc.model.declare(mc.name+"_setup_length", ir.Range(0, longest), len(c.Tasks))
	for i, start := range starts {
		mc.setups = append(mc.setups, NewTask(start, lengths[i]))
	}
	c.Setups = b.machine(mc.setups).Tasks
}

// Order returns the tasks that are present in a solution, from the first to the last.
// Pass it the solution's method Value.
func (mc *Machine) Order(value func(Expr) int64) (order []int) {
	tasks := len(mc.previous) - 1
	for at := tasks; len(order) < tasks; {
		at = int(value(mc.previous[at]))
		if at < 0 || at >= tasks {
			break
		}
		order = append(order, at)
	}
	slices.Reverse(order)
	return order
}
