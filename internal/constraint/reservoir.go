package constraint

import "github.com/regatta-solver/regatta/internal/ir"

// Event changes the level of a [Reservoir] at some time, where Present is nil or holds.
type Event struct {
	Time, Change, Present *ir.Expr
	Times, Changes        ir.Interval // the bounds of those
}

// Reservoir returns resources that keep a level within bounds at every time. It starts
// at 0, which must lie within them. Events at the same time count together.
func Reservoir(events []Event, within ir.Interval) ir.All {
	if len(events) == 0 {
		return ir.All{}
	}
	period := ir.Nothing()
	falls := make([]Event, len(events))
	for i, e := range events {
		period = period.Join(e.Times)
		falls[i] = e
		falls[i].Change, falls[i].Changes = ir.Apply(ir.OpNeg, e.Change), e.Changes.Negated()
	}
	return ir.All{rise(events, within.Hi, period), rise(falls, -within.Lo, period)}
}

// rise keeps the sum of the changes, up to any time, within room. An event holds what it
// may take away until its time, and from then on that and its change.
func rise(events []Event, room int64, period ir.Interval) ir.Body {
	length := ir.Const(period.Hi - period.Lo + 2) // covers the period from any time in it, or just after
	c := &Cumulative[*ir.Expr]{}
	for _, e := range events {
		held := min(max(-e.Changes.Lo, 0), ir.Infinity)
		before := Task[*ir.Expr]{Start: e.Time, Length: length, Height: ir.Const(held)}
		after := Task[*ir.Expr]{Start: e.Time, Length: length, Height: sum(e.Change, before.Height)}
		if e.Changes.Fixed() {
			after.Height = ir.Const(e.Changes.Lo)
		}
		if e.Present != nil { // an absent one holds its amount throughout
			before.Start, after = ir.Apply(ir.OpIf, e.Present, e.Time, ir.Const(period.Hi+1)), after.When(e.Present)
		}
		if held > 0 {
			before.Start = ir.Apply(ir.OpSub, before.Start, length)
			c.Tasks = append(c.Tasks, before)
			room = min(room, ir.Infinity) + held // past the limit, the model is refused
		}
		if held == 0 || !e.Changes.Fixed() {
			c.Tasks = append(c.Tasks, after)
		}
	}
	c.Capacity = ir.Const(room)
	return c
}
