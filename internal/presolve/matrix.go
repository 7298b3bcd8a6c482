package presolve

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// A matrix has between so many cells, and all together have at most matrixBudget.
	fewestMatrixCells, mostMatrixCells = 6, 1 << 12
	matrixBudget                       = 1 << 21
	// mostLookups is how many may share the index.
	mostLookups = 6
)

// matrixIndex is a variable that occurs only as the index of some lookups, two of which give
// the row and the column of the cell that it names.
type matrixIndex struct {
	x        flat.Var
	axes     []flat.Term // x is their sum, plus constant
	constant int64
	lookups  []int32 // among the globals
}

// matrixLookups replaces the lookups by such an index with one table on the row, the column
// and the results. A value that leaves the row then takes no run of indices with it, nor
// does a clause cite them. It keeps every solution.
func (p *presolver) matrixLookups() {
	isLookup := func(g flat.Global) bool { _, is := g.Body.(*flat.Lookup); return is }
	if !slices.ContainsFunc(p.Globals, isLookup) {
		return
	}
	uses, shared, budget := p.findUses(p.Model), map[string]*ir.Tuples{}, int64(matrixBudget)
	dropped := make([]bool, len(p.Globals))
	isDropped := func(in item) bool { return in.kind == aGlobal && dropped[in.index] }
	for x := range flat.Var(len(p.Domains)) {
		if budget <= 0 || p.stop.Load() || slices.ContainsFunc(uses.of(x), isDropped) {
			continue
		}
		index, isIndex := p.readIndex(x, uses.of(x))
		if !isIndex {
			continue
		}
		table := p.matrixTable(index)
		if table == nil {
			continue
		}
		budget -= int64(table.Tuples.Len())
		table.Tuples = share(shared, table.Tuples)
		p.addGlobal(p.Globals[index.lookups[0]].Origin, table)
		p.eliminate(flat.Elimination{Var: x, Terms: flat.MergeTerms(index.axes), Constant: index.constant})
		for _, g := range index.lookups {
			dropped[g] = true
		}
	}
	p.Globals = sift(p, p.Globals, func(i int, _ *flat.Global) bool { return i >= len(dropped) || !dropped[i] })
}

func (p *presolver) readIndex(x flat.Var, uses []item) (index matrixIndex, isIndex bool) {
	size := p.Domains[x].Size()
	if !p.dispensable(x) || !p.light(x) || size < fewestMatrixCells || size > mostMatrixCells {
		return index, false
	}
	index.x = x
	for _, in := range uses {
		if in.kind != aGlobal || !p.looksUpBy(in.index, x) || len(index.lookups) == mostLookups {
			return index, false
		}
		index.lookups = append(index.lookups, in.index)
	}
	isIndex = p.findAxes(&index)
	return index, isIndex
}

func (p *presolver) looksUpBy(global int32, x flat.Var) bool {
	b, isLookup := p.Globals[global].Body.(*flat.Lookup)
	return isLookup && b.Index.Var == x && b.Result != x && p.Narrow(b.Result) && p.light(b.Result)
}

func (p *presolver) lookupAt(global int32) *flat.Lookup { return p.Globals[global].Body.(*flat.Lookup) }

// findAxes finds two lookups that give the row and the column, in row-major order.
func (p *presolver) findAxes(index *matrixIndex) bool {
	for _, i := range index.lookups {
		for _, j := range index.lookups {
			if row, column := p.lookupAt(i), p.lookupAt(j); row.Result != column.Result && p.fitAxes(index, row, column) {
				return true
			}
		}
	}
	return false
}

func (p *presolver) fitAxes(index *matrixIndex, row, column *flat.Lookup) bool {
	var points [][2]int64 // the row, and the index less the column
	for at := range p.Domains[index.x].Values() {
		u, hasRow := p.entry(row, at)
		v, hasColumn := p.entry(column, at)
		if hasRow && hasColumn {
			points = append(points, [2]int64{u, at - v})
		}
	}
	if len(points) == 0 || points[0][0] == points[len(points)-1][0] {
		return false
	}
	first, last := points[0], points[len(points)-1]
	width := (last[1] - first[1]) / (last[0] - first[0])
	if width == 0 || abs(width) > mostMatrixCells {
		return false
	}
	index.axes = []flat.Term{{Coef: width, Var: row.Result}, {Coef: 1, Var: column.Result}}
	index.constant = first[1] - width*first[0]
	return !slices.ContainsFunc(points, func(point [2]int64) bool { return point[1] != width*point[0]+index.constant })
}

// matrixTable returns nil if the axes are too large.
func (p *presolver) matrixTable(index matrixIndex) *constraint.Table[flat.Var] {
	row, column := index.axes[0], index.axes[1]
	rows, columns := p.Domains[row.Var], p.Domains[column.Var]
	if !p.Narrow(row.Var) || !p.Narrow(column.Var) || rows.Size()*columns.Size() > mostMatrixCells {
		return nil
	}
	list := []flat.Var{row.Var, column.Var}
	for _, g := range index.lookups {
		if result := p.lookupAt(g).Result; !slices.Contains(list, result) {
			list = append(list, result)
		}
	}
	tuples := &ir.Tuples{Arity: len(list)}
	for u := range rows.Values() {
		for v := range columns.Values() {
			at := row.Coef*u + column.Coef*v + index.constant
			tuples.Cells = p.appendCell(tuples.Cells, index, list, []int64{u, v}, at)
		}
	}
	return &constraint.Table[flat.Var]{List: list, Tuples: tuples}
}

// appendCell completes a tuple with the entries at an index, and appends it if all of them fit.
func (p *presolver) appendCell(cells []int64, index matrixIndex, list []flat.Var, tuple []int64, at int64) []int64 {
	if !p.Domains[index.x].Contains(at) {
		return cells
	}
	for _, g := range index.lookups {
		b := p.lookupAt(g)
		value, exists := p.entry(b, at)
		place := slices.Index(list, b.Result)
		if place == len(tuple) {
			tuple = append(tuple, value)
		}
		if !exists || tuple[place] != value {
			return cells
		}
	}
	return append(cells, tuple...)
}

// share returns equal tuples that it has seen before, so that they are compiled once.
func share(seen map[string]*ir.Tuples, tuples *ir.Tuples) *ir.Tuples {
	key := binary.AppendVarint(nil, int64(tuples.Arity))
	for _, v := range tuples.Cells {
		key = binary.AppendVarint(key, v)
	}
	if seen[string(key)] == nil {
		seen[string(key)] = tuples
	}
	return seen[string(key)]
}
