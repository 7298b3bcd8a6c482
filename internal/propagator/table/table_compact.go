package table

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// tableScoped is a relation over distinct variables, woken by any change.
type tableScoped struct {
	*tableRelation
	vars []engine.Var
}

func (c *tableScoped) Subscribe(s *engine.Subscriber) {
	if c.count > tableCostlyRows {
		s.Priority(engine.Costly)
	}
	s.Idempotent()
	s.Cost(2 * c.arity)
	s.Wake(engine.AnyChange, c.vars...)
}

// tableFailed is the payload of a table with no row left; others are columns.
const tableFailed = -1

type tableCompactForm struct{ tableScoped }

func (r *tableRelation) addCompact(net *engine.Network, vars []engine.Var) {
	net.Add(&tableCompactForm{tableScoped{r, vars}})
}

func (c *tableCompactForm) Instance(e *engine.Store) engine.Propagator { return c.compact(e) }

func (c *tableScoped) compact(e *engine.Store) *tableCompact {
	p := &tableCompact{tableLive: tableLiveOf(e, c.tableRelation, c.vars), vars: c.vars}
	if c.words > 1 {
		p.residues = make([]tableResidue, c.slots)
	}
	widest := 0
	for _, column := range c.columns {
		widest = max(widest, column.span)
	}
	p.supported, p.rootRows = make([]uint64, bitset.Words(widest)), make([]uint64, c.words)
	return p
}

// tableCompact keeps a positive table domain-consistent by Compact-Table
// (Demeulenaere et al.), with stars. A run takes O(values × words) at worst.
type tableCompact struct {
	tableLive
	vars      []engine.Var
	residues  []tableResidue // by slot
	supported []uint64
	rootRows  []uint64 // the rows that are live at the root
	cover     tableCover
	uncovered []int32
}

// tableResidue is the word of a mask that last held a live row. Copying it
// spares a visit to the mask.
type tableResidue struct {
	rows uint64
	word int
}

func (p *tableCompact) Propagate(e *engine.Store) bool {
	only := p.update(e)
	switch {
	case p.rows(e) == 0:
		return e.Fail(e.Because(tableFailed))
	case e.Level() == 0:
		copy(p.rootRows, p.bits(e))
		only = -1
	case only == p.arity:
		return true
	}
	for j, x := range p.vars {
		if j == only || e.Fixed(x) {
			continue
		}
		if !p.filter(e, j) {
			return false
		}
		if s := p.seen[j]; s.lost(e) != 0 {
			s.update(e)
		}
	}
	return true
}

func (p *tableCompact) filter(e *engine.Store, j int) bool {
	x, c := p.vars[j], &p.columns[j]
	switch {
	case c.starred && p.matched(e, c.star):
		return true
	case p.rows(e) <= e.Size(x)*min(e.Get(p.limit), tableRowsPerValue):
		return p.filterByRows(e, j)
	}
	e.Charge(2 + int(e.Size(x)))
	live, residues := p.bits(e), p.residues
	for i, last := e.WordRange(x); i <= last; i++ {
		var lost uint64
		slots := c.slots[i<<6:]
		if residues == nil {
			for w := e.Word(x, i); w != 0; w &= w - 1 {
				if p.masks[slots[bits.TrailingZeros64(w)]]&live[0] == 0 {
					lost |= w & -w
				}
			}
		} else {
			for w := e.Word(x, i); w != 0; w &= w - 1 {
				slot := slots[bits.TrailingZeros64(w)]
				if r := &residues[slot]; live[r.word]&r.rows == 0 && !p.findResidue(e, slot) {
					lost |= w & -w
				}
			}
		}
		if lost != 0 && !e.Keep(x, i, ^lost, e.Because(int32(j))) {
			return false
		}
	}
	return true
}

// matched reports whether a live row matches the slot.
func (p *tableCompact) matched(e *engine.Store, slot int32) bool {
	live := p.bits(e)
	if p.residues == nil {
		return p.masks[slot]&live[0] != 0
	}
	r := p.residues[slot]
	return live[r.word]&r.rows != 0 || p.findResidue(e, slot)
}

func (p *tableCompact) findResidue(e *engine.Store, slot int32) bool {
	mask := p.mask(slot)
	i := p.firstCommon(e, mask)
	if i >= 0 {
		p.residues[slot] = tableResidue{mask[i], i}
	}
	return i >= 0
}

// filterByRows reads the values off the live rows, which are few and have no
// star in this column.
func (p *tableCompact) filterByRows(e *engine.Store, j int) bool {
	x, live, cells := p.vars[j], p.bits(e), p.cells[j:]
	first, last := e.WordRange(x)
	clear(p.supported[first : last+1])
	for _, i := range p.active(e) {
		for w := live[i]; w != 0; w &= w - 1 {
			bitset.Set(p.supported, int(cells[(int(i)<<6+bits.TrailingZeros64(w))*p.arity]))
		}
	}
	e.Charge(4 + int(p.rows(e)) + last - first)
	return tableKeep(e, x, p.supported, e.Because(int32(j)))
}

// Explain covers the rows that match the removed value: first by assignments,
// then by bounds and holes.
func (p *tableCompact) Explain(past *engine.Past, lit engine.Lit, column int32) {
	e, rows := past.Store(), p.union
	copy(rows, p.rootRows)
	p.uncovered = append(p.uncovered[:0], p.nonzero...)
	if column == tableFailed {
		p.narrow(e, p.rootRows)
	} else {
		c := &p.columns[column]
		p.narrow(e, p.mask(c.slots[lit.Value-c.base]))
	}
	p.cover.start(past, p.tableRelation, p.vars, int(column))
	p.coverByAssignments(past)
	for k, i := range p.uncovered {
		for rows[i] != 0 {
			row := p.row(int(i)<<6 + bits.TrailingZeros64(rows[i]))
			j := p.cover.exclude(past, row)
			mask, stars := p.mask(p.columns[j].slots[row[j]]), p.mask(p.columns[j].star)
			for _, i := range p.uncovered[k:] {
				rows[i] &^= mask[i] &^ stars[i]
			}
			e.Charge(len(p.uncovered[k:]) >> 1)
		}
	}
	p.cover.finish(past)
}

// narrow leaves uncovered only the rows in mask.
func (p *tableCompact) narrow(e *engine.Store, mask []uint64) {
	e.Charge(len(p.uncovered))
	kept := p.uncovered[:0]
	for _, i := range p.uncovered {
		if p.union[i] &= mask[i]; p.union[i] != 0 {
			kept = append(kept, i)
		}
	}
	p.uncovered = kept
}

// coverByAssignments greedily cites the assignment that leaves the fewest rows,
// and of equals the earliest. Those made at ground cost nothing and go first.
func (p *tableCompact) coverByAssignments(past *engine.Past) {
	e := past.Store()
	maskOf := func(j int) []uint64 { return p.mask(p.columns[j].slots[p.cover.absent[j].lo-p.columns[j].base]) }
	for _, j := range p.cover.given {
		p.narrow(e, maskOf(j))
	}
	for left := p.countCommon(e, p.union, p.uncovered, p.union); left > 0; {
		best := -1
		for _, j := range p.cover.assigned {
			if n := p.countCommon(e, p.union, p.uncovered, maskOf(j)); n < left {
				best, left = j, n
			}
		}
		if best < 0 {
			return
		}
		past.Cite(engine.EQ(p.vars[best], p.cover.absent[best].lo))
		p.narrow(e, maskOf(best))
	}
}
