package local

import (
	"math"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// design has rows of a given weight, in lexicographic order both ways, and minimises
// the most that two rows have in common.
func design(rows, columns int, weight int64) *ir.Problem {
	p := problemOver(rows*columns, ir.Range(0, 1))
	row := func(i int) []*ir.Expr {
		return listOf(columns, func(k int) *ir.Expr { return ir.Var(i*columns + k) })
	}
	column := func(k int) []*ir.Expr {
		return listOf(rows, func(i int) *ir.Expr { return ir.Var(i*columns + k) })
	}
	overlap := ir.Apply(ir.OpMax)
	for i := range rows {
		post(p, equal(ir.Apply(ir.OpAdd, row(i)...), ir.Const(weight)))
		for j := range i {
			overlap.Args = append(overlap.Args, sumOf(columns, func(k int) *ir.Expr { return ir.Apply(ir.OpMul, row(i)[k], row(j)[k]) }))
		}
		if i > 0 {
			post(p, &constraint.Lex[*ir.Expr]{Lesser: row(i - 1), Greater: row(i)})
		}
	}
	for k := 1; k < columns; k++ {
		post(p, &constraint.Lex[*ir.Expr]{Lesser: column(k - 1), Greater: column(k)})
	}
	p.Objectives = []ir.Objective{{Expr: overlap}}
	return p
}

func TestAidsFindATightDesign(t *testing.T) {
	const optimum, work = 6, 200_000_000
	if s, b := newSearchWith(t, design(8, 28, 14), 1, Aided); !reach(s, optimum, work) || b.best.Cost != optimum {
		t.Errorf("the bound is %d, want %d", s.bound, optimum)
	}
}

func TestOrdersThatBreakNoSymmetryAreEnforced(t *testing.T) {
	p := problemOver(4, ir.Range(0, 9))
	post(p, &constraint.Lex[*ir.Expr]{Lesser: []*ir.Expr{ir.Var(0), ir.Var(1)}, Greater: []*ir.Expr{ir.Var(2), ir.Var(3)}, Strict: true})
	post(p, ir.Apply(ir.OpLe, ir.Var(2), ir.Var(0)))
	p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpSub, ir.Var(3), ir.Var(1))}}
	for seed := range uint64(20) {
		if s, b := newSearchWith(t, p, seed, Aided); !reach(s, 1, 10_000_000) || b.best.Cost != 1 {
			t.Fatalf("seed %d: the bound is %d, want 1", seed, s.bound)
		}
	}
}

// The board fails the test if it is given anything but a solution.
func TestAidsLoseNoOptimum(t *testing.T) {
	for seed := range uint64(300) {
		p, g := randomProblem(seed, 4, 1)
		shifted := func(i int) *ir.Expr { return ir.Apply(ir.OpAdd, ir.Var(i), ir.Const(g.small())) }
		maximize := g.IntN(2) == 0
		extremum := ir.Apply([]ir.Op{ir.OpMax, ir.OpMin}[oneIf(maximize)], listOf(len(p.Vars), shifted)...)
		p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, extremum, ir.Const(g.small())), Maximize: maximize}}
		post(p, &constraint.Lex[*ir.Expr]{Lesser: []*ir.Expr{ir.Var(0), ir.Var(1)}, Greater: []*ir.Expr{ir.Var(1 + g.IntN(2)), ir.Var(3)}})
		optimum := int64(math.MaxInt64)
		eachAssignment(p, nil, func(values []int64) {
			if p.Check(values) == nil {
				optimum = min(optimum, costOf(p, values))
			}
		})
		if optimum == math.MaxInt64 {
			continue
		}
		if s, b := newSearchWith(t, p, seed, Aided); !reach(s, optimum, 20_000_000) || b.best.Cost != optimum {
			t.Errorf("seed %d: the bound is %d, want %d", seed, s.bound, optimum)
		}
	}
}
