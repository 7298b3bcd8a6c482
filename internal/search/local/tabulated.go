package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// tabulated is a relation whose last column is a function of the others.
type tabulated struct {
	box             []ir.Interval
	results         ir.Interval
	result, missing []int64 // by place in the box
	stored          int32   // where result is among the tables, and missing after it; -1 until then
	partial         bool
}

func tabulate(t *ir.Tuples) *tabulated {
	known, last := scanColumns(t), t.Arity-1
	size := int(volume(known.hulls[:last], min(1<<20, 4*int64(t.Len()))))
	if known.starred || size < t.Len() || size == 0 || known.hulls[last].Lo < -ir.Limit || known.hulls[last].Hi > ir.Limit {
		return nil
	}
	f := &tabulated{box: known.hulls[:last], results: known.hulls[last], stored: -1}
	f.result, f.missing = slices.Repeat([]int64{f.results.Lo}, size), slices.Repeat([]int64{1}, size)
	for i := range t.Len() {
		row := t.Row(i)
		at := place(f.box, row)
		if f.missing[at] == 0 && f.result[at] != row[last] {
			return nil
		}
		f.result[at], f.missing[at] = row[last], 0
	}
	f.partial = slices.Contains(f.missing, 1)
	return f
}

// tableFunction restates a table that computes its last variable as an equation.
func (pl *plan) tableFunction(c *constraint.Table[*ir.Expr]) ir.Body {
	last := len(c.List) - 1
	if c.Conflicts || last == 0 || !pl.isVar(c.List[last]) {
		return c
	}
	f, known := pl.functional[c.Tuples]
	if !known {
		f = tabulate(c.Tuples)
		pl.functional[c.Tuples] = f
	}
	if f == nil {
		return c
	}
	return equal(c.List[last], pl.newVirtual(virtual{c.List[:last], func(b *builder, needs *guards) nodeID {
		if f.stored < 0 {
			f.stored = b.store(f.result)
			b.store(f.missing)
		}
		operands := b.integers(needs, c.List[:last])
		for k, n := range operands {
			b.need(needs, b.outside(b.formOf(n), ir.Domain{f.box[k]}))
		}
		at := b.placeOf(f.box, operands)
		if f.partial {
			b.need(needs, b.lookup(at, f.stored+1, ir.Interval{Hi: 1}))
		}
		return b.lookup(at, f.stored, f.results)
	}}))
}
