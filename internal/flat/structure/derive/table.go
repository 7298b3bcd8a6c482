package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// A function is listed if its grid has at most mostCells, and sparsity times as many as it has tuples.
	mostCells, sparsity = 1 << 20, 4
	// widestKeyed is the most columns of a table in which each is tried as the key to all others.
	widestKeyed = 8
)

// Table is a column of a table, as a function of some others.
type Table struct {
	*Function
	Inputs []flat.Var
}

// Function lists a value for each point of a grid, the last axis running fastest. Where no
// tuple has the point, the value is any.
type Function struct {
	Axes   []*Axis
	Values []int64
	total  bool
}

// Axis is the values of a column.
type Axis struct {
	ir.Domain
	// Ranks has the place of each among them, from the least value on.
	Ranks   []int64
	starred bool
}

// tableKey names the function from the columns first to end of some tuples, to another.
type tableKey struct {
	tuples             *ir.Tuples
	first, end, result int
}

// tableRules reads a table from all its other columns to the last or the first, and from any one to the others.
func (d *deriver) tableRules(item flat.Item, c *constraint.Table[flat.Var]) (rules []*rule) {
	arity, items := len(c.List), []flat.Item{item}
	add := func(first, end int, backward bool) {
		r := &rule{inputs: c.List[first:end], backward: backward}
		for k, x := range c.List {
			if d.states[x] != unknown || slices.Contains(r.inputs, x) {
				continue
			}
			f := d.functionOf(tableKey{c.Tuples, first, end, k})
			// A star stands for the values that are not on its axis too.
			if f == nil || f.hasStars() && !d.within(r.inputs, f.Axes) {
				continue
			}
			r.results = append(r.results, Definition{Var: x, Items: items, Table: &Table{f, r.inputs}})
			if end-first == arity-1 && f.total && d.within(r.inputs, f.Axes) {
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
	add(1, arity, true)
	for k := 0; k < arity && arity > 2 && arity <= widestKeyed; k++ {
		add(k, k+1, true)
	}
	return rules
}

func (d *deriver) within(vars []flat.Var, axes []*Axis) bool {
	for k, x := range vars {
		if len(flat.Without(d.model.Domains[x], axes[k].Domain)) > 0 {
			return false
		}
	}
	return true
}

func (d *deriver) functionOf(key tableKey) *Function {
	f, known := d.tables[key]
	if !known {
		f = d.tabulate(key)
		d.tables[key] = f
	}
	return f
}

// tabulate returns nil if the result is no function of the columns, or too sparse a one.
func (d *deriver) tabulate(key tableKey) *Function {
	t, f, size := key.tuples, &Function{}, 1
	for k := key.first; k < key.end; k++ {
		axis := d.axisOf(t, k)
		if axis == nil || size*int(axis.Size()) > min(mostCells, sparsity*t.Len()) {
			return nil
		}
		f.Axes, size = append(f.Axes, axis), size*int(axis.Size())
	}
	if f.hasStars() && size*t.Len() > mostCells {
		return nil
	}
	f.Values = slices.Repeat([]int64{t.Cells[key.result]}, size)
	listed := make([]bool, size)
	var places []int64
	for i := range t.Len() {
		value := t.Row(i)[key.result]
		places = f.placesOf(t.Row(i)[key.first:], places)
		for _, at := range places {
			if value < -ir.Limit || value > ir.Limit || listed[at] && f.Values[at] != value {
				return nil
			}
			f.Values[at], listed[at] = value, true
		}
	}
	f.total = !slices.Contains(listed, false)
	return f
}

func (f *Function) hasStars() bool {
	return slices.ContainsFunc(f.Axes, func(axis *Axis) bool { return axis.starred })
}

// placesOf returns the points that a tuple matches, in the memory of room.
func (f *Function) placesOf(tuple, room []int64) []int64 {
	places := append(room[:0], 0)
	for k, axis := range f.Axes {
		size, known := axis.Ranks[len(axis.Ranks)-1]+1, len(places)
		for i := range known {
			places[i] *= size
			if tuple[k] != ir.Star {
				places[i] += axis.Ranks[tuple[k]-axis.Min()]
			}
			for rank := int64(1); tuple[k] == ir.Star && rank < size; rank++ {
				places = append(places, places[i]+rank)
			}
		}
	}
	return places
}

// axisOf returns nil for a column that is wide, or has no value.
func (d *deriver) axisOf(t *ir.Tuples, column int) *Axis {
	key := tableKey{tuples: t, first: column}
	axis, known := d.axes[key]
	if known {
		return axis
	}
	interrupt.Poll(d.stop)
	if hull := Hull(t, column); !hull.Empty() && !hull.Open() && hull.Hi-hull.Lo < flat.MaxSpan {
		axis = &Axis{Ranks: make([]int64, hull.Hi-hull.Lo+1)}
		for i := range t.Len() {
			if v := t.Row(i)[column]; v == ir.Star {
				axis.starred = true
			} else {
				axis.Ranks[v-hull.Lo] = 1
			}
		}
		var values []int64
		for at, isListed := range axis.Ranks {
			if isListed == 1 {
				values = append(values, hull.Lo+int64(at))
			}
			axis.Ranks[at] = int64(len(values) - 1)
		}
		axis.Domain = ir.DomainOf(values...)
	}
	d.axes[key] = axis
	return axis
}

// Hull returns that of a column's values other than stars.
func Hull(t *ir.Tuples, column int) ir.Interval {
	hull := ir.Nothing()
	for i := range t.Len() {
		if v := t.Row(i)[column]; v != ir.Star {
			v = min(max(v, -ir.Limit-1), ir.Limit+1)
			hull = hull.Join(ir.Interval{Lo: v, Hi: v})
		}
	}
	return hull
}
