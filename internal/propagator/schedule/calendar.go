package schedule

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Calendar enforces c on bounds. It moves the start to where the breaks that the task meets
// make up the difference of its length and its work, and drops a calendar that has no such
// place. A run takes O(log breaks) for each calendar, and for each break that it passes.
func Calendar(net *engine.Network, c *constraint.Calendar[engine.Var]) {
	propagator.ConfineToPositions(net, []engine.Var{c.Choice}, 0, len(c.Breaks))
	p := &calendar{Calendar: c, present: presence(c.Task)}
	if c.Pauses() {
		work, starts := net.Domain(c.Work).Max(), net.Domain(c.Task.Start).Hull()
		for k := range net.Domain(c.Choice).Intersect(ir.Range(0, int64(len(c.Breaks))-1)).Values() {
			net.Poll()
			p.longest = max(p.longest, longestPause(c.Breaks[k], starts, max(work, 1)))
		}
	}
	net.Add(p)
}

func presence(t flat.Task) engine.Lit {
	if !t.Optional {
		return engine.True()
	}
	return engine.GE(t.Present, 1)
}

// longestPause bounds the time in breaks for any of the starts. It peaks just before a break.
func longestPause(b *constraint.Breaks, starts ir.Interval, work int64) int64 {
	longest := pauseAt(b, starts.Hi, work)
	for _, next := range b.Times[b.Times.Locate(starts.Lo):] {
		if next.Lo > starts.Hi {
			break
		}
		longest = max(longest, pauseAt(b, next.Lo-1, work))
	}
	return longest
}

func pauseAt(b *constraint.Breaks, start, work int64) int64 {
	return b.Finish(start, work) - start - work
}

type calendar struct {
	*constraint.Calendar[engine.Var]
	present engine.Lit
	longest int64 // pause
}

func (p *calendar) Subscribe(s *engine.Subscriber) {
	s.Wake(engine.BoundsMoved, p.Task.Start, p.Task.Length, p.Work)
	s.Wake(engine.AnyChange, p.Choice)
	if p.Task.Optional {
		s.Wake(engine.Assigned, p.Task.Present)
	}
}

func (p *calendar) Propagate(e *engine.Store) bool {
	if p.Pauses() && !p.boundPause(e) {
		return false
	}
	if e.IsFalse(p.present) || e.Min(p.Work) <= 0 {
		return true
	}
	return p.moveStart(e) && (!p.Pauses() || !e.IsTrue(p.present) || !e.Fixed(p.Choice) || p.measure(e))
}

// boundPause applies what holds wherever the task starts.
func (p *calendar) boundPause(e *engine.Store) bool {
	length, least := p.Task.Length, e.Min(p.Work)
	if least > e.Min(length) && !e.SetMin(length, least, e.Citing(engine.GE(p.Work, least))) {
		return false
	}
	most := e.Max(length)
	if most < e.Max(p.Work) && !e.SetMax(p.Work, most, e.Citing(engine.LE(length, most))) {
		return false
	}
	switch {
	case e.IsFalse(p.present):
		return p.limitPause(e, 0, p.present.Not())
	case e.Max(p.Work) <= 0:
		return p.limitPause(e, 0, engine.LE(p.Work, 0))
	}
	return p.limitPause(e, p.longest)
}

// limitPause keeps the length within some time of the work, because of the literals.
func (p *calendar) limitPause(e *engine.Store, pause int64, why ...engine.Lit) bool {
	reason := func(bound engine.Lit) engine.Reason {
		e.Cite(bound)
		return e.Citing(why...)
	}
	length, most := p.Task.Length, e.Max(p.Work)
	if most+pause < e.Max(length) && !e.SetMax(length, most+pause, reason(engine.LE(p.Work, most))) {
		return false
	}
	least := e.Min(length)
	return least-pause <= e.Min(p.Work) || e.SetMin(p.Work, least-pause, reason(engine.GE(length, least)))
}

// placement is the bounds of a task that works, and which of them have ruled out a start.
type placement struct {
	starts, work, length ir.Interval
	pause                ir.Interval
	tooLong, tooShort    bool
}

func (p *calendar) moveStart(e *engine.Store) bool {
	at := placement{starts: hull(e, p.Task.Start), work: hull(e, p.Work), length: hull(e, p.Task.Length)}
	if p.Pauses() {
		at.pause = ir.Interval{Lo: at.length.Lo - at.work.Hi, Hi: at.length.Hi - at.work.Lo}
	}
	start, reach := p.Task.Start, ir.Interval{Lo: at.starts.Hi + 1, Hi: at.starts.Lo - 1}
	for k := max(e.Min(p.Choice), 0); k <= min(e.Max(p.Choice), int64(len(p.Breaks)-1)); k = e.Next(p.Choice, k) {
		first := at.first(e, p.Breaks[k])
		if first <= at.starts.Hi {
			reach = ir.Interval{Lo: min(reach.Lo, first), Hi: max(reach.Hi, at.last(e, p.Breaks[k]))}
			continue
		}
		if !e.IsTrue(p.present) && !e.Fixed(p.Choice) {
			continue
		}
		p.cite(e, &at)
		e.Cite(engine.GE(start, at.starts.Lo))
		e.Cite(engine.LE(start, at.starts.Hi))
		if !e.IsTrue(p.present) {
			return e.Set(p.present.Not(), e.Citing(engine.EQ(p.Choice, k)))
		}
		if !e.Remove(p.Choice, k, e.Citing(p.present)) {
			return false
		}
	}
	if !e.IsTrue(p.present) {
		return true
	}
	reason := func(bound engine.Lit) engine.Reason {
		p.cite(e, &at)
		p.citeChoice(e)
		return e.Citing(p.present, bound)
	}
	if reach.Lo > at.starts.Lo && !e.SetMin(start, reach.Lo, reason(engine.GE(start, at.starts.Lo))) {
		return false
	}
	return reach.Hi >= at.starts.Hi || e.SetMax(start, reach.Hi, reason(engine.LE(start, at.starts.Hi)))
}

