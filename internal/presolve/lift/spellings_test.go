package lift

import (
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Package presolve checks each rule's promise against brute force. These say what it finds.

func newModel(vars int, lo, hi int64) *flat.Model {
	m := flat.NewModel()
	for range vars {
		m.NewVar(ir.Range(lo, hi))
	}
	return m
}

func applied(rule func(*edit.Editor), m *flat.Model) *flat.Model {
	p := edit.New(m, nil, new(atomic.Bool))
	rule(p)
	p.Finish()
	return m
}

func TestDisequalitiesBecomeAnAllDifferentOverTheirClique(t *testing.T) {
	m := newModel(5, 0, 9)
	for x := flat.Var(1); x <= 5; x++ {
		for y := x + 1; y <= 5 && (y < 5 || x == 4); y++ {
			m.Rows = append(m.Rows, flat.Row{Terms: []flat.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}}, Relation: flat.Differs})
		}
	}
	var scope []flat.Var
	for _, g := range applied(AllDifferent, m).Globals {
		g.Body.EachOperand(func(x *flat.Var) { scope = append(scope, *x) })
	}
	slices.Sort(scope)
	if !slices.Equal(scope, []flat.Var{1, 2, 3, 4}) || !m.Globals[0].Implied {
		t.Errorf("the globals are %v, on %v", m.Globals, scope)
	}
}

func TestCasesBecomeALookupOnlyIfNoneIsMissing(t *testing.T) {
	const index, result = flat.Var(1), flat.Var(2)
	values := []int64{3, 1, 0, 1}
	for _, cases := range []int{3, 4} {
		m := newModel(2, 0, 3)
		for k, v := range values[:cases] {
			m.Clauses = append(m.Clauses, flat.Clause{Lits: []flat.Lit{flat.NE(index, int64(k)), flat.EQ(result, v)}})
		}
		var want []flat.Global
		if cases == len(values) {
			want = []flat.Global{{Body: &flat.Lookup{Index: flat.Shifted{Var: index}, Values: values, Result: result}}}
		}
		if !reflect.DeepEqual(applied(Elements, m).Globals, want) || (len(m.Clauses) == 0) != (want != nil) {
			t.Errorf("%d cases became %v and %v", cases, m.Globals, m.Clauses)
		}
	}
}

func TestWeightedOptionsBecomeIndicators(t *testing.T) {
	m := newModel(3, 0, 1)
	x := m.NewVar(ir.Range(0, 9))
	m.Rows = []flat.Row{
		{Terms: []flat.Term{{Coef: 1, Var: 1}, {Coef: 1, Var: 2}, {Coef: 1, Var: 3}}, Relation: flat.Equal, Constant: 1},
		{Terms: []flat.Term{{Coef: 4, Var: 2}, {Coef: 7, Var: 3}, {Coef: -1, Var: x}}, Relation: flat.Equal},
	}
	want := []flat.Indicator{{Lit: flat.EQ(x, 0), Var: 1}, {Lit: flat.EQ(x, 4), Var: 2}, {Lit: flat.EQ(x, 7), Var: 3}}
	if !slices.Equal(applied(Encodings, m).Indicators, want) || len(m.Rows) != 1 || !slices.Equal(m.Domains[x], ir.DomainOf(0, 4, 7)) {
		t.Errorf("it has %v and %v, with the sum in %v", m.Indicators, m.Rows, m.Domains[x])
	}
}
