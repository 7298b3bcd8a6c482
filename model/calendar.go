package model

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Period is the times from From up to, but not including, To.
type Period struct{ From, To int }

// Calendar is the breaks in which a machine or a person does not work. Any number of
// tasks and models may share one. The zero Calendar has no breaks.
type Calendar struct {
	breaks  *constraint.Breaks
	total   int64 // the time in them
	mistake *ir.Error
}

// NewCalendar returns the calendar with the breaks, which may overlap and come in any order.
func NewCalendar(breaks ...Period) Calendar {
	b := builder{name: "NewCalendar"}
	var times []ir.Interval
	for _, p := range breaks {
		b.values([]int{p.From, p.To})
		b.require(p.From <= p.To, "has a break from %d to %d, which ends before it starts", p.From, p.To)
		if p.From < p.To {
			times = append(times, ir.Interval{Lo: int64(p.From), Hi: int64(p.To) - 1})
		}
	}
	if b.mistake != nil {
		return Calendar{mistake: b.mistake}
	}
	merged := ir.Union(times...)
	return Calendar{breaks: &constraint.Breaks{Times: merged}, total: merged.Size()}
}

func (b *builder) breaks(c Calendar) *constraint.Breaks {
	b.adopt(nil, c.mistake)
	if c.breaks == nil {
		return &constraint.Breaks{}
	}
	return c.breaks
}

// Fits keeps each of the tasks clear of every break. A task of length 0 is exempt.
// The tasks may overlap each other.
func (c Calendar) Fits(tasks ...Task) Constraint {
	b, parts := builder{name: "Fits"}, ir.All{}
	breaks, only := []*constraint.Breaks{b.breaks(c)}, ir.Const(0)
	for _, t := range tasks {
		task := b.task(t)
		parts = append(parts, &constraint.Calendar[*ir.Expr]{Task: task, Work: task.Length, Choice: only, Breaks: breaks})
	}
	return b.constraint("calendar", parts)
}

// Pausing returns a task that does the work of t, and pauses over each break. It starts
// outside a break, ends as soon as the work is done, and keeps its resources meanwhile.
// Pausing declares the variable name, which is its length with the pauses. A task that
// is absent or has no work ignores the calendar.
func (m *Model) Pausing(name string, t Task, calendar Calendar) Task {
	return m.pausing(&builder{name: "Pausing"}, m.callersLine(), name, t, Const(0), []Calendar{calendar})
}

// PausingOn is [Model.Pausing] for a flexible task, which follows calendars[k] on machine k.
func (m *Model) PausingOn(name string, t FlexibleTask, calendars []Calendar) FlexibleTask {
	b := builder{name: "PausingOn"}
	for _, mode := range t.modes {
		b.require(mode.Machine < len(calendars), "has %d calendars, and so none for machine %d", len(calendars), mode.Machine)
	}
	t.Task, t.pauses = m.pausing(&b, m.callersLine(), name, t.Task, t.machine, calendars), true
	return t
}

func (m *Model) pausing(b *builder, line int, name string, t Task, choice Expr, calendars []Calendar) Task {
	b.owner = m.handle()
	c := &constraint.Calendar[*ir.Expr]{Task: b.task(t), Choice: b.one(choice)}
	c.Work = c.Task.Length
	work, paused := b.bounds(c.Work), int64(0)
	for _, calendar := range calendars {
		c.Breaks, paused = append(c.Breaks, b.breaks(calendar)), max(paused, calendar.total)
	}
	if !b.require(work.Hi+paused <= ir.Limit, "has work and breaks that together may pass 2^60") {
		m.handle().Reject(b.mistake)
		t.length = b.expr(nil)
		return t
	}
	t.length = m.declare(name, ir.Range(work.Lo, work.Hi+paused))[0]
	c.Task.Length = b.one(t.length)
	m.addAt(line, Named(name, b.constraint("calendar", c)))
	return t
}
