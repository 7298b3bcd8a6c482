package structure

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Outcomes is the numbers that one successor of a circuit decides alone, such as the length
// of the leg that leaves its node.
type Outcomes map[flat.Var]Outcome

// Outcome is a variable as a function of the successor of a node.
type Outcome struct {
	Node int
	// At takes the successor's value, and reports false if that is in no solution.
	At func(successor int64) (int64, bool)
}

// OutcomesOf follows indicators, lookups, tables and equations on two variables from the successors on.
func OutcomesOf(m *flat.Model, next []flat.Var) Outcomes {
	all := Outcomes{}
	for node, x := range next {
		if !m.Fixed(x) {
			all[x] = Outcome{node, func(successor int64) (int64, bool) { return successor, true }}
		}
	}
	for depth, known := 0, 0; depth < outcomeDepth && len(all) > known; depth++ {
		known = len(all)
		for _, ind := range m.Indicators {
			all.derive(ind.Var, ind.Lit.Var, func(v int64) (int64, bool) {
				if ind.Lit.Accepts(v) {
					return 1, true
				}
				return 0, true
			})
		}
		for i := range m.Rows {
			all.readEquation(&m.Rows[i])
		}
		for _, g := range m.Globals {
			all.readGlobal(g.Body)
		}
	}
	return all
}

// awaits reports whether y is still to be derived from x.
func (all Outcomes) awaits(y, x flat.Var) bool { return all[x].At != nil && all[y].At == nil }

func (all Outcomes) derive(y, x flat.Var, function func(int64) (int64, bool)) {
	if !all.awaits(y, x) {
		return
	}
	source := all[x]
	all[y] = Outcome{source.Node, func(successor int64) (int64, bool) {
		v, possible := source.At(successor)
		if !possible {
			return 0, false
		}
		return function(v)
	}}
}

func (all Outcomes) readEquation(r *flat.Row) {
	if !r.IsEquation() || len(r.Terms) != 2 {
		return
	}
	for side, y := range r.Terms {
		x, constant := r.Terms[1-side], r.Constant
		all.derive(y.Var, x.Var, func(v int64) (int64, bool) { return (constant - x.Coef*v) / y.Coef, true })
	}
}

func (all Outcomes) readGlobal(body flat.Body) {
	switch b := body.(type) {
	case *flat.Lookup:
		all.derive(b.Result, b.Index.Var, func(v int64) (int64, bool) {
			at := v + b.Index.Offset
			if at < 0 || at >= int64(len(b.Values)) {
				return 0, false
			}
			return b.Values[at], true
		})
	case *constraint.Table[flat.Var]:
		for side := 0; len(b.List) == 2 && !b.Conflicts && side < 2; side++ {
			if all.awaits(b.List[1-side], b.List[side]) {
				all.readTable(b, side)
			}
		}
	}
}

// readTable derives the other column from the given one, if it is a function of that.
func (all Outcomes) readTable(b *constraint.Table[flat.Var], given int) {
	entries := map[int64]int64{}
	for i := range b.Tuples.Len() {
		key, value := b.Tuples.Row(i)[given], b.Tuples.Row(i)[1-given]
		if other, seen := entries[key]; seen && other != value || min(key, value) == ir.Star {
			return
		}
		entries[key] = value
	}
	all.derive(b.List[1-given], b.List[given], func(v int64) (int64, bool) {
		value, possible := entries[v]
		return value, possible
	})
}
