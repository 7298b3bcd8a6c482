package edit

import (
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestHeavyRowsAreOutOfSightUntilTheEnd(t *testing.T) {
	m := flat.NewModel()
	x := m.NewVar(ir.Range(0, 3))
	light, heavy := flat.Row{Terms: []flat.Term{{Coef: 1, Var: x}}, Constant: 2}, flat.Row{Terms: []flat.Term{{Coef: HeavySize, Var: x}}, Constant: 5}
	m.Rows = []flat.Row{heavy, light}
	p := New(m, nil, new(atomic.Bool))
	if uses := p.FindUses(m).Of(x); !slices.Equal(uses, []flat.Item{{Kind: flat.InRow}, {Kind: flat.InGlobal}}) || p.Changes != 0 {
		t.Errorf("the uses are %v, after %d changes", uses, p.Changes)
	}
	p.Finish()
	if !reflect.DeepEqual(m.Rows, []flat.Row{light, heavy}) || len(m.Globals) > 0 {
		t.Errorf("it ends with %v and %v", m.Rows, m.Globals)
	}
}

func TestAReplacedCostComesBackWithinItsSuccessor(t *testing.T) {
	m := flat.NewModel()
	inner, outer := m.NewVar(ir.Range(0, 9)), m.NewVar(ir.Range(0, 30))
	m.Cost = outer
	p := New(m, nil, new(atomic.Bool))
	p.ReplaceCost(3, inner, 1)
	p.Require(flat.LE(p.Cost, 4))
	p.Finish()
	if m.Cost != outer || !slices.Equal(m.Domains[outer], ir.Range(1, 13)) || !m.Holds([]int64{0, 2, 7}) || m.Holds([]int64{0, 2, 8}) {
		t.Errorf("the cost is %d in %v, by %v", m.Cost, m.Domains[m.Cost], m.Rows)
	}
}

func TestAnEmptiedDomainLeavesAnEmptyClause(t *testing.T) {
	m := flat.NewModel()
	x := m.NewVar(ir.Range(0, 3))
	p := New(m, nil, new(atomic.Bool))
	p.Require(flat.GE(x, 4))
	p.Finish()
	if len(m.Domains[x]) == 0 || len(m.Clauses) != 1 || len(m.Clauses[0].Lits) > 0 {
		t.Errorf("the domain is %v, and the clauses are %v", m.Domains[x], m.Clauses)
	}
}
