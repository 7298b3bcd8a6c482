package derive_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
)

// modelOver has primary variables from 1 on, with the given greatest values.
func modelOver(maxima ...int64) *flat.Model {
	m := flat.NewModel()
	for _, most := range maxima {
		m.Primary[m.NewVar(ir.Range(0, most))] = true
	}
	return m
}

// addRow takes a coefficient for each variable from 1 on.
func addRow(m *flat.Model, relation flat.Relation, coefs ...int64) {
	var terms []flat.Term
	for i, coef := range coefs {
		terms = append(terms, flat.Term{Coef: coef, Var: flat.Var(i + 1)})
	}
	m.Rows = append(m.Rows, flat.Row{Terms: flat.MergeTerms(terms), Relation: relation})
}

func defined(m *flat.Model, spare derive.Spare, decided ...flat.Var) []flat.Var {
	d := derive.From(structure.Of(m), decided, spare, nil)
	return collect.Map(d.Definitions, func(def derive.Definition) flat.Var { return def.Var })
}

func TestAnEquationIsReadTowardWhatIsUnknown(t *testing.T) {
	m := modelOver(9, 9, 18)
	addRow(m, flat.Equal, 1, 1, -1)
	m.Globals = []flat.Global{{Body: &flat.NotAllEqual{List: []flat.Var{1, 2}}}}
	if got := defined(m, derive.None); !slices.Equal(got, []flat.Var{3}) {
		t.Errorf("with nothing decided it defines %v, want the total", got)
	}
	if got := defined(m, derive.None, 1, 3); !slices.Equal(got, []flat.Var{2}) {
		t.Errorf("with the total decided it defines %v, want the other part", got)
	}
}

func TestATableIsReadFromItsKey(t *testing.T) {
	m := modelOver(9000, 2, 9)
	tuples := &ir.Tuples{Arity: 3, Cells: []int64{9000, 0, 4, 70, 1, 4, 70, 2, 5}}
	m.Globals = []flat.Global{{Body: &constraint.Table[flat.Var]{List: []flat.Var{1, 2, 3}, Tuples: tuples}}}
	if got := defined(m, derive.None, 2); !slices.Equal(slices.Sorted(slices.Values(got)), []flat.Var{1, 3}) {
		t.Errorf("the key defines %v", got)
	}
}

func TestAStarStandsForEveryValueOfItsVariable(t *testing.T) {
	tuples := &ir.Tuples{Arity: 3, Cells: []int64{0, ir.Star, 0, 1, 0, 0, 1, 1, 1}}
	for most, want := range map[int64]bool{1: true, 2: false} {
		m := modelOver(1, most, 1)
		m.Globals = []flat.Global{{Body: &constraint.Table[flat.Var]{List: []flat.Var{1, 2, 3}, Tuples: tuples}}}
		if got := slices.Contains(defined(m, derive.None, 1, 2), 3); got != want {
			t.Errorf("with values up to %d under the star, defined is %v", most, got)
		}
	}
}

func TestAVariableIsHeldOnlyIfNoOtherValueCouldBeBetter(t *testing.T) {
	m := modelOver(9, 1, 5)
	addRow(m, flat.AtMost, 1, -9)
	addRow(m, flat.Equal, 0, 5, -1)
	m.Cost = 3
	if got := defined(m, derive.None, 1); !slices.Equal(got, []flat.Var{2, 3}) {
		t.Errorf("it defines %v, want whether the bin is used, and the cost", got)
	}
	if got := defined(m, derive.Booleans, 1); slices.Contains(got, 2) {
		t.Errorf("it defines %v, though Booleans are spared", got)
	}
	m.Globals = []flat.Global{{Body: &flat.NotAllEqual{List: []flat.Var{1, 3}}}}
	if got := defined(m, derive.None, 1); slices.Contains(got, 2) {
		t.Errorf("it defines %v, though an empty bin may have to count as used", got)
	}
}

func TestAStopEndsIt(t *testing.T) {
	m, stop := modelOver(9, 9), new(atomic.Bool)
	addRow(m, flat.AtMost, 1, -1)
	stop.Store(true)
	if derive.From(structure.Of(m), nil, derive.None, stop) != nil {
		t.Error("it went on")
	}
}
