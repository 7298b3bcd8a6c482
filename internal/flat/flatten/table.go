package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// indexedKey names a relation with one column replaced by ranks.
type indexedKey struct {
	tuples *ir.Tuples
	column int
}

type indexedTuples struct {
	tuples *ir.Tuples
	values []int64 // by rank
}

func (f *flattener) addTable(vars []flat.Var, t *ir.Tuples, conflicts bool) {
	wide := func(x flat.Var) bool { return !f.Narrow(x) }
	switch {
	case conflicts && (len(vars) == 1 || slices.ContainsFunc(vars, wide)):
		f.forbidRows(vars, t)
		return
	case len(vars) == 1 || t.Len() == 0 && !conflicts:
		if !slices.Contains(t.Cells, ir.Star) {
			f.enforceIn(flat.True(), vars[0], ir.DomainOf(t.Cells...), true)
		}
		return
	}
	for k, x := range vars {
		if !wide(x) {
			continue
		}
		ranked := f.rankColumn(t, k)
		if ranked == nil {
			f.requireRow(vars, t)
			return
		}
		t, vars[k] = ranked.tuples, f.newVar(ir.Range(0, int64(len(ranked.values)-1)))
		f.lookUp(flat.Shifted{Var: vars[k]}, ranked.values, x)
	}
	f.global(&constraint.Table[flat.Var]{List: vars, Tuples: t, Conflicts: conflicts})
}

// rankColumn returns the relation with the values of column k replaced by their
// ranks, or nil if the column has a star or too many values.
func (f *flattener) rankColumn(t *ir.Tuples, k int) *indexedTuples {
	ranked, exists := f.indexed[indexedKey{t, k}]
	if exists {
		return ranked
	}
	if values := column(t, k); values[0] != ir.Star && len(values) <= flat.MaxSpan {
		ranked = &indexedTuples{&ir.Tuples{Arity: t.Arity, Cells: slices.Clone(t.Cells)}, values}
		for i := range t.Len() {
			rank, _ := slices.BinarySearch(values, t.Row(i)[k])
			ranked.tuples.Row(i)[k] = int64(rank)
		}
	}
	f.indexed[indexedKey{t, k}] = ranked
	return ranked
}

// mismatches returns the literals of which one holds unless vars match the row.
func mismatches(vars []flat.Var, row []int64) []flat.Lit {
	var lits []flat.Lit
	for k, v := range row {
		if v != ir.Star {
			lits = append(lits, flat.NE(vars[k], v))
		}
	}
	return lits
}

func (f *flattener) forbidRows(vars []flat.Var, t *ir.Tuples) {
	for i := range t.Len() {
		f.clause(mismatches(vars, t.Row(i))...)
	}
}

// requireRow posts a table with one Boolean for each row.
func (f *flattener) requireRow(vars []flat.Var, t *ir.Tuples) {
	rows := make([]flat.Lit, t.Len())
	for i := range rows {
		rows[i] = f.newBool()
		differs := mismatches(vars, t.Row(i))
		for _, l := range differs {
			f.clause(rows[i].Not(), l.Not())
		}
		f.clause(append(differs, rows[i])...)
	}
	f.clause(rows...)
}
