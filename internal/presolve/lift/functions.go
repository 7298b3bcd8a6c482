package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// function gives a variable from one or two others, which are in order. With one, the second is Zero.
type function struct {
	inputs [2]flat.Var
	shape  shape
}

// shape is a function apart from its variables: two that are equal give the same values.
type shape struct {
	// Of a lookup: the first entry, their number, and the index as offset + scales * inputs.
	first   *int64
	entries int
	offset  int64
	scales  [2]int64
	// Of a table: its tuples, the columns of the inputs and the result, and the value of a fixed second input.
	tuples  *ir.Tuples
	columns [3]int
	fixed   int64
}

// functions has, by result, the lookups and the tables of a model that read one variable or a matrix.
type functions struct {
	of     map[flat.Var]function
	lists  map[*int64][]int64
	tables map[shape]map[[2]int64]int64 // nil for one that is no function
}

func findFunctions(p *edit.Editor) *functions {
	all := &functions{map[flat.Var]function{}, map[*int64][]int64{}, map[shape]map[[2]int64]int64{}}
	rows := p.FindUses(&flat.Model{Rows: p.Rows})
	for _, g := range p.Globals {
		p.Poll()
		switch b := g.Body.(type) {
		case *flat.Lookup:
			terms, constant := indexOf(p, b, rows)
			terms = append(terms, flat.Term{})
			if len(b.Values) > len(all.lists[&b.Values[0]]) { // one may be the start of another
				all.lists[&b.Values[0]] = b.Values
			}
			s := shape{first: &b.Values[0], entries: len(b.Values), offset: constant + b.Index.Offset, scales: [2]int64{terms[0].Coef, terms[1].Coef}}
			all.of[b.Result] = function{[2]flat.Var{terms[0].Var, terms[1].Var}, s}
		case *constraint.Table[flat.Var]:
			all.readTable(p, b)
		}
	}
	return all
}

// readTable takes the last of three columns for the result.
func (all *functions) readTable(p *edit.Editor, b *constraint.Table[flat.Var]) {
	if b.Conflicts || len(b.List) != 3 {
		return
	}
	s := shape{tuples: b.Tuples, columns: [3]int{0, 1, 2}}
	if p.Fixed(b.List[0]) || b.List[0] > b.List[1] && !p.Fixed(b.List[1]) {
		s.columns = [3]int{1, 0, 2}
	}
	if _, known := all.tables[s]; !known {
		entries := map[[2]int64]int64{}
		for row := range slices.Chunk(b.Tuples.Cells, len(b.List)) {
			entries[[2]int64{row[s.columns[0]], row[s.columns[1]]}] = row[2]
		}
		if len(entries) < b.Tuples.Len() || slices.Contains(b.Tuples.Cells, ir.Star) {
			entries = nil
		}
		all.tables[s] = entries
	}
	f := function{[2]flat.Var{b.List[s.columns[0]], b.List[s.columns[1]]}, s}
	if p.Fixed(f.inputs[1]) {
		f.inputs[1], f.shape.fixed = flat.Zero, p.Min(f.inputs[1])
	}
	if all.tables[s] != nil {
		all.of[b.List[2]] = f
	}
}

// at returns the value of a function, if it has one. One of a single variable takes 0 for v.
func (all *functions) at(s shape, u, v int64) (value int64, defined bool) {
	if s.tuples != nil {
		v, s.fixed = v+s.fixed, 0
		value, defined = all.tables[s][[2]int64{u, v}]
		return value, defined
	}
	i := s.offset + s.scales[0]*u + s.scales[1]*v
	if i < 0 || i >= int64(s.entries) {
		return 0, false
	}
	return all.lists[s.first][i], true
}
