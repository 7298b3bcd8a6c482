package schedule

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Cumulative keeps the heights of the tasks that run at any one time within
// capacity. No length or height may be negative.
func Cumulative(net *engine.Network, tasks []flat.Task, capacity engine.Var) {
	c := &cumulative{capacity: capacity}
	for _, t := range tasks {
		if net.Domain(t.Length).Max() > 0 && net.Domain(t.Height).Max() > 0 {
			c.tasks = append(c.tasks, t)
		}
	}
	net.Add(c)
	if len(c.tasks) > 1 {
		net.Add(&cumulativeEnergy{c, net.Propagators() - 1})
	}
	c.addOptionalMachine(net)
}

// addOptionalMachine adds that the tasks which, if they use the resource at all,
// need more than half of it run one at a time. That is how a task with a choice of
// machines is modelled. Where none is optional, the caller has a plain Disjunctive.
func (c *cumulative) addOptionalMachine(net *engine.Network) {
	var large []flat.Task
	optional := false
	for _, t := range c.tasks {
		heights := net.Domain(t.Height)
		if least := max(heights[heights.Locate(1)].Lo, 1); 2*least > net.Domain(c.capacity).Max() {
			large, optional = append(large, t), optional || heights.Min() == 0
		}
	}
	if optional && len(large) > 2 {
		machine := &disjunctive{optional: true, implied: true}
		machine.add(net, large)
	}
}

type cumulative struct {
	tasks    []flat.Task
	capacity engine.Var
}

const cumulativeCapacityTag = -1

func (c *cumulative) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Cost(10)
	for i, t := range c.tasks {
		s.Notify(engine.BoundsMoved, t.Start, i)
		s.Notify(engine.MinRaised, t.Length, i)
		s.Notify(engine.MinRaised, t.Height, i)
	}
	s.Notify(engine.MaxLowered, c.capacity, cumulativeCapacityTag)
}

func (c *cumulative) Instance(e *engine.Store) engine.Propagator {
	n := len(c.tasks)
	p := &timetable{cumulative: c, profile: newProfile(e, n), moved: propagator.FullWorklist(n), open: make([]int32, n)}
	p.settled, p.notes = e.NewCells(1), propagator.NewWitnessLog[timetableNote](e)
	for i := range p.open {
		p.open[i] = int32(i)
	}
	return p
}

// timetable filters against the profile of compulsory parts. A run updates the
// parts of the tasks that moved, and looks again only at those tasks and at the
// ones that reach into where the profile rose.
type timetable struct {
	*cumulative
	profile
	moved   propagator.Worklist
	shrunk  bool        // the capacity has dropped since the last run
	open    []int32     // tasks; the first few have nothing left to filter
	settled engine.Cell // how many those are
	notes   propagator.WitnessLog[timetableNote]
	cover   []timetableCover
}

func (p *timetable) Notify(e *engine.Store, tag int32) bool {
	if tag == cumulativeCapacityTag {
		p.shrunk = true
	} else {
		p.moved.Add(tag)
	}
	e.Schedule()
	return true
}

func (p *timetable) Propagate(e *engine.Store) bool {
	p.rewind(e)
	if !e.SetMin(p.capacity, 0, engine.Given()) {
		return false
	}
	// risen covers where the profile rose, and is as high as it is there.
	risen := profilePart{from: math.MaxInt64, to: math.MinInt64}
	e.Charge(6 * len(p.moved.Items))
	for _, i := range p.moved.Items {
		if e.Stopped() {
			return true
		}
		if !p.grow(e, i, &risen) {
			return false
		}
	}
	if p.shrunk {
		p.shrunk, risen = false, profilePart{math.MinInt64, math.MaxInt64, e.Max(p.capacity)}
	}
	if risen.from < risen.to {
		p.listAffected(e, risen)
	}
	for len(p.moved.Items) > 0 && !e.Stopped() {
		if !p.filter(e, p.moved.Pop()) {
			return false
		}
	}
	return true
}

// grow brings the compulsory part of a task up to date.
func (p *timetable) grow(e *engine.Store, i int32, risen *profilePart) bool {
	t, old := &p.tasks[i], p.parts[i]
	part := profilePart{e.Max(t.Start), e.Min(t.Start) + e.Min(t.Length), e.Min(t.Height)}
	if part.from >= part.to || part.height == 0 || part == old {
		return true
	}
	p.set(e, i, part)
	from, to := part.from, part.to
	if part.height == old.height && from == old.from {
		from = old.to
	} else if part.height == old.height && to == old.to {
		to = old.from
	}
	k := p.peak(e, from, to)
	load := p.steps[k].load
	*risen = profilePart{min(risen.from, from), max(risen.to, to), max(risen.height, load)}
	return load <= e.Min(p.capacity) ||
		e.SetMin(p.capacity, load, p.because(e, timetableRaisedCapacity, -1, p.middle(k, from, to)))
}

