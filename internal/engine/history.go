package engine

const noEvent int32 = -1

// Event is one recorded change: it made Lit true.
type Event struct {
	value, old int64 // old is the bound before, for a bound
	why        Reason
	x          Var
	prev       int32 // the event before it on the same bound
	far        int32 // the one 2^rank - 1 before it, so that a long chain is searched in logarithmic time
	Level      int32
	rank       uint8
	op, asked  Op // asked is the operator of the literal that the reason explains
}

// Lit returns the literal that the event made true.
func (v *Event) Lit() Lit { return Lit{Value: v.value, Var: v.x, Op: v.op} }

// IsDecision reports whether the event has no explanation because it was chosen.
func (v *Event) IsDecision() bool { return v.why.cause == byDecision }

// record is where to find one variable's events.
type record struct {
	root  [2]int64 // by OpGE and OpLE: the bound before its first event
	last  [2]int32
	fixed int32
	holes int32 // where its part of history.holeEvents starts, or 0
}

type history struct {
	recording, logging bool
	ground             int
	events             []Event
	records            []record
	holeEvents         []int32
	cited              []Lit
	citedFrom          int
}

// Record has the engine keep events for the levels above ground. What holds at
// ground counts as given, so an explanation is only as valid as that is. The
// engine must not be above ground, nor above the ground it had before.
func (e *Engine) Record(ground int) {
	if e.records == nil {
		e.records = make([]record, len(e.doms))
		for x := range e.records {
			e.Poll()
			e.records[x] = record{last: [2]int32{noEvent, noEvent}, fixed: noEvent}
		}
		e.holeEvents = []int32{noEvent}
		e.past.e = e
	}
	e.recording, e.ground = true, ground
}

// Recording reports whether Record has been called.
func (e *Engine) Recording() bool { return e.recording }

// Now returns the position that the next event will have.
func (e *Store) Now() int32 { return int32(len(e.events)) }

// Events returns the recorded changes, oldest first.
func (e *Engine) Events() []Event { return e.events }

func (e *Store) log(x Var, op, asked Op, old, value int64, why Reason) int32 {
	at := int32(len(e.events))
	prev, far, rank := noEvent, noEvent, uint8(0)
	switch r := &e.records[x]; op {
	case OpGE, OpLE:
		prev, r.last[op&1] = r.last[op&1], at
		if prev == noEvent {
			r.root[op&1] = old
		} else if e.doms[x].span > shortChain {
			far, rank = e.jumpAfter(prev)
		}
	case OpEQ:
		r.fixed = at
	}
	event := e.newEvent(x, op, asked, old, value, why)
	event.prev, event.far, event.rank = prev, far, rank
	return at
}

// jumpAfter returns Event.far and Event.rank for the event that follows prev on its bound.
func (e *Store) jumpAfter(prev int32) (far int32, rank uint8) {
	before := &e.events[prev]
	if before.rank > 0 && e.events[before.far].rank == before.rank {
		return e.events[before.far].far, before.rank + 1
	}
	return prev, 1
}

// newEvent appends an event that is the first of its chain. It is written in place,
// because copying a struct that was just filled in by bytes stalls the processor.
func (e *Store) newEvent(x Var, op, asked Op, old, value int64, why Reason) *Event {
	e.events = append(e.events, Event{})
	v := &e.events[len(e.events)-1]
	v.value, v.old, v.why, v.x, v.op, v.asked = value, old, why, x, op, asked
	v.prev, v.far, v.Level = noEvent, noEvent, int32(len(e.levels))
	return v
}

// logBound records that a bound went from old to v, and on past holes to reached.
func (e *Store) logBound(x Var, op, asked Op, old, v, reached int64, why Reason) {
	e.log(x, op, asked, old, v, why)
	if reached != v {
		e.log(x, op, op, v, reached, Reason{cause: bySkipping})
	}
	if d := &e.doms[x]; d.size == 1 && d.span > 2 {
		e.log(x, OpEQ, OpEQ, 0, reached, Reason{cause: byBounds})
	}
}

