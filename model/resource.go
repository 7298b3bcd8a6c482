package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Task occupies the times from its start up to, but not including, its end.
type Task struct {
	start, length, present Expr
	optional               bool
}

// NewTask returns a task that always takes place.
func NewTask[S, L Operand](start S, length L) Task {
	return Task{start: exprOf(start), length: exprOf(length)}
}

// Optional returns a task that takes place only where present holds. An absent
// task uses no resource, but keeps its start and its end.
func (t Task) Optional(present Expr) Task {
	if t.optional {
		present = And(t.present, present)
	}
	t.present, t.optional = present, true
	return t
}

// Start returns when the task starts.
func (t Task) Start() Expr { return t.start }

// End returns the task's start plus its length.
func (t Task) End() Expr { return Add(t.start, t.length) }

// Tardiness returns how long after a due time the task ends. It is 0 for one that
// is on time or absent.
func (t Task) Tardiness(due int) Expr { return t.ifPositive(Sub(t.End(), due)) }

// Earliness returns how long before a due time the task ends. It is 0 for one that
// is late or absent.
func (t Task) Earliness(due int) Expr { return t.ifPositive(Sub(due, t.End())) }

func (t Task) ifPositive(amount Expr) Expr {
	b := builder{name: "Task"}
	counted := b.task(t).IfPresent(b.one(Max(amount, Const(0))))
	return b.expr(counted)
}

// task returns the task without a height. Its presence is a test, which is always defined.
func (b *builder) task(t Task) constraint.Task[*ir.Expr] {
	task := constraint.Task[*ir.Expr]{Start: b.one(t.start), Length: b.one(t.length)}
	if !t.optional {
		return task
	}
	present := b.one(t.present)
	if !present.Op.IsBool() {
		present = ir.Apply(ir.OpNe, present, ir.Const(0))
	}
	return task.When(present)
}

func (b *builder) machine(tasks []Task) *constraint.Disjunctive[*ir.Expr] {
	c := &constraint.Disjunctive[*ir.Expr]{}
	c.Tasks = slices.Grow(c.Tasks, len(tasks))
	for _, t := range tasks {
		c.Tasks = append(c.Tasks, b.task(t))
	}
	return c
}

// NoOverlap lets one task run at a time. A task of length 0 is exempt.
func NoOverlap(tasks ...Task) Constraint {
	b := builder{name: "NoOverlap"}
	c := b.machine(tasks)
	return b.constraint("noOverlap", c)
}

// NoOverlapBoxes keeps rectangles, or boxes of any dimension, apart. A box is
// its extent on each axis. One with an extent that is absent or 0 is exempt.
func NoOverlapBoxes(boxes ...[]Task) Constraint {
	b, c := builder{name: "NoOverlapBoxes"}, &constraint.NoOverlap[*ir.Expr]{ZeroIgnored: true}
	for _, box := range boxes {
		b.require(len(box) > 0, "has a box without an axis")
		b.sameLength(len(boxes[0]), "axes in its first box", len(box), "in another")
		var origin, length []*ir.Expr
		for _, t := range box {
			side := b.task(t)
			origin, length = append(origin, side.Start), append(length, side.IfPresent(side.Length))
		}
		c.Boxes = append(c.Boxes, constraint.Box[*ir.Expr]{Origin: origin, Length: length})
	}
	return b.constraint("noOverlap", c)
}

// Cumulative requires, at every time, the demands of the tasks that run to sum
// to at most the capacity.
func Cumulative[D, C Operand](tasks []Task, demands []D, capacity C) Constraint {
	b := builder{name: "Cumulative"}
	c := &constraint.Cumulative[*ir.Expr]{Capacity: b.one(exprOf(capacity)), Tasks: b.demanding(tasks, operands(&b, demands))}
	return b.constraint("cumulative", c)
}

func (b *builder) demanding(tasks []Task, demands []*ir.Expr) []constraint.Task[*ir.Expr] {
	if !b.sameLength(len(tasks), "tasks", len(demands), "demands") {
		return nil
	}
	list := b.machine(tasks).Tasks
	for i := range list {
		list[i].Height = demands[i]
	}
	return list
}

// Capacity is the Amount of a resource from the time From on.
type Capacity struct{ From, Amount int }

// CumulativeOver is [Cumulative] with a capacity that varies over time. The capacities
// come in the order of From. Each lasts until the next, and the first also covers the
// time before it.
func CumulativeOver[D Operand](tasks []Task, demands []D, capacities ...Capacity) Constraint {
	b, greatest := builder{name: "CumulativeOver"}, 0
	c := &constraint.Cumulative[*ir.Expr]{Tasks: b.demanding(tasks, operands(&b, demands))}
	b.require(len(capacities) > 0, "needs at least one capacity")
	for k, step := range capacities {
		b.values([]int{step.From, step.Amount})
		b.require(step.Amount >= 0, "has the negative capacity %d from %d", step.Amount, step.From)
		b.require(k == 0 || step.From > capacities[k-1].From, "has a capacity from %d after one from %d", step.From, capacities[max(k-1, 0)].From)
		greatest = max(greatest, step.Amount)
	}
	c.Capacity = ir.Const(int64(greatest))
	first, last := ir.Limit, -ir.Limit
	for _, t := range c.Tasks {
		first, last = min(first, b.bounds(t.Start).Lo), max(last, b.bounds(ir.Apply(ir.OpAdd, t.Start, t.Length)).Hi)
	}
	// A fixed task takes what is missing, in the times that the others can reach.
	for k, step := range capacities {
		from, to := first, last
		if k > 0 {
			from = max(from, int64(step.From))
		}
		if k+1 < len(capacities) {
			to = min(to, int64(capacities[k+1].From))
		}
		if from < to && step.Amount < greatest {
			c.Tasks = append(c.Tasks, constraint.Task[*ir.Expr]{Start: ir.Const(from), Length: ir.Const(to - from), Height: ir.Const(int64(greatest - step.Amount))})
		}
	}
	return b.constraint("cumulative", c)
}

// BinPacking puts item i in bin bins[i], and requires the sizes in bin k to sum
// to at most capacities[k].
func BinPacking[T Operand](bins []Expr, sizes []int, capacities []T) Constraint {
	return binPacking("BinPacking", bins, sizes, capacities, true)
}

// BinLoads is [BinPacking], but the sizes in bin k sum to exactly loads[k].
func BinLoads[T Operand](bins []Expr, sizes []int, loads []T) Constraint {
	return binPacking("BinLoads", bins, sizes, loads, false)
}

func binPacking[T Operand](name string, bins []Expr, sizes []int, loads []T, atMost bool) Constraint {
	b := builder{name: name}
	b.sameLength(len(bins), "items", len(sizes), "sizes")
	c := &constraint.BinPacking[*ir.Expr]{Bins: operands(&b, bins), Sizes: b.values(sizes), Loads: operands(&b, loads), AtMost: atMost}
	for _, size := range sizes {
		b.require(size >= 0, "has the negative size %d", size)
	}
	parts := ir.All{}
	for _, bin := range c.Bins {
		parts = append(parts, ir.In(bin, ir.Range(0, int64(len(loads))-1)))
	}
	return b.constraint("binPacking", append(parts, c))
}
