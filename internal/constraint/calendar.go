package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Calendar lets a task work only outside Breaks[Choice]. If it is present and has Work to do,
// it starts outside them, and its length is the time until that is done. Otherwise its length
// is Work. So a task whose length is its work may not cross a break, and any other pauses.
type Calendar[T Operand] struct {
	Task         Task[T]
	Work, Choice T
	Breaks       []*Breaks `text:"-"`
}

func (*Calendar[T]) Name() string { return "calendar" }

func (c *Calendar[T]) EachOperand(visit func(*T)) {
	visit(&c.Task.Start)
	visit(&c.Task.Length)
	if c.Task.Optional {
		visit(&c.Task.Present)
	}
	visit(&c.Work)
	visit(&c.Choice)
}

func (c *Calendar[T]) WellFormed() bool {
	malformed := func(b *Breaks) bool {
		return b == nil || !b.Times.WellFormed() || len(b.Times) > 0 && b.Times.Hull().Open()
	}
	return len(c.Breaks) > 0 && !slices.ContainsFunc(c.Breaks, malformed)
}

func (c *Calendar[T]) Nodes() (nodes int64) {
	for _, b := range c.Breaks {
		nodes += 2 * perRule * int64(len(b.Times)+2)
	}
	return nodes
}

// Derived has the distances from the task to the first and the last break.
func (c *Calendar[T]) Derived() []*ir.Expr {
	start, end := c.Task.Start.Expr(), c.Task.end()
	derived := []*ir.Expr{end, sum(start, c.Work.Expr())}
	for _, b := range c.Breaks {
		if len(b.Times) > 0 {
			first, last := ir.Const(b.Times.Min()), ir.Const(b.Times.Max()+1)
			from, to := ir.Apply(ir.OpMin, first, start, end), ir.Apply(ir.OpMax, last, start, end)
			derived = append(derived, sum(ir.Apply(ir.OpSub, to, from), ir.Apply(ir.OpAbs, c.Work.Expr())))
		}
	}
	return derived
}

func (c *Calendar[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	visit([]T{c.Choice}, positions(0, len(c.Breaks)))
	return 1
}

// Pauses reports whether the length is an operand of its own.
func (c *Calendar[T]) Pauses() bool { return c.Task.Length != c.Work }

func (c *Calendar[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, []T{c.Task.Start, c.Task.Length, c.Work, c.Choice})
	present, known := c.Task.Presence(values)
	if !defined || !known || v[3] < 0 || v[3] >= int64(len(c.Breaks)) {
		return false
	}
	start, length, work, breaks := v[0], v[1], v[2], c.Breaks[v[3]].Times
	if present == 0 || work <= 0 {
		return length == work
	}
	last := start + length - 1
	for _, pause := range breaks[breaks.Locate(start):] {
		if pause.Lo > last {
			break
		}
		if pause.Lo <= start || pause.Hi >= last {
			return false
		}
		work += pause.Hi - pause.Lo + 1
	}
	return length == work
}

// Elapsed returns the length that the other operands give a task that pauses.
func (c *Calendar[T]) Elapsed(values []int64) int64 {
	breaks, start, work := c.inForce(values)
	if breaks == nil {
		return work
	}
	return breaks.Finish(start, work) - start
}

// Shift returns how much later the task must start for the sake of a break.
func (c *Calendar[T]) Shift(values []int64) int64 {
	breaks, start, work := c.inForce(values)
	switch {
	case breaks == nil:
		return 0
	case c.Pauses():
		return breaks.Resume(start) - start
	}
	return breaks.Fit(start, work) - start
}

// inForce returns nil for the breaks if the task need heed none.
func (c *Calendar[T]) inForce(values []int64) (breaks *Breaks, start, work int64) {
	start, _ = c.Task.Start.Eval(values)
	work, _ = c.Work.Eval(values)
	choice, _ := c.Choice.Eval(values)
	present, _ := c.Task.Presence(values)
	if present != 0 && work > 0 && choice >= 0 && choice < int64(len(c.Breaks)) {
		breaks = c.Breaks[choice]
	}
	return breaks, start, work
}

func (c *Calendar[T]) Rules() []*ir.Expr {
	work, choice := c.Work.Expr(), c.Choice.Expr()
	working := lt(ir.Const(0), work)
	if c.Task.Optional {
		working = and(working, c.Task.Present.Expr())
	}
	rules := []*ir.Expr{ir.In(choice, ir.Union(positions(0, len(c.Breaks)))), or(working, eq(c.Task.Length.Expr(), work))}
	for k, b := range c.Breaks {
		rules = append(rules, implies(and(working, equals(choice, int64(k))), c.heeds(b.Times)))
	}
	return rules
}

// heeds returns the test on a task that works.
func (c *Calendar[T]) heeds(breaks ir.Domain) *ir.Expr {
	start, end, work := c.Task.Start.Expr(), c.Task.end(), c.Work.Expr()
	outside := func(time *ir.Expr, times ir.Domain) *ir.Expr { return ir.Apply(ir.OpNot, ir.In(time, times)) }
	if !c.Pauses() && work.Op == ir.OpConst {
		barred := slices.Clone(breaks)
		for k := range barred {
			barred[k].Lo -= max(work.Value-1, 0)
		}
		return outside(start, ir.Union(barred...))
	}
	elapsed, ends := sum(work), slices.Clone(breaks)
	for k, pause := range breaks {
		ends[k] = ir.Interval{Lo: pause.Lo + 1, Hi: pause.Hi + 1}
		crossed := and(lt(start, ir.Const(pause.Lo)), lt(ir.Const(pause.Hi), end))
		elapsed.Args = append(elapsed.Args, ir.Apply(ir.OpMul, ir.Const(pause.Hi-pause.Lo+1), crossed))
	}
	return and(outside(start, breaks), outside(end, ends), eq(c.Task.Length.Expr(), elapsed))
}
