package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// maxMachines bounds the number of a machine.
const maxMachines = 1 << 16

// Mode is a machine, numbered from 0, and how long a task takes on it.
type Mode struct{ Machine, Length int }

// FlexibleTask is a task that runs on one of several machines. Its length is that
// of the mode chosen.
type FlexibleTask struct {
	Task
	machine Expr
	modes   []Mode
	pauses  bool // its length is a variable of its own, on every machine
}

// Flexible declares the variable name, which is the machine of one of the modes.
func (m *Model) Flexible(name string, start Expr, modes ...Mode) FlexibleTask {
	b := builder{name: "Flexible"}
	var machines []int
	for _, mode := range modes {
		b.require(mode.Machine >= 0 && mode.Machine < maxMachines, "has the machine %d, which is not from 0 to %d", mode.Machine, maxMachines-1)
		b.require(mode.Length >= 0, "has the negative length %d", mode.Length)
		b.require(!slices.Contains(machines, mode.Machine), "has machine %d twice", mode.Machine)
		machines = append(machines, mode.Machine)
	}
	if !b.require(len(modes) > 0, "needs at least one mode") {
		m.handle().Reject(b.mistake)
		return FlexibleTask{Task: NewTask(start, b.expr(nil)), machine: b.expr(nil)}
	}
	lengths := slices.Repeat([]int{modes[0].Length}, slices.Max(machines)+1)
	for _, mode := range modes {
		lengths[mode.Machine] = mode.Length
	}
	machine := m.IntOf(name, machines...)
	return FlexibleTask{Task: NewTask(start, Element(lengths, machine)), machine: machine, modes: slices.Clone(modes)}
}

// Machine returns the machine that is chosen.
func (t FlexibleTask) Machine() Expr { return t.machine }

// On returns the task as a machine sees it: present only where that one is chosen.
// It reports false if the task has no mode for it.
func (t FlexibleTask) On(machine int) (Task, bool) {
	k := slices.IndexFunc(t.modes, func(mode Mode) bool { return mode.Machine == machine })
	if k < 0 {
		return Task{}, false
	}
	on := t.Task
	if !t.pauses {
		on.length = Const(t.modes[k].Length)
	}
	if len(t.modes) > 1 {
		on = on.Optional(Eq(t.machine, machine))
	}
	return on, true
}

// Changeovers is [NoOverlap] on a machine that needs time between tasks. If
// tasks[a] comes before tasks[b], at least time(a, b) lies between the end of the one
// and the start of the other. That holds with other tasks between them too, which
// matters only if a changeover takes longer than some way round it.
func Changeovers(tasks []Task, time func(a, b int) int) Constraint {
	b := builder{name: "Changeovers"}
	c, n := b.machine(tasks), len(tasks)
	if !b.require(time != nil, "needs a function") {
		return b.constraint("changeovers", c)
	}
	times := &ir.Tuples{Arity: n, Cells: make([]int64, n*n)}
	for i := range tasks {
		for j := range i {
			there, back := int64(time(i, j)), int64(time(j, i))
			b.require(min(there, back) >= 0, "has a negative time between tasks %d and %d", j, i)
			b.require(max(there, back) <= ir.Limit, "has a time past 2^60 between tasks %d and %d", j, i)
			times.Row(i)[j], times.Row(j)[i] = there, back
			if there > 0 || back > 0 {
				c.Changeovers = times
			}
		}
	}
	return b.constraint("changeovers", c)
}
