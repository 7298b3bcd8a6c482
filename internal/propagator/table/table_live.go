package table

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// tableLive is the rows that match the domains, as a reversible sparse bitset.
type tableLive struct {
	*tableRelation
	seen    []tableSeen
	first   engine.Cell // of the words
	limit   engine.Cell // how many words are not zero; the next cell counts the rows
	nonzero []int32     // those words come first
	union   []uint64
	values  []uint16
}

func tableLiveOf(e *engine.Store, r *tableRelation, vars []engine.Var) tableLive {
	l := tableLive{
		tableRelation: r, limit: e.NewCells(2), first: e.NewCells(r.words),
		nonzero: make([]int32, r.words), union: make([]uint64, r.words),
	}
	e.Put(l.limit, int64(r.words))
	e.Put(l.limit+1, int64(r.count))
	for i := range l.nonzero {
		l.nonzero[i] = int32(i)
		e.PutBits(l.first+engine.Cell(i), bitset.Interval(int64(i)<<6, 0, int64(r.count)-1))
	}
	for _, x := range vars {
		l.seen = append(l.seen, tableSee(e, x))
	}
	return l
}

func (l *tableLive) rows(e *engine.Store) int64 { return e.Get(l.limit + 1) }

func (l *tableLive) bits(e *engine.Store) []uint64 { return e.Bits(l.first, l.words) }

func (l *tableLive) active(e *engine.Store) []int32 { return l.nonzero[:e.Get(l.limit)] }

// dense reports whether running over all words beats following the active ones.
func (l *tableLive) dense(active []int32) bool { return tableDenseDivisor*len(active) >= l.words }

// update drops the rows that use a lost value. It returns the only column that
// cost rows, or -1 if several did, or the arity if none did.
func (l *tableLive) update(e *engine.Store) (only int) {
	only = l.arity
	for j, s := range l.seen {
		lost := s.lost(e)
		if lost == 0 {
			continue
		}
		before := l.rows(e)
		l.updateColumn(e, j, lost)
		s.update(e)
		switch {
		case l.rows(e) == before:
		case only == l.arity:
			only = j
		default:
			only = -1
		}
	}
	return only
}

// updateColumn works from the lost values or the remaining ones, whichever are fewer.
func (l *tableLive) updateColumn(e *engine.Store, j int, lost int64) {
	s, c := l.seen[j], &l.columns[j]
	switch size := e.Size(s.x); {
	case size == 1:
		l.intersect(e, l.mask(c.slots[e.Min(s.x)-c.base]), 0)
	case size <= lost:
		l.values = tableAppendValues(e, s.x, l.values[:0])
		l.intersect(e, l.unite(e, c), 0)
	default:
		l.values = s.appendLost(e, l.values[:0])
		gone := l.unite(e, c)
		if c.starred {
			stars := l.mask(c.star)
			for _, i := range l.active(e) {
				l.union[i] = gone[i] &^ stars[i]
			}
			gone = l.union
		}
		l.intersect(e, gone, ^uint64(0))
	}
}

// unite returns, in the active words, the rows that match one of l.values.
func (l *tableLive) unite(e *engine.Store, c *tableColumn) []uint64 {
	active, union, first := l.active(e), l.union, l.mask(c.slots[l.values[0]])
	switch {
	case len(l.values) == 1:
		return first
	case len(active) == 1:
		var w uint64
		masks := l.masks[active[0]:]
		for _, a := range l.values {
			w |= masks[int(c.slots[a])*len(union)]
		}
		union[active[0]] = w
		e.Charge(len(l.values))
	case l.dense(active):
		copy(union, first)
		for _, a := range l.values[1:] {
			bitset.Or(union, l.mask(c.slots[a]))
		}
		e.Charge(len(l.values) * (2 + len(union)>>3))
	default:
		for _, i := range active {
			union[i] = first[i]
		}
		for _, a := range l.values[1:] {
			mask := l.mask(c.slots[a])
			for _, i := range active {
				union[i] |= mask[i]
			}
		}
		e.Charge(len(l.values) * (2 + len(active)>>1))
	}
	return union
}

// intersect keeps the rows in mask, whose words are first XOR-ed with flip.
func (l *tableLive) intersect(e *engine.Store, mask []uint64, flip uint64) {
	live, active := l.bits(e), l.active(e)
	e.Charge(6 + len(active))
	limit, dropped := len(active), 0
	for k := limit - 1; k >= 0; k-- {
		i := active[k]
		w := live[i] & (mask[i] ^ flip)
		if w == live[i] {
			continue
		}
		dropped += bits.OnesCount64(w ^ live[i])
		e.PutBits(l.first+engine.Cell(i), w)
		if w == 0 {
			limit--
			active[k], active[limit] = active[limit], i
		}
	}
	if dropped > 0 {
		e.Put(l.limit+1, l.rows(e)-int64(dropped))
	}
	if limit < len(active) {
		e.Put(l.limit, int64(limit))
	}
}

// firstCommon returns a word in which mask has a live row, or -1.
func (l *tableLive) firstCommon(e *engine.Store, mask []uint64) int {
	live, active := l.bits(e), l.active(e)
	if l.dense(active) {
		e.Charge(3 + len(live)>>4)
		return bitset.FirstCommon(live, mask)
	}
	e.Charge(3 + len(active)>>2)
	for _, i := range active {
		if live[i]&mask[i] != 0 {
			return int(i)
		}
	}
	return -1
}

// countCommon counts the rows of mask in a set whose other words than active are zero.
func (l *tableLive) countCommon(e *engine.Store, set []uint64, active []int32, mask []uint64) int {
	if l.dense(active) {
		e.Charge(3 + len(set)>>3)
		return bitset.CountCommon(set, mask)
	}
	e.Charge(3 + len(active)>>1)
	n := 0
	for _, i := range active {
		n += bits.OnesCount64(set[i] & mask[i])
	}
	return n
}
