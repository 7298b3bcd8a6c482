package engine

import "math/bits"

// Small returns the values of a variable whose initial domain spans at most 64,
// as bits from Base(x) on.
func (e *Store) Small(x Var) uint64 { return e.small(&e.doms[x]) }

func (e *Store) small(d *domain) uint64 {
	return e.bits[d.word] & (2<<((d.hi-d.base)&63) - 1<<((d.lo-d.base)&63))
}

// KeepSmall is Keep for a variable that Small serves.
func (e *Store) KeepSmall(x Var, mask uint64, why Reason) bool {
	d := &e.doms[x]
	if e.logging || d.atoms != 0 || d.span <= 2 {
		return e.keepEach(x, 0, mask, why)
	}
	old := e.small(d)
	kept := old & mask
	if kept == old {
		return true
	}
	if kept == 0 {
		return e.Fix(x, d.hi, why) && e.fail(NE(x, d.hi), why)
	}
	lo, hi := d.base+int64(bits.TrailingZeros64(kept)), d.base+int64(bits.Len64(kept)-1)
	events := holeMade | eventsIf(lo != d.lo, MinRaised) | eventsIf(hi != d.hi, MaxLowered)
	e.touch(x, d, events, int64(bits.OnesCount64(kept)))
	d.lo, d.hi = lo, hi
	e.clearBits(d, 0, old^kept)
	return true
}

// eventsIf compiles without a branch.
func eventsIf(happened bool, events Events) Events {
	var n Events
	if happened {
		n = 1
	}
	return n * events
}

// arc confines a variable to what the values of another support.
type arc struct {
	rows      []uint64
	to        Var
	prop, tag int32
	upTo      int32
}

// Arc is Notify on any change of from, for a propagator that then only confines
// to to the union of rows[v-Base(from)] over the values v of from, with the tag
// as payload. The engine may do that in its place, and does nothing while from
// has more than upTo values. The variables differ, and Small serves both.
func (s *Subscriber) Arc(from, to Var, rows []uint64, upTo, tag int) {
	s.Mention(from, to)
	s.SmallestFirst(from)
	h := &s.net.hearing[from]
	h.audience |= heardByArcs
	h.arcsUpTo = max(h.arcsUpTo, uint8(max(0, min(upTo, 64))))
	s.net.notifies = true
	s.net.added.arcs.add(int32(from), arc{rows, to, s.prop, int32(tag), int32(upTo)})
}

// reviseArcs serves the arcs from a changed domain.
func (e *Engine) reviseArcs(arcs []arc, from *domain, by int32) bool {
	if from.size > arcRows {
		return e.notifyArcs(arcs, from.size, by)
	}
	e.work += int64(len(arcs)) * (3 + from.size) >> 2
	values := e.small(from)
	for len(arcs) > 0 {
		batch := arcs[:min(len(e.supported), len(arcs))]
		for w := e.cuttingArcs(batch, values); w != 0; w &= w - 1 {
			i := bits.TrailingZeros64(w)
			a := &batch[i]
			e.work += 6
			if e.running = a.prop; !e.KeepSmall(a.to, e.supported[i], e.Because(a.tag)) {
				return false
			}
		}
		arcs = arcs[len(batch):]
	}
	return true
}

// cuttingArcs fills e.supported, and returns the arcs that would remove a value.
// Few do, so finding them takes no call and no branch that is hard to predict.
func (e *Engine) cuttingArcs(arcs []arc, values uint64) (cutting uint64) {
	first, last := bits.TrailingZeros64(values), bits.Len64(values)-1
	between := values & (values - 1) &^ (1 << (last & 63))
	for i := len(arcs) - 1; i >= 0; i-- {
		a := &arcs[i]
		supported := a.rows[first] | a.rows[last]
		for w := between; w != 0; w &= w - 1 {
			supported |= a.rows[bits.TrailingZeros64(w)]
		}
		e.supported[i&63] = supported
		lost := e.Small(a.to) &^ supported
		cutting = cutting<<1 | (lost|-lost)>>63
	}
	return cutting
}

func (e *Engine) notifyArcs(arcs []arc, size int64, by int32) bool {
	e.work += int64(len(arcs))
	for i := range arcs {
		if a := &arcs[i]; size <= int64(a.upTo) && a.prop != by {
			if e.running = a.prop; !e.notes[a.prop].Notify(&e.Store, a.tag) {
				return false
			}
		}
	}
	return true
}

// SmallestFirst lets queued variables with fewer values overtake these. Where
// whole domains are filtered, that finds a failure sooner.
func (s *Subscriber) SmallestFirst(vars ...Var) {
	for _, x := range vars {
		s.net.hearing[x].audience |= pickedSmallestFirst
	}
}

// promoteSmallest moves the smallest domain near the head of the queue to the head.
func (e *Engine) promoteSmallest() {
	near := e.changed[e.nextChange:min(e.nextChange+promotionReach, len(e.changed))]
	e.work += int64(len(near) >> 2)
	best := uint64(MaxSpan * promotionReach)
	for i := range near {
		best = min(best, uint64(min(e.doms[near[i].x].size, MaxSpan))*promotionReach+uint64(i))
	}
	near[0], near[best%promotionReach] = near[best%promotionReach], near[0]
}
