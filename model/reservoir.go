package model

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Event changes the level of a [Reservoir] at some time.
type Event struct {
	at     Task // of no length
	change int
}

// NewEvent returns an event that always takes place. Its change may be negative.
func NewEvent[T Operand](time T, change int) Event { return Event{NewTask(time, 0), change} }

// Optional returns an event that takes place only where present holds.
func (e Event) Optional(present Expr) Event {
	e.at = e.at.Optional(present)
	return e
}

// Reservoir keeps a level from least to most at every time. It starts at initial,
// which must lie within them. Events at the same time count together.
func Reservoir(initial, least, most int, events ...Event) Constraint {
	b := builder{name: "Reservoir"}
	b.values([]int{initial, least, most})
	b.require(least <= initial && initial <= most, "starts at %d, outside %d..%d", initial, least, most)
	period := ir.Interval{Lo: ir.Limit, Hi: -ir.Limit}
	for _, e := range events {
		b.values([]int{e.change})
		times := b.bounds(b.one(e.at.start))
		period = ir.Interval{Lo: min(period.Lo, times.Lo), Hi: max(period.Hi, times.Hi)}
	}
	if len(events) == 0 || b.mistake != nil {
		return b.constraint("reservoir", ir.All{})
	}
	return b.constraint("reservoir", ir.All{
		b.rise(events, 1, int64(most)-int64(initial), period), b.rise(events, -1, int64(initial)-int64(least), period),
	})
}

// rise keeps the sum of sign * change, up to any time, within room. It does so as a
// resource: an event that raises the sum takes its amount from then on, and one that
// lowers it holds its amount until then.
func (b *builder) rise(events []Event, sign, room int64, period ir.Interval) ir.Body {
	length := period.Hi - period.Lo + 2 // covers the period from any time in it, or just after
	c := &constraint.Cumulative[*ir.Expr]{}
	for _, e := range events {
		change, task := sign*int64(e.change), b.task(e.at)
		task.Length, task.Height = ir.Const(length), ir.Const(max(change, -change))
		if change < 0 {
			if task.Optional { // an absent one holds its amount throughout
				task.Start = ir.Apply(ir.OpIf, task.Present, task.Start, ir.Const(period.Hi+1))
			}
			task.Start, task.Present, task.Optional = ir.Apply(ir.OpSub, task.Start, task.Length), nil, false
			room = min(room-change, ir.Limit+1) // past the limit, the model is refused
		}
		c.Tasks = append(c.Tasks, task)
	}
	c.Capacity = ir.Const(room)
	return c
}
