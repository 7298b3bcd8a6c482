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
	changes := make([]constraint.Event, len(events))
	for i, e := range events {
		b.values([]int{e.change})
		at, change := b.task(e.at), int64(e.change)
		changes[i] = constraint.Event{Time: at.Start, Times: b.bounds(at.Start), Change: ir.Const(change), Changes: ir.Point(change), Present: at.Present}
	}
	if b.mistake != nil {
		return b.constraint("reservoir", ir.All{})
	}
	return b.constraint("reservoir", constraint.Reservoir(changes, ir.Interval{Lo: int64(least) - int64(initial), Hi: int64(most) - int64(initial)}))
}