func (e *Store) logFix(x Var, v, oldLo, oldHi int64, why Reason) {
	e.log(x, OpEQ, OpEQ, 0, v, why)
	if v > oldLo {
		e.log(x, OpGE, OpGE, oldLo, v, Reason{cause: byFixing})
	}
	if v < oldHi {
		e.log(x, OpLE, OpLE, oldHi, v, Reason{cause: byFixing})
	}
}

func (e *Store) logHole(x Var, d *domain, v int64, why Reason) int32 {
	at := e.log(x, OpNE, OpNE, 0, v, why)
	if d.word != wide {
		r := &e.records[x]
		if r.holes == 0 {
			r.holes = int32(len(e.holeEvents))
			for range d.span {
				e.holeEvents = append(e.holeEvents, noEvent)
			}
		}
		e.holeEvents[int64(r.holes)+v-d.base] = at
	}
	return at
}

func (e *Engine) forget(to level) {
	for i := len(e.events) - 1; i >= int(to.events); i-- {
		v := &e.events[i]
		switch r := &e.records[v.x]; v.op {
		case OpGE, OpLE:
			r.last[v.op&1] = v.prev
		case OpEQ:
			r.fixed = noEvent
		default:
			if r.holes != 0 {
				e.holeEvents[int64(r.holes)+v.value-e.doms[v.x].base] = noEvent
			}
		}
	}
	e.events = e.events[:to.events]
	e.cited, e.citedFrom = e.cited[:to.cited], int(to.cited)
}

// Position returns the index of the event that made the true literal l true, or
// -1 if it held at ground.
func (e *Store) Position(l Lit) int32 {
	r, d := &e.records[l.Var], &e.doms[l.Var]
	switch l.Op {
	case OpGE:
		return e.minPosition(r, l.Value)
	case OpLE:
		return e.maxPosition(r, l.Value)
	case OpEQ:
		if d.span > 2 {
			return r.fixed
		}
		return max(r.last[OpGE], r.last[OpLE])
	}
	if at, isHole := e.holePosition(l.Var, l.Value); isHole {
		return at
	}
	if l.Value < d.lo {
		return e.minPosition(r, l.Value+1)
	}
	return e.maxPosition(r, l.Value-1)
}

// TrueSince returns the level at which the true literal l became so or, if no event says,
// the highest at which it may have.
func (e *Store) TrueSince(l Lit) int {
	if at := e.Position(l); at != noEvent {
		return int(e.events[at].Level)
	}
	return min(e.ground, len(e.levels))
}

func (e *Store) minPosition(r *record, v int64) int32 {
	at := r.last[OpGE]
	if at == noEvent || r.root[OpGE] >= v {
		return noEvent
	}
	for e.events[at].old >= v {
		if event := &e.events[at]; event.rank > 1 && e.events[event.far].value >= v {
			at = event.far
		} else {
			at = event.prev
		}
	}
	return at
}

func (e *Store) maxPosition(r *record, v int64) int32 {
	at := r.last[OpLE]
	if at == noEvent || r.root[OpLE] <= v {
		return noEvent
	}
	for e.events[at].old <= v {
		if event := &e.events[at]; event.rank > 1 && e.events[event.far].value <= v {
			at = event.far
		} else {
			at = event.prev
		}
	}
	return at
}

// holePosition reports whether v left x other than by a bound, and when.
func (e *Store) holePosition(x Var, v int64) (at int32, isHole bool) {
	d := &e.doms[x]
	switch {
	case d.word == wide:
		if at, removed := e.wideHole(x, v); removed {
			return at, true
		}
		return noEvent, !e.net.domains[x].Contains(v)
	case v < d.base || v >= d.base+int64(d.span):
		return noEvent, true
	case e.bit(d, v):
		return noEvent, false
	case e.records[x].holes == 0:
		return noEvent, true
	}
	return e.holeEvents[int64(e.records[x].holes)+v-d.base], true
}

// RootMin returns the least value that x had at ground.
func (e *Store) RootMin(x Var) int64 {
	if r := &e.records[x]; r.last[OpGE] != noEvent {
		return r.root[OpGE]
	}
	return e.doms[x].lo
}

// RootMax returns the greatest value that x had at ground.
func (e *Store) RootMax(x Var) int64 {
	if r := &e.records[x]; r.last[OpLE] != noEvent {
		return r.root[OpLE]
	}
	return e.doms[x].hi
}
