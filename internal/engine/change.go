package engine

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// Set makes l true. Like every change, it reports false if no value would be left.
func (e *Store) Set(l Lit, why Reason) bool {
	switch l.Op {
	case OpGE:
		return e.SetMin(l.Var, l.Value, why)
	case OpLE:
		return e.SetMax(l.Var, l.Value, why)
	case OpEQ:
		return e.Fix(l.Var, l.Value, why)
	}
	return e.Remove(l.Var, l.Value, why)
}

// SetMin removes the values of x below v.
func (e *Store) SetMin(x Var, v int64, why Reason) bool {
	return v <= e.doms[x].lo || e.setMin(x, v, OpGE, why)
}

// SetMax removes the values of x above v.
func (e *Store) SetMax(x Var, v int64, why Reason) bool {
	return v >= e.doms[x].hi || e.setMax(x, v, OpLE, why)
}

// setMin raises the least value to v, as the consequence of a literal with the
// operator asked.
func (e *Store) setMin(x Var, v int64, asked Op, why Reason) bool {
	d := &e.doms[x]
	if v > d.hi {
		return e.fail(GE(x, d.hi+1), why)
	}
	if d.span == 2 {
		e.fixBoolean(x, d, OpGE, asked, why)
		return true
	}
	old, lo := d.lo, e.ceiling(x, d, v)
	size := d.hi - lo + 1
	if size > 1 && d.size != d.hi-old+1 {
		size = e.sizeWithout(d, old, lo-1, size)
	}
	e.touch(x, d, MinRaised, size)
	d.lo = lo
	if e.logging {
		e.logBound(x, OpGE, asked, old, v, lo, why)
	}
	if d.atoms != 0 {
		e.minRaised(d, old)
	}
	return true
}

func (e *Store) setMax(x Var, v int64, asked Op, why Reason) bool {
	d := &e.doms[x]
	if v < d.lo {
		return e.fail(LE(x, d.lo-1), why)
	}
	if d.span == 2 {
		e.fixBoolean(x, d, OpLE, asked, why)
		return true
	}
	old, hi := d.hi, e.floor(x, d, v)
	size := hi - d.lo + 1
	if size > 1 && d.size != old-d.lo+1 {
		size = e.sizeWithout(d, hi+1, old, size)
	}
	e.touch(x, d, MaxLowered, size)
	d.hi = hi
	if e.logging {
		e.logBound(x, OpLE, asked, old, v, hi, why)
	}
	if d.atoms != 0 {
		e.maxLowered(d, old)
	}
	return true
}

// fixBoolean moves a bound of an open variable whose initial domain is two
// neighbouring values. Most changes of a search that learns are of this kind.
func (e *Store) fixBoolean(x Var, d *domain, op, asked Op, why Reason) {
	e.touch(x, d, MinRaised<<op, 1)
	old, v := d.base+int64(op), d.base+int64(op^1)
	d.lo, d.hi = v, v
	if e.logging {
		r := &e.records[x]
		r.root[op&1], r.last[op&1] = old, int32(len(e.events))
		e.newEvent(x, op, asked, old, v, why)
	}
	if d.atoms != 0 {
		e.assign(e.dense[d.atoms+1].ge ^ Atom(op))
	}
}

// sizeWithout returns the size of a domain with holes once from..to is cut off,
// which leaves bounds that are span apart.
func (e *Store) sizeWithout(d *domain, from, to, span int64) int64 {
	if d.word == wide {
		return max(2, min(span, d.size-1))
	}
	return d.size - int64(bitset.CountRange(e.bits[d.word:], int(from-d.base), int(to-d.base)))
}

