package engine

import "slices"

// change is a queued variable and its bounds when its listeners last heard of it.
type change struct {
	lo, hi int64
	x      Var
}

// Pick is a variable taken from the queue, and how many values that removed.
type Pick struct {
	Removed int64
	Var     Var
}

type propQueue struct {
	props []int32
	next  int
}

type queues struct {
	changed    []change
	nextChange int
	waiting    [Last + 1]propQueue
	wokenBy    []Var // by propagator; NoVar unless it waits
	running    int32 // -1 outside propagators
	picked     Var
	removed    int64
	tracing    bool
	counted    []bool // by variable: its removals count in a pick; nil if all do
	picks      []Pick
}

func (e *Engine) initQueues() {
	e.running = -1
	e.wokenBy = slices.Repeat([]Var{NoVar}, len(e.net.constraints))
	// All wait at first. Exact room spares a large network the copies of a growing queue.
	var waiting [Last + 1]int
	for _, t := range e.net.traits {
		waiting[t.priority]++
	}
	for priority, n := range waiting {
		e.waiting[priority].props = make([]int32, 0, n)
	}
}

// TracePicks turns on the record that Picks returns.
func (e *Engine) TracePicks(on bool) { e.tracing = on }

// CountRemovalsOf has picks count only what they remove from the marked variables.
func (e *Engine) CountRemovalsOf(marked []bool) { e.counted = marked }

// Picks returns, for the last Propagate, the picks that removed values or
// failed. What a waiting propagator removes counts for the variable that woke it.
func (e *Engine) Picks() []Pick { return e.picks }

// Schedule, called from Notify, has the propagator's Propagate run later.
func (e *Store) Schedule() { e.schedule(e.running, e.picked) }

func (e *Store) schedule(prop int32, by Var) {
	if e.wokenBy[prop] == NoVar {
		e.wokenBy[prop] = by
		q := &e.waiting[e.net.traits[prop].priority]
		q.props = append(q.props, prop)
	}
}

// Propagate runs clauses and propagators to their fixpoint. It reports false on
// a conflict, after which the caller must backtrack, or when Interrupted.
func (e *Engine) Propagate() bool {
	e.picks, e.creep.picks = e.picks[:0], 0
	e.loops.start = e.Now()
	ok := !e.failure.rooted
	for ok {
		if e.work >= e.guard.nextAudit {
			e.audit()
		}
		if e.stop.Load() || e.guard.starved || len(e.events) > maxEvents && len(e.events) > maxEvents+maxEventsPerVar*len(e.doms) {
			e.failure.interrupted = true
			break
		}
		before := e.removed
		switch {
		case e.nextAtom < len(e.assigned):
			ok = e.propagateAtoms()
		case e.nextChange < len(e.changed):
			ok = e.pick()
			if e.creep.picks++; e.creep.picks > e.net.creepAfter && ok {
				ok = e.watchCreep(e.picked)
			}
		default:
			prop := e.nextWaiting()
			if prop < 0 {
				e.running = -1
				return true
			}
			e.running, e.picked, e.wokenBy[prop] = prop, e.wokenBy[prop], NoVar
			e.work += 4 + int64(e.net.traits[prop].cost)
			ok = e.props[prop].Propagate(&e.Store)
		}
		if e.tracing && (e.removed != before || !ok) {
			e.trace(e.removed-before, ok)
		}
	}
	if e.logging && !e.failure.interrupted {
		e.restateFailure()
	}
	e.running = -1
	return false
}

func (e *Engine) trace(removed int64, ok bool) {
	if !ok {
		removed++ // the value that could not be removed
	}
	if last := len(e.picks) - 1; last >= 0 && e.picks[last].Var == e.picked {
		e.picks[last].Removed += removed
	} else if last < mostTracedPicks {
		e.picks = append(e.picks, Pick{removed, e.picked})
	}
}

func (e *Engine) nextWaiting() int32 {
	for i := range e.waiting {
		if q := &e.waiting[i]; q.next < len(q.props) {
			prop := q.props[q.next]
			q.next++
			q.props, q.next = compacted(q.props, q.next)
			return prop
		}
	}
	return -1
}

