package model

import (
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
	c := &constraint.Cumulative[*ir.Expr]{Capacity: b.one(exprOf(capacity))}
	if b.sameLength(len(tasks), "tasks", len(demands), "demands") {
		for i, t := range tasks {
			task := b.task(t)
			task.Height = b.one(exprOf(demands[i]))
			c.Tasks = append(c.Tasks, task)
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
