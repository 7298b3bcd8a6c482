package constraint

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Disjunctive is a machine. Of every two tasks that are present and whose length is not 0,
// one starts no sooner than a changeover after the other ends. Its tasks have no height.
type Disjunctive[T Operand] struct {
	Tasks []Task[T]
	// Changeovers has a row for the earlier task and a column for the later, or is nil if
	// all are 0. It may be shared, and is only read.
	Changeovers *ir.Tuples
}

func (*Disjunctive[T]) Name() string                 { return "disjunctive" }
func (c *Disjunctive[T]) EachOperand(visit func(*T)) { eachInterval(visit, c.Tasks) }
func (c *Disjunctive[T]) Nodes() int64               { return pairs(3 * len(c.Tasks)) }

func (c *Disjunctive[T]) WellFormed() bool {
	n, times := len(c.Tasks), c.Changeovers
	return times == nil || n > 0 && times.Arity == n && len(times.Cells) == n*n && slices.Min(times.Cells) >= 0
}

// Changeover returns the least time from the end of task a to the start of a later task b.
func (c *Disjunctive[T]) Changeover(a, b int) int64 {
	if c.Changeovers == nil {
		return 0
	}
	return c.Changeovers.Row(a)[b]
}

func (c *Disjunctive[T]) Derived() []*ir.Expr {
	return indexed(c.Tasks, func(i int, t Task[T]) *ir.Expr {
		if c.Changeovers == nil {
			return t.end()
		}
		return sum(t.end(), ir.Const(slices.Max(c.Changeovers.Row(i))))
	})
}

func (c *Disjunctive[T]) Holds(values []int64) bool {
	type placed struct {
		task       int
		start, end int64
	}
	var running []placed
	for i, t := range c.Tasks {
		v, defined := evalAll(values, []T{t.Start, t.Length})
		present, known := t.Presence(values)
		if !defined || !known {
			return false
		}
		if present != 0 && v[1] != 0 {
			running = append(running, placed{i, v[0], v[0] + v[1]})
		}
	}
	slices.SortFunc(running, func(a, b placed) int { return cmp.Compare(a.start, b.start) })
	for i, a := range running {
		for _, b := range running[i+1:] {
			if c.Changeovers == nil && a.end <= b.start {
				break // the rest start later still
			}
			if a.end+c.Changeover(a.task, b.task) > b.start && b.end+c.Changeover(b.task, a.task) > a.start {
				return false
			}
		}
	}
	return true
}

// Apart returns the test that two tasks do not meet.
func (c *Disjunctive[T]) Apart(a, b int) *ir.Expr {
	ways := or()
	for _, pair := range [...][2]int{{a, b}, {b, a}} {
		first, end := c.Tasks[pair[0]], c.Tasks[pair[0]].end()
		if time := c.Changeover(pair[0], pair[1]); time > 0 {
			end = sum(end, ir.Const(time))
		}
		ways.Args = append(ways.Args, le(end, c.Tasks[pair[1]].Start.Expr()))
		if length := first.Length.Expr(); length.Op != ir.OpConst || length.Value == 0 {
			ways.Args = append(ways.Args, equals(length, 0))
		}
		if first.Optional {
			ways.Args = append(ways.Args, ir.Apply(ir.OpNot, first.Present.Expr()))
		}
	}
	return ways
}

func (c *Disjunctive[T]) Rules() (rules []*ir.Expr) {
	for b := range c.Tasks {
		for a := range b {
			rules = append(rules, c.Apart(a, b))
		}
	}
	return rules
}

// Segments returns it without changeovers, as boxes of one axis. An absent task has the length 0.
func (c *Disjunctive[T]) Segments() *NoOverlap[*ir.Expr] {
	segments := &NoOverlap[*ir.Expr]{ZeroIgnored: true}
	for _, t := range c.Tasks {
		segments.Boxes = append(segments.Boxes, Box[*ir.Expr]{[]*ir.Expr{t.Start.Expr()}, []*ir.Expr{t.IfPresent(t.Length.Expr())}})
	}
	return segments
}

// Plain returns the same as its segments, and a test for each pair that has a changeover.
func (c *Disjunctive[T]) Plain() ir.All {
	parts := ir.All{c.Segments()}
	for b := 0; c.Changeovers != nil && b < len(c.Tasks); b++ {
		for a := range b {
			if c.Changeover(a, b) > 0 || c.Changeover(b, a) > 0 {
				parts = append(parts, c.Apart(a, b))
			}
		}
	}
	return parts
}
