package engine

import (
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// MaxSpan is the most values from least to greatest that a bitset domain covers.
const MaxSpan = 1 << 15

const (
	sharedWords = MaxSpan / 64
	wide        = -1
)

// domain is the values within lo..hi whose bit is set. Moving a bound leaves
// the bits alone. It fills one cache line.
type domain struct {
	lo, hi, size int64
	base         int64 // the value of bit 0
	stamp        int64
	word         int32 // where its bits start: 0 while shared, or wide
	span         int32 // of the initial domain, at most MaxSpan+1
	atoms        int32 // its table of atoms, 0 if none
	by           int32 // the only propagator that changed it since it was queued, else -1
	events       Events
	hearing
}

// hole is a value removed from inside a wide domain, and the event that did it.
type hole struct {
	value int64
	event int32
}

func (e *Store) initDomains() {
	e.bits = slices.Repeat([]uint64{^uint64(0)}, sharedWords)
	e.doms = make([]domain, len(e.net.domains))
	for x, values := range e.net.domains {
		e.Poll()
		d := &e.doms[x]
		d.lo, d.hi, d.base, d.size = values.Min(), values.Max(), values.Min(), values.Size()
		d.hearing = e.net.hearing[x]
		d.span = int32(min(d.hi-d.lo, MaxSpan) + 1)
		switch {
		case d.span > MaxSpan:
			d.word = wide
		case len(values) > 1:
			d.word = int32(len(e.bits))
			e.bits = append(e.bits, make([]uint64, bitset.Words(int(d.span)))...)
			for v := range values.Values() {
				bitset.Set(e.bits[d.word:], int(v-d.base))
			}
		}
	}
}

// Min returns the least value of x.
func (e *Store) Min(x Var) int64 { return e.doms[x].lo }

// Max returns the greatest value of x.
func (e *Store) Max(x Var) int64 { return e.doms[x].hi }

// Fixed reports whether x has one value left.
func (e *Store) Fixed(x Var) bool { return e.doms[x].size == 1 }

// Size returns the number of values of x; for a wide domain, an upper bound that
// is 1 only when x is fixed.
func (e *Store) Size(x Var) int64 { return e.doms[x].size }

// Base returns the least value that x started with.
func (e *Store) Base(x Var) int64 { return e.doms[x].base }

// Has reports whether v is a value of x.
func (e *Store) Has(x Var, v int64) bool {
	d := &e.doms[x]
	if v < d.lo || v > d.hi {
		return false
	}
	if d.word == wide {
		return e.wideHas(x, v)
	}
	return e.bit(d, v)
}

func (e *Store) bit(d *domain, v int64) bool {
	i := uint64(v - d.base)
	return e.bits[uint64(d.word)+i>>6]>>(i&63)&1 != 0
}

func (e *Store) wideHas(x Var, v int64) bool {
	if _, removed := e.wideHole(x, v); removed {
		return false
	}
	initial := e.net.domains[x]
	return len(initial) == 1 || initial.Contains(v)
}

func (e *Store) wideHole(x Var, v int64) (event int32, removed bool) {
	if e.holes != nil {
		for _, h := range e.holes[x] {
			if h.value == v {
				return h.event, true
			}
		}
	}
	return noEvent, false
}

// Next returns the least value of x above v, or Max(x)+1 if there is none.
func (e *Store) Next(x Var, v int64) int64 {
	d := &e.doms[x]
	if v >= d.hi {
		return d.hi + 1
	}
	return e.ceiling(x, d, max(v+1, d.lo))
}

// Prev returns the greatest value of x below v, or Min(x)-1 if there is none.
func (e *Store) Prev(x Var, v int64) int64 {
	d := &e.doms[x]
	if v <= d.lo {
		return d.lo - 1
	}
	return e.floor(x, d, min(v-1, d.hi))
}

// ceiling returns the least value from v on, for v within the bounds.
func (e *Store) ceiling(x Var, d *domain, v int64) int64 {
	switch d.word {
	case 0:
		return v
	case wide:
		for ; ; v++ {
			v = e.net.domains[x].Ceiling(v)
			if _, removed := e.wideHole(x, v); !removed {
				return v
			}
		}
	}
	i := uint64(v - d.base)
	at := uint64(d.word) + i>>6
	rest := e.bits[at] >> (i & 63)
	for rest == 0 {
		v += int64(64 - uint64(v-d.base)&63)
		at++
		rest = e.bits[at]
	}
	return v + int64(bits.TrailingZeros64(rest))
}

// floor returns the greatest value up to v, for v within the bounds.
func (e *Store) floor(x Var, d *domain, v int64) int64 {
	switch d.word {
	case 0:
		return v
	case wide:
		for ; ; v-- {
			v = e.net.domains[x].Floor(v)
			if _, removed := e.wideHole(x, v); !removed {
				return v
			}
		}
	}
	i := uint64(v - d.base)
	at := uint64(d.word) + i>>6
	rest := e.bits[at] << (63 - i&63)
	for rest == 0 {
		v -= int64(uint64(v-d.base)&63 + 1)
		at--
		rest = e.bits[at]
	}
	return v - int64(bits.LeadingZeros64(rest))
}

// Nth returns the value of x that has n smaller ones, for n below Size(x). In a
// wide domain it is only about that one.
func (e *Store) Nth(x Var, n int64) int64 {
	d := &e.doms[x]
	if d.word <= 0 {
		return e.ceiling(x, d, min(d.lo+n, d.hi))
	}
	for i, _ := e.WordRange(x); ; i++ {
		w := e.Word(x, i)
		if count := int64(bits.OnesCount64(w)); n >= count {
			n -= count
			continue
		}
		for ; n > 0; n-- {
			w &= w - 1
		}
		return d.base + int64(i<<6+bits.TrailingZeros64(w))
	}
}

// WordRange returns the first and last word that hold values of a narrow variable.
func (e *Store) WordRange(x Var) (first, last int) {
	d := &e.doms[x]
	return int((d.lo - d.base) >> 6), int((d.hi - d.base) >> 6)
}

// Word returns the values Base(x)+64*i and the 63 after it, as bits, for a
// narrow variable and i within WordRange(x).
func (e *Store) Word(x Var, i int) uint64 {
	d := &e.doms[x]
	from := d.base + int64(i)<<6
	return e.bits[int(d.word)+i] & (^uint64(0) << (max(d.lo-from, 0) & 63)) & (^uint64(0) >> (max(from+63-d.hi, 0) & 63))
}

// IsTrue reports whether every value of its variable satisfies l.
func (e *Store) IsTrue(l Lit) bool {
	d := &e.doms[l.Var]
	switch l.Op {
	case OpGE:
		return d.lo >= l.Value
	case OpLE:
		return d.hi <= l.Value
	case OpEQ:
		return d.lo == l.Value && d.hi == l.Value
	}
	return !e.Has(l.Var, l.Value)
}

// IsFalse reports whether no value of its variable satisfies l.
func (e *Store) IsFalse(l Lit) bool {
	d := &e.doms[l.Var]
	switch l.Op {
	case OpGE:
		return d.hi < l.Value
	case OpLE:
		return d.lo > l.Value
	case OpNE:
		return d.lo == l.Value && d.hi == l.Value
	}
	return !e.Has(l.Var, l.Value)
}