// compacted drops the served part of a queue when that is all of it, or most.
func compacted[T int32 | change](queue []T, next int) ([]T, int) {
	if next == len(queue) {
		return queue[:0], 0
	}
	if next > compactAfter && next > len(queue)/2 {
		return queue[:copy(queue, queue[next:])], 0
	}
	return queue, next
}

// pick tells the listeners of the next changed variable.
func (e *Engine) pick() bool {
	if d := &e.doms[e.changed[e.nextChange].x]; d.audience&pickedSmallestFirst != 0 && d.size > 1 {
		e.promoteSmallest()
	}
	c := e.changed[e.nextChange]
	e.changed, e.nextChange = compacted(e.changed, e.nextChange+1)
	d, l, x := &e.doms[c.x], &e.net.listeners, int32(c.x)
	events, by, heard := d.events, d.by, d.audience
	d.events = 0
	e.picked = c.x
	e.work += 4
	rose, fell := events&MinRaised != 0, events&MaxLowered != 0
	if heard&heardByMinTerms != 0 && rose {
		e.lowerSlacks(l.terms[OpGE].of(x), d.lo-c.lo)
	}
	if heard&heardByMaxTerms != 0 && fell {
		e.lowerSlacks(l.terms[OpLE].of(x), c.hi-d.hi)
	}
	if e.logging && d.span != 2 && !e.clearOfLoops(c.x, rose, fell) {
		return false
	}
	return (d.size > int64(d.arcsUpTo) || e.reviseArcs(l.arcs.of(x), d, by)) &&
		(heard&heardByMinEdges == 0 || !rose || e.followRise(Signed{c.x, false}, d.lo)) &&
		(heard&heardByMaxEdges == 0 || !fell || e.followRise(Signed{c.x, true}, -d.hi)) &&
		(heard&heardOnAssign == 0 || events&Assigned == 0 || e.deliver(l.onAssign.of(x), events, by)) &&
		(heard&heardOnChange == 0 || e.deliver(l.onChange.of(x), events, by))
}

// followRise serves the edges and the forks from a bound that has risen to least.
func (e *Engine) followRise(s Signed, least int64) bool {
	l, side, x := &e.net.listeners, s.op(), int32(s.Var)
	if !e.followEdges(l.edges[side].ofAny(x), least) {
		return false
	}
	forks := l.forks[side].ofAny(x)
	return len(forks) == 0 || e.followForks(forks, least)
}

func (e *Engine) lowerSlacks(terms []term, step int64) {
	e.work += int64(len(terms))
	for i := range terms {
		t := &terms[i]
		slack := e.Get(t.slack) - t.coef*step
		e.Put(t.slack, slack)
		if slack < e.Get(t.slack+1) {
			e.schedule(t.prop, e.picked)
		}
	}
}

func (e *Engine) deliver(subs []subscription, events Events, by int32) bool {
	e.work += 2 * int64(len(subs))
	for _, s := range subs {
		if s.events&events == 0 || s.prop == by && s.skipOwn || s.how != notify && s.tag != 0 && e.dormant(s.tag) {
			continue
		}
		switch s.how {
		case enqueue:
			e.schedule(s.prop, e.picked)
		case runNow:
			if e.running = s.prop; !e.props[s.prop].Propagate(&e.Store) {
				return false
			}
		default:
			if e.running = s.prop; !e.notes[s.prop].Notify(&e.Store, s.tag) {
				return false
			}
		}
	}
	return true
}

// dormant reports whether the condition of a subscription is false.
func (e *Engine) dormant(condition int32) bool {
	d := &e.doms[condition>>1]
	return d.lo+d.hi == 2*(d.base+int64(condition&1))
}

func (e *Engine) clearQueues() {
	for _, c := range e.changed[e.nextChange:] {
		e.doms[c.x].events = 0
	}
	e.changed, e.nextChange = e.changed[:0], 0
	for i := range e.waiting {
		q := &e.waiting[i]
		for _, prop := range q.props[q.next:] {
			e.wokenBy[prop] = NoVar
		}
		q.props, q.next = q.props[:0], 0
	}
}
