package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Setups is a machine that runs its present tasks in an order, with a set-up between
// neighbours. Its nodes are the tasks, and then the idle machine, which comes before the
// first task and after the last. The length of a present task is not negative.
type Setups[T Operand] struct {
	Tasks []Task[T]
	// Previous has the node before each node. An absent task has itself.
	Previous []T
	// Times has a row for the earlier node and a column for the later, or is nil if all
	// are 0. Its diagonal and its last column are 0. It may be shared, and is only read.
	Times *ir.Tuples `text:"-"`
	// Setups has the set-up before each task, or is empty. One lasts for its time, anywhere
	// between the two tasks. That of an absent task starts with the task.
	Setups []Task[T]
	// From is when the idle machine is ready for its first set-up.
	From int64
}

func (*Setups[T]) Name() string        { return "setups" }
func (c *Setups[T]) Nodes() int64      { return c.Circuit().Nodes() + 2*pairs(len(c.Previous)+2) }
func (c *Setups[T]) Rules() []*ir.Expr { return collect.Map(c.Plain(), Decompose) }
func (*Setups[T]) onlyEvaluates()      {}

func (c *Setups[T]) EachOperand(visit func(*T)) {
	eachInterval(visit, c.Tasks)
	each(visit, c.Previous)
	eachInterval(visit, c.Setups)
}

func (c *Setups[T]) WellFormed() bool {
	nodes, times := len(c.Tasks)+1, c.Times
	if len(c.Previous) != nodes || len(c.Setups) != 0 && len(c.Setups) != len(c.Tasks) {
		return false
	}
	if times != nil && (times.Arity != nodes || len(times.Cells) != nodes*nodes || slices.Min(times.Cells) < 0) {
		return false
	}
	for node := range nodes {
		if c.Time(node, node) != 0 || c.Time(node, nodes-1) != 0 {
			return false
		}
	}
	return !slices.ContainsFunc(c.Setups, func(t Task[T]) bool { return t.Optional })
}

// Time returns how long the set-up from node a to its neighbour b takes.
func (c *Setups[T]) Time(a, b int) int64 {
	if c.Times == nil {
		return 0
	}
	return c.Times.Row(a)[b]
}

// TimesBefore returns the time of a task's set-up, by the node before it.
func (c *Setups[T]) TimesBefore(task int) []int64 {
	times := make([]int64, len(c.Previous))
	for before := range times {
		times[before] = c.Time(before, task)
	}
	return times
}

func (c *Setups[T]) Derived() []*ir.Expr {
	longest := ir.Const(0)
	if c.Times != nil {
		longest = ir.Const(slices.Max(c.Times.Cells))
	}
	ends := append(collect.Map(slices.Concat(c.Tasks, c.Setups), Task[T].end), ir.Const(c.From))
	return collect.Map(ends, func(end *ir.Expr) *ir.Expr { return sum(end, longest) })
}

func (c *Setups[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	visit(c.Previous, positions(0, len(c.Previous)))
	return 1
}

// Circuit returns what the order alone must satisfy.
func (c *Setups[T]) Circuit() *Circuit[T] { return &Circuit[T]{Next: c.Previous, MayBeEmpty: true} }

func (c *Setups[T]) Holds(values []int64) bool {
	defined := true
	value := func(x T) int64 {
		v, ok := x.Eval(values)
		defined = defined && ok
		return v
	}
	c.EachOperand(func(x *T) { value(*x) })
	if !defined {
		return false
	}
	idle, ordered := len(c.Tasks), make([]bool, len(c.Tasks))
	for at := value(c.Previous[idle]); at != int64(idle); at = value(c.Previous[at]) {
		if at < 0 || at > int64(idle) || ordered[at] {
			return false
		}
		ordered[at] = true
	}
	for i, t := range c.Tasks {
		present, _ := t.Presence(values)
		before, start := int(value(c.Previous[i])), value(t.Start)
		if ordered[i] != (present != 0) || !ordered[i] && before != i || ordered[i] && value(t.Length) < 0 {
			return false
		}
		ready, time := start, c.Time(before, i)
		if before == idle {
			ready = c.From
		} else if before != i {
			ready = value(c.Tasks[before].Start) + value(c.Tasks[before].Length)
		}
		begun := ready
		if len(c.Setups) > 0 {
			begun = value(c.Setups[i].Start)
		}
		if begun < ready || begun+time > start || len(c.Setups) > 0 && value(c.Setups[i].Length) != time {
			return false
		}
	}
	return true
}

// Plain returns the same as a circuit, and tests that grow with the square of the tasks.
func (c *Setups[T]) Plain() ir.All {
	idle, previous, numbers := len(c.Tasks), exprs(c.Previous), Numbers{}
	parts := ir.All{&Circuit[*ir.Expr]{Next: previous, MayBeEmpty: true}}
	ends := append(collect.Map(c.Tasks, Task[T].end), ir.Const(c.From))
	for i, t := range c.Tasks {
		start, absent, present := t.Start.Expr(), equals(previous[i], int64(i)), ir.Const(1)
		if t.Optional {
			present = t.Present.Expr()
		}
		parts = append(parts, ir.Apply(ir.OpIff, absent, ir.Apply(ir.OpNot, present)),
			or(absent, and(le(ir.Const(0), t.Length.Expr()), ne(previous[idle], ir.Const(int64(idle))))))
		readies := slices.Clone(ends)
		readies[i] = start
		time, ready := ir.Element(numbers.Of(c.TimesBefore(i)), previous[i], 0), ir.Element(readies, previous[i], 0)
		if len(c.Setups) == 0 {
			parts = append(parts, le(sum(ready, time), start))
			continue
		}
		setup := c.Setups[i]
		parts = append(parts, eq(setup.Length.Expr(), time), le(ready, setup.Start.Expr()), le(setup.end(), start))
	}
	return parts
}
