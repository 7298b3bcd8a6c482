package structure

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Pause returns how long the mode's work stands still for breaks, if it begins at a start.
func (m *Mode) Pause(start int64) int64 {
	if m.Pauses == nil {
		return 0
	}
	return m.Pauses.Finish(start, m.Work) - start - m.Work
}

// LastStart returns the last start that, with its pause added, is at most t.
func (m *Mode) LastStart(t int64) int64 {
	if m.Pauses == nil {
		return t
	}
	return m.Pauses.Begin(t+m.Work, m.Work)
}

// readPauses finds the lengths that calendars stretch.
func (r *scheduleReader) readPauses() {
	for _, g := range r.m.Globals {
		if c, isCalendar := g.Body.(*calendar); isCalendar && c.Pauses() && !r.m.Fixed(c.Task.Length) {
			r.pausing[c.Task.Length] = c
		}
	}
}

// choicesFor returns what must be chosen to know x, apart from the start.
func (r *scheduleReader) choicesFor(x flat.Var) []flat.Var {
	if c := r.pausing[x]; c != nil {
		return []flat.Var{c.Work, c.Choice, c.Task.Present}
	}
	return []flat.Var{x}
}

// inForce returns the breaks that a calendar's task must heed in a mode, or nil, and its work.
func (r *scheduleReader) inForce(a int, mode *Mode, c *calendar) (breaks *constraint.Breaks, work int64, known bool) {
	work, knowsWork := r.constantOf(a, mode, c.Work)
	choice, knowsChoice := r.constantOf(a, mode, c.Choice)
	present, knowsPresence := r.constantOf(a, mode, c.Task.Present)
	known = knowsWork && knowsChoice && knowsPresence && choice >= 0 && choice < int64(len(c.Breaks))
	if known && work > 0 && (present != 0 || !c.Task.Optional) {
		breaks = c.Breaks[choice]
	}
	return breaks, work, known
}

// addPausingLengths gives an activity those of its lengths that calendars stretch. A mode follows one calendar.
func (r *scheduleReader) addPausingLengths(a int, lengths []flat.Var) {
	activity := &r.Activities[a]
	for _, x := range lengths {
		c := r.pausing[x]
		if c == nil || r.owner[x] != nobody || !r.decides(a, c.Work) || r.owner[c.Task.Start] != int32(a) && r.owner[c.Task.Start] != nobody {
			continue
		}
		r.own(a, x)
		for k := range activity.Modes {
			mode := &activity.Modes[k]
			breaks, work, _ := r.inForce(a, mode, c)
			v := value{offset: work}
			if breaks != nil && mode.Pauses == nil {
				mode.Pauses, mode.Work, v.pauses = breaks, work, true
			}
			mode.values = append(mode.values, v)
		}
	}
}

// calendar returns the starts that a calendar allows.
func (in *inMode) calendar(c *calendar) ir.Domain {
	breaks, work, known := in.inForce(in.a, in.mode, c)
	length := in.line(c.Task.Length)
	if breaks == nil {
		in.unknown = in.unknown || !known || length != line{offset: work}
		return always(true)
	}
	start, unbroken := in.line(c.Task.Start), work
	if length.pauses != 0 {
		unbroken = 1
		in.unknown = in.unknown || breaks != in.mode.Pauses || start != line{slope: 1}
	}
	in.unknown = in.unknown || length.offset != work || length.slope != 0
	in.loose = in.loose || c.Pauses() && length.pauses == 0
	key := workAmong{breaks, unbroken}
	if in.fitting[key] == nil {
		barred := make([]ir.Interval, len(breaks.Times))
		for k, pause := range breaks.Times {
			barred[k] = ir.Interval{Lo: pause.Lo - unbroken + 1, Hi: pause.Hi}
		}
		in.fitting[key] = ir.Union(barred...).Complement()
	}
	return in.where(start, in.fitting[key])
}

// workAmong is some work that no break may interrupt.
type workAmong struct {
	breaks *constraint.Breaks
	work   int64
}
