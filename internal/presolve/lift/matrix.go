package lift

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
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

// Matrices replaces the lookups by such an index with one table on the row, the column
// and the results. A value that leaves the row then takes no run of indices with it, nor
// does a clause cite them. It keeps every solution.
func Matrices(p *edit.Editor) {
	isLookup := func(g flat.Global) bool { _, is := g.Body.(*flat.Lookup); return is }
	if !slices.ContainsFunc(p.Globals, isLookup) {
		return
	}
	uses, shared, budget := p.FindUses(p.Model), map[string]*ir.Tuples{}, int64(matrixBudget)
	dropped := make([]bool, len(p.Globals))
	isDropped := func(in flat.Item) bool { return in.Kind == flat.InGlobal && dropped[in.Index] }
	for x := range flat.Var(len(p.Domains)) {
		if budget <= 0 || p.Stop.Load() || slices.ContainsFunc(uses.Of(x), isDropped) {
			continue
		}
		index, isIndex := readIndex(p, x, uses.Of(x))
		if !isIndex {
			continue
		}
		table := matrixTable(p, index)
		if table == nil {
			continue
		}
		budget -= int64(table.Tuples.Len())
		table.Tuples = share(shared, table.Tuples)
		p.AddGlobal(p.Globals[index.lookups[0]].Origin, table)
		p.Eliminate(flat.Elimination{Var: x, Terms: flat.MergeTerms(index.axes), Constant: index.constant})
		for _, g := range index.lookups {
			dropped[g] = true
		}
	}
	p.Globals = edit.Sift(p, p.Globals, func(i int, _ *flat.Global) bool { return i >= len(dropped) || !dropped[i] })
}

func readIndex(p *edit.Editor, x flat.Var, uses []flat.Item) (index matrixIndex, isIndex bool) {
	size := p.Domains[x].Size()
	if !p.Dispensable(x) || !p.Light(x) || size < fewestMatrixCells || size > mostMatrixCells {
		return index, false
	}
	index.x = x
	for _, in := range uses {
		if in.Kind != flat.InGlobal || !looksUpBy(p, in.Index, x) || len(index.lookups) == mostLookups {
			return index, false
		}
		index.lookups = append(index.lookups, in.Index)
	}
	isIndex = findAxes(p, &index)
	return index, isIndex
}

func looksUpBy(p *edit.Editor, global int32, x flat.Var) bool {
	b, isLookup := p.Globals[global].Body.(*flat.Lookup)
	return isLookup && b.Index.Var == x && b.Result != x && p.Narrow(b.Result) && p.Light(b.Result)
}

func lookupAt(p *edit.Editor, global int32) *flat.Lookup {
	return p.Globals[global].Body.(*flat.Lookup)
}

// findAxes finds two lookups that give the row and the column, in row-major order.
func findAxes(p *edit.Editor, index *matrixIndex) bool {
	for _, i := range index.lookups {
		for _, j := range index.lookups {
			if row, column := lookupAt(p, i), lookupAt(p, j); row.Result != column.Result && fitAxes(p, index, row, column) {
				return true
			}
		}
	}
	return false
}

func fitAxes(p *edit.Editor, index *matrixIndex, row, column *flat.Lookup) bool {
	var points [][2]int64 // the row, and the index less the column
	for at := range p.Domains[index.x].Values() {
		u, hasRow := p.Entry(row, at)
		v, hasColumn := p.Entry(column, at)
		if hasRow && hasColumn {
			points = append(points, [2]int64{u, at - v})
		}
	}
	if len(points) == 0 || points[0][0] == points[len(points)-1][0] {
		return false
	}
	first, last := points[0], points[len(points)-1]
	width := (last[1] - first[1]) / (last[0] - first[0])
	if width == 0 || edit.Abs(width) > mostMatrixCells {
		return false
	}
	index.axes = []flat.Term{{Coef: width, Var: row.Result}, {Coef: 1, Var: column.Result}}
	index.constant = first[1] - width*first[0]
	return !slices.ContainsFunc(points, func(point [2]int64) bool { return point[1] != width*point[0]+index.constant })
}

// matrixTable returns nil if the axes are too large.
func matrixTable(p *edit.Editor, index matrixIndex) *constraint.Table[flat.Var] {
	row, column := index.axes[0], index.axes[1]
	rows, columns := p.Domains[row.Var], p.Domains[column.Var]
	if !p.Narrow(row.Var) || !p.Narrow(column.Var) || rows.Size()*columns.Size() > mostMatrixCells {
		return nil
	}
	list := []flat.Var{row.Var, column.Var}
	for _, g := range index.lookups {
		if result := lookupAt(p, g).Result; !slices.Contains(list, result) {
			list = append(list, result)
		}
	}
	tuples := &ir.Tuples{Arity: len(list)}
	for u := range rows.Values() {
		for v := range columns.Values() {
			at := row.Coef*u + column.Coef*v + index.constant
			tuples.Cells = appendCell(p, tuples.Cells, index, list, []int64{u, v}, at)
		}
	}
	return &constraint.Table[flat.Var]{List: list, Tuples: tuples}
}

// appendCell completes a tuple with the entries at an index, and appends it if all of them fit.
func appendCell(p *edit.Editor, cells []int64, index matrixIndex, list []flat.Var, tuple []int64, at int64) []int64 {
	if !p.Domains[index.x].Contains(at) {
		return cells
	}
	for _, g := range index.lookups {
		b := lookupAt(p, g)
		value, exists := p.Entry(b, at)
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