func hull(e *engine.Store, x engine.Var) ir.Interval { return ir.Interval{Lo: e.Min(x), Hi: e.Max(x)} }

// first returns the first start that may suit the breaks, or a time past all starts.
func (at *placement) first(e *engine.Store, b *constraint.Breaks) int64 {
	start := b.Resume(at.starts.Lo)
	for start <= at.starts.Hi {
		e.Charge(12)
		next := b.Times.Locate(start)
		switch {
		case pauseAt(b, start, at.work.Lo) > max(at.pause.Hi, 0): // a later start before that break pauses no less
			start, at.tooLong = b.Times[next].Lo, true
		case at.pause.Lo > 0 && pauseAt(b, start, at.work.Hi) < at.pause.Lo: // it must reach a further break
			at.tooShort = true
			further := b.Times.Locate(b.Finish(start, at.work.Hi))
			if further == len(b.Times) {
				return at.starts.Hi + 1
			}
			start = b.Begin(b.Times[further].Lo, at.work.Hi) + 1
		default:
			return start
		}
		start = b.Resume(start)
	}
	return start
}

// last is first, from the other end.
func (at *placement) last(e *engine.Store, b *constraint.Breaks) int64 {
	start := b.FitBack(at.starts.Hi, 1)
	for start >= at.starts.Lo {
		e.Charge(12)
		switch {
		case pauseAt(b, start, at.work.Lo) > max(at.pause.Hi, 0): // it must end before the last break that it meets
			met := b.Times.Locate(b.Finish(start, at.work.Lo)) - 1
			start, at.tooLong = b.Begin(b.Times[met].Lo, at.work.Lo), true
		case at.pause.Lo > 0 && pauseAt(b, start, at.work.Hi) < at.pause.Lo: // it must start before an earlier break
			at.tooShort = true
			earlier := b.Times.Locate(start) - 1
			if earlier < 0 {
				return at.starts.Lo - 1
			}
			start = b.FitBack(b.Times[earlier].Hi, 1)
		default:
			return start
		}
	}
	return start
}

// cite gives the bounds of the work and the length that have ruled out a start.
func (p *calendar) cite(e *engine.Store, at *placement) {
	if at.tooLong {
		e.Cite(engine.GE(p.Work, at.work.Lo))
	} else {
		e.Cite(engine.GE(p.Work, 1))
	}
	if at.tooLong && p.Pauses() {
		e.Cite(engine.LE(p.Task.Length, at.length.Hi))
	}
	if at.tooShort {
		e.Cite(engine.LE(p.Work, at.work.Hi))
		e.Cite(engine.GE(p.Task.Length, at.length.Lo))
	}
}

func (p *calendar) citeChoice(e *engine.Store) {
	choices := hull(e, p.Choice)
	e.Cite(engine.GE(p.Choice, choices.Lo))
	e.Cite(engine.LE(p.Choice, choices.Hi))
	for k := max(choices.Lo, 0); k < min(choices.Hi, int64(len(p.Breaks))) && e.Explaining(); k++ {
		if !e.Has(p.Choice, k) {
			e.Cite(engine.NE(p.Choice, k))
		}
	}
}

// measure bounds the pause of a present task by the breaks that it must meet, and by those that it may.
func (p *calendar) measure(e *engine.Store) bool {
	start, choice := p.Task.Start, engine.EQ(p.Choice, e.Min(p.Choice))
	b, starts, work := p.Breaks[choice.Value], hull(e, start), hull(e, p.Work)
	from, until := engine.GE(start, starts.Lo), engine.LE(start, starts.Hi)
	least := work.Lo + timeInBreaks(b, starts.Hi, b.Finish(starts.Lo, work.Lo), ir.Limit)
	if least > e.Min(p.Task.Length) && !e.SetMin(p.Task.Length, least, e.Citing(p.present, choice, from, until, engine.GE(p.Work, work.Lo))) {
		return false
	}
	most := timeInBreaks(b, starts.Lo, b.Finish(starts.Hi, work.Hi), p.longest)
	return p.limitPause(e, most, choice, from, until, engine.LE(p.Work, work.Hi))
}

// timeInBreaks returns how much of [from, to) is in breaks, or enough if that is less.
func timeInBreaks(b *constraint.Breaks, from, to, enough int64) (time int64) {
	for k := b.Times.Locate(from); k < len(b.Times) && b.Times[k].Lo < to && time < enough; k++ {
		time += max(min(b.Times[k].Hi+1, to)-max(b.Times[k].Lo, from), 0)
	}
	return min(time, enough)
}

// StateInequalities implements engine.Arithmetic.
func (p *calendar) StateInequalities(_ *engine.Store, q *engine.Inequalities) {
	if p.Pauses() {
		propagator.StateAtMostZero(q, engine.True(), propagator.View{Var: p.Work}, propagator.View{Var: p.Task.Length}.Neg())
	}
}