// listAffected lists the tasks that may have lost support, and sets aside those
// that can no longer be filtered.
func (p *timetable) listAffected(e *engine.Store, risen profilePart) {
	before, room := int(e.Get(p.settled)), e.Max(p.capacity)-risen.height
	settled := before
	for at := before; at < len(p.open); at++ {
		i := p.open[at]
		t := &p.tasks[i]
		first, last, length, height := e.Min(t.Start), e.Max(t.Start), e.Max(t.Length), e.Max(t.Height)
		switch {
		case length == 0 || height == 0 || first == last && p.parts[i] == profilePart{first, first + length, height}:
			p.open[at], p.open[settled] = p.open[settled], i
			settled++
		case height <= room:
		case first < risen.to && first+length > risen.from, last < risen.to && last+length > risen.from:
			p.moved.Add(i)
		}
	}
	if settled != before {
		e.Put(p.settled, int64(settled))
	}
	e.Charge(3 * (len(p.open) - before))
}

func (p *timetable) filter(e *engine.Store, i int32) bool {
	t := &p.tasks[i]
	length, height, capacity := e.Min(t.Length), e.Min(t.Height), e.Max(p.capacity)
	e.Charge(10)
	switch {
	case length == 0 && height > capacity:
		return e.Max(t.Length) == 0 ||
			e.SetMax(t.Length, 0, e.Citing(engine.GE(t.Height, capacity+1), engine.LE(p.capacity, capacity)))
	case length > 0 && height > e.Min(p.capacity):
		height := min(height, capacity+1)
		if !e.SetMin(p.capacity, height, e.Citing(engine.GE(t.Length, 1), engine.GE(t.Height, height))) {
			return false
		}
	}
	if length > 0 && !e.Fixed(t.Height) && !p.lowerHeight(e, i) {
		return false
	}
	if height == 0 {
		return true
	}
	room := capacity - height
	if length > 0 && !e.Fixed(t.Start) && (!p.pushLater(e, i, length, room) || !p.pushEarlier(e, i, length, room)) {
		return false
	}
	return e.Fixed(t.Length) || p.shorten(e, i, room)
}

// pushLater moves the earliest start past the steps where others use more than room.
func (p *timetable) pushLater(e *engine.Store, i int32, length, room int64) bool {
	x, own := p.tasks[i].Start, &p.parts[i]
	start := e.Min(x)
	for k := p.at(start); p.steps[k].time < start+length; k++ {
		e.Charge(2)
		if p.others(k, own) <= room {
			continue
		}
		for end := p.steps[k+1].time; start < end; start = e.Min(x) {
			next := end
			if e.Explaining() && (end-start)/cumulativeHops <= length {
				next = min(end, start+length)
			}
			if !e.SetMin(x, next, p.because(e, timetablePushedLater, i, p.steps[k].time)) {
				return false
			}
		}
	}
	return true
}

// pushEarlier is pushLater for the latest start.
func (p *timetable) pushEarlier(e *engine.Store, i int32, length, room int64) bool {
	x, own := p.tasks[i].Start, &p.parts[i]
	start := e.Max(x)
	for k := p.at(start + length - 1); p.steps[k+1].time > start && k > 0; k-- {
		e.Charge(2)
		if p.others(k, own) <= room {
			continue
		}
		for clear := p.steps[k].time - length; start > clear; start = e.Max(x) {
			next := clear
			if e.Explaining() && (start-clear)/cumulativeHops <= length {
				next = max(clear, start-length)
			}
			if !e.SetMax(x, next, p.because(e, timetablePushedEarlier, i, p.steps[k+1].time-1)) {
				return false
			}
		}
	}
	return true
}

// shorten ends a task by the first time, from its latest start on, at which
// others use more than room.
func (p *timetable) shorten(e *engine.Store, i int32, room int64) bool {
	t := &p.tasks[i]
	first, last := e.Min(t.Start), e.Max(t.Start)
	end := first + e.Max(t.Length)
	for k := p.at(last); max(p.steps[k].time, last) < end; k++ {
		e.Charge(2)
		if p.others(k, &p.parts[i]) > room {
			time := max(p.steps[k].time, last)
			return e.SetMax(t.Length, time-first, p.because(e, timetableShortened, i, time))
		}
	}
	return true
}

// lowerHeight fits a task of positive length under the capacity, on top of the
// others where it surely runs.
func (p *timetable) lowerHeight(e *engine.Store, i int32) bool {
	t, capacity := &p.tasks[i], e.Max(p.capacity)
	if e.Max(t.Height) > capacity &&
		!e.SetMax(t.Height, capacity, e.Citing(engine.GE(t.Length, 1), engine.LE(p.capacity, capacity))) {
		return false
	}
	from, to := e.Max(t.Start), e.Min(t.Start)+e.Min(t.Length)
	if from >= to {
		return true
	}
	k := p.peak(e, from, to)
	room := capacity - p.others(k, &p.parts[i])
	return room >= e.Max(t.Height) ||
		e.SetMax(t.Height, room, p.because(e, timetableLowered, i, p.middle(k, from, to)))
}
