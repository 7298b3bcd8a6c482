package table

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/ir"
)

const tableStar = math.MaxUint16

// tableRelation is the tuples that fit the initial domains of distinct
// variables. A cell is a value's distance from its column's base, or tableStar.
type tableRelation struct {
	arity, count int
	cells        []uint16
	columns      []tableColumn
	poll         func() // the network's, while the relation is compiled

	slots  int      // a slot numbers a value of a column
	words  int      // in one mask
	masks  []uint64 // by slot: the rows that match it, stars included
	starts []int32  // by slot: where its part of lists begins
	lists  []int32  // the rows that have exactly that cell
}

type tableColumn struct {
	domain  ir.Domain
	base    int64
	span    int
	slots   []int32 // by cell
	star    int32   // the slot of the star, and of the values in no row
	starred bool
}

func (c *tableColumn) slot(a uint16) int32 {
	if a == tableStar {
		return c.star
	}
	return c.slots[a]
}

func (r *tableRelation) row(t int) []uint16 { return r.cells[t*r.arity : (t+1)*r.arity] }

func (r *tableRelation) mask(slot int32) []uint64 { return r.masks[int(slot)*r.words:][:r.words] }

func (r *tableRelation) list(slot int32) []int32 { return r.lists[r.starts[slot]:r.starts[slot+1]] }

// tableProject merges the columns of repeated variables and drops those of constants.
func tableProject(net *engine.Network, vars, scope []engine.Var, columns []int, tuples *ir.Tuples) *tableRelation {
	r := &tableRelation{arity: len(scope), poll: net.Poll}
	for _, x := range scope {
		d := net.Domain(x)
		r.columns = append(r.columns, tableColumn{domain: d, base: d.Min(), span: int(d.Max()-d.Min()) + 1})
	}
	row := make([]uint16, r.arity)
rows:
	for t := range tuples.Len() {
		r.poll()
		for j := range row {
			row[j] = tableStar
		}
		for i, v := range tuples.Row(t) {
			if v == ir.Star {
				continue
			}
			d := net.Domain(vars[i])
			if v < d.Min() || v > d.Max() || len(d) > 1 && !d.Contains(v) {
				continue rows
			}
			if j, a := columns[i], uint16(v-d.Min()); j >= 0 {
				if row[j] != tableStar && row[j] != a {
					continue rows
				}
				row[j] = a
			}
		}
		r.cells = append(r.cells, row...)
		r.count++
	}
	return r
}

// sort orders the rows, which keeps live rows in few words, and drops duplicates.
func (r *tableRelation) sort() {
	order := make([]int, r.count)
	for t := range order {
		order[t] = t
	}
	slices.SortFunc(order, func(a, b int) int {
		r.poll()
		return slices.Compare(r.row(a), r.row(b))
	})
	order = slices.CompactFunc(order, func(a, b int) bool { return slices.Equal(r.row(a), r.row(b)) })
	cells := make([]uint16, 0, len(order)*r.arity)
	for _, t := range order {
		r.poll()
		cells = append(cells, r.row(t)...)
	}
	r.cells, r.count = cells, len(order)
}

// mostlyListed reports whether the rows are at least half of all assignments.
func (r *tableRelation) mostlyListed() bool {
	product := int64(1)
	for _, c := range r.columns {
		if product *= c.domain.Size(); product > 2*int64(r.count) {
			return false
		}
	}
	return true
}

// complement returns the assignments missing from sorted rows without stars.
func (r *tableRelation) complement() *tableRelation {
	rest := &tableRelation{arity: r.arity, columns: r.columns, poll: r.poll}
	row, next := make([]uint16, r.arity), 0
	domains := collect.Map(r.columns, func(c tableColumn) ir.Domain { return c.domain })
	ir.EachAssignment(domains, func(values []int64) {
		for j, v := range values {
			row[j] = uint16(v - r.columns[j].base)
		}
		if next < r.count && slices.Equal(row, r.row(next)) {
			next++
			return
		}
		rest.cells = append(rest.cells, row...)
		rest.count++
	})
	return rest
}

// numberValues gives a slot to each star and each value in use, column by column.
func (r *tableRelation) numberValues() {
	for j := range r.columns {
		r.poll()
		c := &r.columns[j]
		c.slots, c.star = make([]int32, c.span), int32(r.slots)
		r.slots++
		for i := j; i < len(r.cells); i += r.arity {
			if a := r.cells[i]; a == tableStar {
				c.starred = true
			} else {
				c.slots[a] = 1
			}
		}
		for a, used := range c.slots {
			c.slots[a] = c.star
			if used != 0 {
				c.slots[a] = int32(r.slots)
				r.slots++
			}
		}
	}
}

func (r *tableRelation) buildMasks() {
	r.words = bitset.Words(r.count)
	r.masks = make([]uint64, r.slots*r.words)
	for t := range r.count {
		r.poll()
		for j, a := range r.row(t) {
			bitset.Set(r.mask(r.columns[j].slot(a)), t)
		}
	}
	for _, c := range r.columns {
		for _, slot := range c.slots {
			if c.starred && slot != c.star {
				bitset.Or(r.mask(slot), r.mask(c.star))
			}
		}
	}
}

func (r *tableRelation) buildLists() {
	r.starts, r.lists = tableGroup(r.slots, len(r.cells), func(i int) int32 {
		r.poll()
		return r.columns[i%r.arity].slot(r.cells[i])
	})
	for i := range r.lists {
		r.lists[i] /= int32(r.arity)
	}
}

// tableGroup sorts 0..n-1 by a key below groups. Those with key k are
// members[starts[k]:starts[k+1]], in increasing order.
func tableGroup(groups, n int, key func(i int) int32) (starts, members []int32) {
	return collect.Group(groups, func(add func(key, member int32)) {
		for i := range n {
			add(key(i), int32(i))
		}
	})
}