// Fix removes every value of x but v.
func (e *Store) Fix(x Var, v int64, why Reason) bool {
	d := &e.doms[x]
	switch {
	case !e.Has(x, v):
		return e.fail(EQ(x, v), why)
	case d.size == 1:
		return true
	case d.span == 2 && v == d.hi:
		return e.setMin(x, v, OpEQ, why)
	case d.span == 2:
		return e.setMax(x, v, OpEQ, why)
	}
	oldLo, oldHi := d.lo, d.hi
	var moved Events
	if v > oldLo {
		moved = MinRaised
	}
	if v < oldHi {
		moved |= MaxLowered
	}
	e.touch(x, d, moved, 1)
	d.lo, d.hi = v, v
	if e.logging {
		e.logFix(x, v, oldLo, oldHi, why)
	}
	if d.atoms != 0 {
		e.minRaised(d, oldLo)
		e.maxLowered(d, oldHi)
	}
	return true
}

// Remove removes the value v of x.
func (e *Store) Remove(x Var, v int64, why Reason) bool {
	d := &e.doms[x]
	switch {
	case !e.Has(x, v):
		return true
	case d.size == 1:
		return e.fail(NE(x, v), why)
	case v == d.lo:
		return e.setMin(x, v+1, OpNE, why)
	case v == d.hi:
		return e.setMax(x, v-1, OpNE, why)
	case d.span > denseSpan && e.givesUpAtHole(x, d):
		return false
	}
	e.touch(x, d, holeMade, max(d.size-1, 2))
	event := noEvent
	if e.logging {
		event = e.logHole(x, d, v, why)
	}
	if d.word == wide {
		if e.holes == nil {
			e.holes = make([][]hole, len(e.doms))
		}
		e.holes[x] = append(e.holes[x], hole{v, event})
		e.savedHoles = append(e.savedHoles, x)
	} else {
		i := uint64(v - d.base)
		e.clearBits(d, int(i>>6), 1<<(i&63))
	}
	if d.atoms != 0 {
		e.valueRemoved(d, v)
	}
	return true
}

func (e *Store) clearBits(d *domain, word int, mask uint64) {
	if d.word == 0 {
		d.word = int32(len(e.bits))
		e.bits = append(e.bits, e.bits[:bitset.Words(int(d.span))]...)
	}
	at := int(d.word) + word
	if len(e.levels) > 0 {
		e.savedBits = append(e.savedBits, savedWord{e.bits[at], int32(at)})
	}
	e.bits[at] &^= mask
}

// Keep removes the values in word i of a narrow variable that are not in mask.
// The reason is asked to explain each removal on its own.
func (e *Store) Keep(x Var, i int, mask uint64, why Reason) bool {
	if i == 0 && e.doms[x].span <= 64 {
		return e.KeepSmall(x, mask, why)
	}
	return e.keepEach(x, i, mask, why)
}

func (e *Store) keepEach(x Var, i int, mask uint64, why Reason) bool {
	if first, last := e.WordRange(x); i < first || i > last {
		return true
	}
	d := &e.doms[x]
	lost := e.Word(x, i) &^ mask
	from := d.base + int64(i)<<6
	if !e.logging && d.atoms == 0 {
		// Holes go all at once; the bounds, if they are lost, after them.
		inner := lost &^ (1 << uint64(d.lo-from)) &^ (1 << uint64(d.hi-from))
		if inner != 0 {
			if e.givesUpAtHole(x, d) {
				return false
			}
			e.touch(x, d, holeMade, d.size-int64(bits.OnesCount64(inner)))
			e.clearBits(d, i, inner)
			lost &^= inner
		}
	}
	for ; lost != 0; lost &= lost - 1 {
		if !e.Remove(x, from+int64(bits.TrailingZeros64(lost)), why) {
			return false
		}
	}
	return true
}

// touch saves and queues a domain that is about to shrink to the given size.
func (e *Store) touch(x Var, d *domain, events Events, size int64) {
	if d.stamp != e.stamp {
		d.stamp = e.stamp
		e.savedDoms = append(e.savedDoms, Saved{d.lo, d.hi, d.size, x})
	}
	if e.counted == nil || e.counted[x] {
		e.removed += min(d.size-size, MaxSpan)
	}
	if d.audience != 0 {
		if d.events == 0 {
			e.changed = append(e.changed, change{d.lo, d.hi, x})
			d.by = e.running
		} else if d.by != e.running {
			d.by = -1
		}
		d.events |= events | eventsIf(size == 1, Assigned)
	}
	d.size = size
}
