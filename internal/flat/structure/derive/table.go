package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// A function is listed if its box has at most mostCells, and sparsity times as many as it has tuples.
	mostCells, sparsity = 1 << 20, 4
	// widestKeyed is the most columns of a table in which each is tried as the key to all others.
	widestKeyed = 8
)

// Table is a column of a table, as a function of some others.
type Table struct {
	*Function
	Inputs []flat.Var
}

// Function lists a value for each point of a box, the last axis running fastest. Where no tuple
// has the point, the value is any.
type Function struct {
	Box    []ir.Interval
	Values []int64
	total  bool
}

// tableKey names the function from the columns first to end of some tuples, to another.
type tableKey struct {
	tuples             *ir.Tuples
	first, end, result int
}

// tableRules reads a table from all its other columns to the last, and from any one to the others.
func (d *deriver) tableRules(item flat.Item, c *constraint.Table[flat.Var]) (rules []*rule) {
	arity, items := len(c.List), []flat.Item{item}
	add := func(first, end int, backward bool) {
		r := &rule{inputs: c.List[first:end], backward: backward}
		for k, x := range c.List {
			if d.states[x] != unknown || slices.Contains(r.inputs, x) {
				continue
			}
			f := d.functionOf(tableKey{c.Tuples, first, end, k})
			if f == nil {
				continue
			}
			r.results = append(r.results, Definition{Var: x, Items: items, Table: &Table{f, r.inputs}})
			if end-first == arity-1 && f.total && d.within(r.inputs, f.Box) {
				r.keeps = items
			}
		}
		if len(r.results) > 0 {
			rules = append(rules, r)
		}
	}
	if c.Conflicts || arity < 2 {
		return nil
	}
	add(0, arity-1, false)
	for k := 0; k < arity && arity <= widestKeyed; k++ {
		if arity > 2 || k > 0 {
			add(k, k+1, true)
		}
	}
	return rules
}

func (d *deriver) within(vars []flat.Var, box []ir.Interval) bool {
	for k, x := range vars {
		if !box[k].Has(d.model.Min(x)) || !box[k].Has(d.model.Max(x)) {
			return false
		}
	}
	return true
}

func (d *deriver) functionOf(key tableKey) *Function {
	f, known := d.tables[key]
	if !known {
		f = tabulate(key)
		d.tables[key] = f
	}
	return f
}

// tabulate returns nil if the result is no function of the columns, or too sparse a one.
func tabulate(key tableKey) *Function {
	t, f := key.tuples, &Function{}
	for k := key.first; k < key.end; k++ {
		f.Box = append(f.Box, Hull(t, k))
	}
	size, results := Volume(f.Box, min(mostCells, sparsity*int64(t.Len()))), Hull(t, key.result)
	if size == 0 || results.Open() || key.end-key.first == t.Arity-1 && size < int64(t.Len()) {
		return nil
	}
	f.Values = slices.Repeat([]int64{results.Lo}, int(size))
	listed := make([]bool, size)
	for i := range t.Len() {
		at, value := Place(f.Box, t.Row(i)[key.first:]), t.Row(i)[key.result]
		if listed[at] && f.Values[at] != value {
			return nil
		}
		f.Values[at], listed[at] = value, true
	}
	f.total = !slices.Contains(listed, false)
	return f
}

// Hull returns that of a column. It is open if the column has a star.
func Hull(t *ir.Tuples, column int) ir.Interval {
	hull := ir.Nothing()
	for i := range t.Len() {
		v := min(max(t.Row(i)[column], -ir.Limit-1), ir.Limit+1)
		hull = hull.Join(ir.Interval{Lo: v, Hi: v})
	}
	return hull
}

// Volume returns the number of points in a box, or 0 if it is open or has more than limit.
func Volume(box []ir.Interval, limit int64) int64 {
	size := int64(1)
	for _, side := range box {
		if side.Empty() || side.Open() || side.Hi-side.Lo >= limit/size {
			return 0
		}
		size *= side.Hi - side.Lo + 1
	}
	return size
}

// Place returns the number of a point in a box.
func Place(box []ir.Interval, point []int64) (at int64) {
	for k, side := range box {
		at = at*(side.Hi-side.Lo+1) + point[k] - side.Lo
	}
	return at
}
