package table

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Tables adds tables and automata. Constraints with the same relation and equal
// initial domains share its compiled form. The zero value is ready to use.
type Tables struct {
	tables map[tableKey]tableForm
	graphs map[regularKey]*regularGraph
}

type tableKey struct {
	tuples    *ir.Tuples
	shape     string
	conflicts bool
}

// tableForm adds a compiled relation over distinct variables.
type tableForm func(net *engine.Network, vars []engine.Var)

// Add requires the narrow variables to match a tuple or, with conflicts, none.
// It is domain-consistent, except that conflicts become clauses when they have
// stars and do not fit a bit matrix.
func (t *Tables) Add(net *engine.Network, vars []engine.Var, tuples *ir.Tuples, conflicts bool) {
	scope, columns := tableScope(net, vars)
	shape := flat.AppendDomain(nil, collect.Map(vars, net.Domain)...)
	for _, c := range columns {
		shape = binary.AppendVarint(shape, int64(c))
	}
	key := tableKey{tuples, string(shape), conflicts}
	form := t.tables[key]
	if form == nil {
		form = tableCompile(tableProject(net, vars, scope, columns, tuples), conflicts)
		if t.tables == nil {
			t.tables = map[tableKey]tableForm{}
		}
		t.tables[key] = form
	}
	form(net, scope)
}

// tableScope returns the distinct variables that are not constant, and for each
// of vars its place among them, or -1.
func tableScope(net *engine.Network, vars []engine.Var) (scope []engine.Var, columns []int) {
	places := make(map[engine.Var]int, len(vars))
	columns = make([]int, len(vars))
	for i, x := range vars {
		place, seen := places[x]
		if d := net.Domain(x); d.Min() == d.Max() {
			place = -1
		} else if !seen {
			place, places[x] = len(scope), len(scope)
			scope = append(scope, x)
		}
		columns[i] = place
	}
	return scope, columns
}

// tableCompile chooses the algorithm.
func tableCompile(r *tableRelation, conflicts bool) tableForm {
	switch {
	case r.count == 0 && conflicts, r.count > 0 && r.arity == 0 && !conflicts:
		return func(*engine.Network, []engine.Var) {}
	case r.count == 0, r.arity == 0:
		return func(net *engine.Network, _ []engine.Var) { net.AddClause(engine.False()) }
	case r.arity == 2 && r.suitsMatrix(conflicts):
		return tableMatrices(r, conflicts).add
	}
	r.sort()
	if conflicts && slices.Contains(r.cells, tableStar) {
		return r.addClauses
	}
	if conflicts && r.mostlyListed() {
		return tableCompile(r.complement(), false)
	}
	r.numberValues()
	if r.suitsMasks() {
		r.buildMasks()
	}
	switch {
	case conflicts:
		r.buildLists()
		return r.addNegative
	case r.masks == nil:
		r.buildLists()
		return r.addSTR
	case r.suitsCube():
		return tableCubeOf(r).add
	case r.suitsPacking():
		return tablePackingOf(r).add
	}
	return r.addCompact
}

// suitsMatrix reports whether bit matrices would be small, or at least dense.
func (r *tableRelation) suitsMatrix(conflicts bool) bool {
	a, b := r.columns[0].span, r.columns[1].span
	words := a*bitset.Words(b) + b*bitset.Words(a)
	return words <= smallMatrixWords || words <= matrixWordsPerTuple*r.count || conflicts && words <= conflictMatrixWords
}

// suitsMasks reports whether a mask for each value would take little memory, or
// not much more than the tuples do.
func (r *tableRelation) suitsMasks() bool {
	words := r.slots * bitset.Words(r.count)
	return words <= smallMaskWords || words <= min(maskWordsPerCell*len(r.cells), mostMaskWords)
}

// addClauses forbids each row by a clause.
func (r *tableRelation) addClauses(net *engine.Network, vars []engine.Var) {
	for t := range r.count {
		var lits []engine.Lit
		for j, a := range r.row(t) {
			if a != tableStar {
				lits = append(lits, engine.NE(vars[j], r.columns[j].base+int64(a)))
			}
		}
		net.AddClause(lits...)
	}
}
