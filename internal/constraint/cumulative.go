package constraint

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Cumulative bounds, at every time, the sum of the heights of the present tasks with
// start <= time < start + length. That sum is 0 where no task runs, so
// Capacity cannot be negative.
type Cumulative[T Operand] struct {
	Tasks    []Task[T]
	Capacity T
}

func (*Cumulative[T]) Name() string     { return "cumulative" }
func (*Cumulative[T]) WellFormed() bool { return true }
func (c *Cumulative[T]) Nodes() int64   { return pairs(3*len(c.Tasks) + 1) }

// EachOperand visits all starts, then the lengths, any presences, the heights and the capacity.
func (c *Cumulative[T]) EachOperand(visit func(*T)) {
	eachInterval(visit, c.Tasks)
	for i := range c.Tasks {
		visit(&c.Tasks[i].Height)
	}
	visit(&c.Capacity)
}

func (c *Cumulative[T]) Derived() []*ir.Expr {
	heights := collect.Map(c.Tasks, func(t Task[T]) *ir.Expr { return t.Height.Expr() })
	return append(collect.Map(c.Tasks, Task[T].end), sum(heights...))
}

func (c *Cumulative[T]) Holds(values []int64) bool {
	type step struct{ time, change int64 }
	var steps []step
	for _, t := range c.Tasks {
		v, defined := evalAll(values, []T{t.Start, t.Length, t.Height})
		present, known := t.Presence(values)
		if !defined || !known {
			return false
		}
		if start, length, height := v[0], v[1], v[2]; present != 0 && length > 0 {
			steps = append(steps, step{start, height}, step{start + length, -height})
		}
	}
	slices.SortFunc(steps, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.change, b.change))
	})
	var load, peak int64
	for _, s := range steps {
		load += s.change
		peak = max(peak, load)
	}
	capacity, defined := c.Capacity.Eval(values)
	return defined && peak <= capacity
}

// Loads returns the load at each time at which it can change: the starts, and the ends.
func (c *Cumulative[T]) Loads() []*ir.Expr {
	starts, ends := collect.Map(c.Tasks, func(t Task[T]) *ir.Expr { return t.Start.Expr() }), collect.Map(c.Tasks, Task[T].end)
	return collect.Map(slices.Concat(starts, ends), func(time *ir.Expr) *ir.Expr {
		return sum(indexed(c.Tasks, func(i int, t Task[T]) *ir.Expr {
			return ir.Apply(ir.OpMul, t.IfPresent(t.Height.Expr()), and(le(starts[i], time), lt(time, ends[i])))
		})...)
	})
}

func (c *Cumulative[T]) Rules() []*ir.Expr {
	return collect.Map(append(c.Loads(), ir.Const(0)), func(load *ir.Expr) *ir.Expr { return le(load, c.Capacity.Expr()) })
}

// Plain returns the same without optional tasks: an absent one has the height 0.
func (c *Cumulative[T]) Plain() *Cumulative[*ir.Expr] {
	plain := &Cumulative[*ir.Expr]{Capacity: c.Capacity.Expr()}
	for _, t := range c.Tasks {
		plain.Tasks = append(plain.Tasks, Task[*ir.Expr]{Start: t.Start.Expr(), Length: t.Length.Expr(), Height: t.IfPresent(t.Height.Expr())})
	}
	return plain
}
