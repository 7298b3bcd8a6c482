package local

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// orderedBins has as many bins as items, and wants their loads to fall. The loads follow the items.
func orderedBins(n int) *ir.Problem {
	const capacity = 12
	p := problemOver(2*n, ir.Range(0, int64(n-1)))
	var order ir.All
	for bin := range n {
		p.Vars[n+bin].Domain = ir.Range(0, capacity)
		share := func(item int) *ir.Expr {
			return times(int64(1+item*7%capacity), equal(ir.Var(item), ir.Const(int64(bin))))
		}
		post(p, equal(ir.Var(n+bin), sumOf(n, share)))
		if bin > 0 {
			order = append(order, ir.Apply(ir.OpLe, ir.Var(n+bin), ir.Var(n+bin-1)))
		}
	}
	post(p, order)
	return p
}

func TestRenamingSortsTheBins(t *testing.T) {
	if s, _ := newSearch(t, orderedBins(100), 1); !reach(s, 0, 100_000_000) {
		t.Errorf("%d violations are left", s.Violations())
	}
}

func TestRoutedEqualitiesAgreeWithTheDefinitions(t *testing.T) {
	const vars, values = 3, 9
	for seed := range uint64(200) {
		r, p := rand.New(rand.NewPCG(seed, 2)), problemOver(vars, ir.Range(0, values-1))
		test := func(i int) *ir.Expr {
			operands := []*ir.Expr{ir.Var(i % vars), ir.Const(r.Int64N(values + 1))}
			r.Shuffle(2, func(a, b int) { operands[a], operands[b] = operands[b], operands[a] })
			return times(1+r.Int64N(9), ir.Apply([]ir.Op{ir.OpEq, ir.OpNe}[r.IntN(2)], operands...))
		}
		p.Objectives = []ir.Objective{{Expr: sumOf(150, test)}}
		s, _ := newSearch(t, p, seed)
		if !slices.ContainsFunc(s.nodes, func(n node) bool { return n.kind == kindRouter }) {
			t.Fatalf("seed %d: nothing is routed", seed)
		}
		for round := range 20 {
			s.set(s.lifted.Vars[r.IntN(vars)], r.Int64N(values))
			if round%3 == 0 {
				s.settle()
				s.undo()
			}
			s.keep()
			if at := s.lifted.Restore(s.appendValues(nil)); s.cost() != costOf(p, at) {
				t.Fatalf("seed %d: the cost at %v is %d, want %d", seed, at, s.cost(), costOf(p, at))
			}
		}
	}
}
