package hunt

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// commonForm returns a small problem of a form for which the relaxation has rows, cuts or bounds of its
// own, with any other constraint and any other term in its objective.
func commonForm(seed uint64) *ir.Problem {
	g := newGenerator(seed, 15)
	variables := func(n int, most int64) []*ir.Expr {
		return collect.Times(n, func() *ir.Expr { return g.declare(ir.Range(0, most), g.Int64N(most+1)) })
	}
	times := func(lo, hi int64, e *ir.Expr) *ir.Expr { return ir.Apply(ir.OpMul, ir.Const(g.between(lo, hi)), e) }
	sum := func(list []*ir.Expr, term func(*ir.Expr) *ir.Expr) *ir.Expr {
		return ir.Apply(ir.OpAdd, collect.Map(list, term)...)
	}
	var terms []*ir.Expr
	compare := func(op ir.Op, list []*ir.Expr) {
		for i, x := range list {
			for _, y := range list[:i] {
				terms = append(terms, times(-9, 6, ir.Apply(op, x, y)))
			}
		}
	}
	switch seed % 4 {
	case 0: // a ranking
		places := variables(5, 4)
		g.require(&constraint.AllDifferent[*ir.Expr]{List: places})
		compare(oneOf(g.Rand, ir.OpLt, ir.OpLe), places)
	case 1: // a seating plan
		tables := variables(7, 2)
		for table := range int64(3) {
			seated := sum(tables, func(x *ir.Expr) *ir.Expr { return ir.Apply(ir.OpEq, x, ir.Const(table)) })
			g.require(ir.Apply(ir.OpLe, seated, ir.Const(g.between(3, 4))))
		}
		compare(ir.OpEq, tables)
	case 2: // tardiness
		starts := variables(4, 7)
		constants := func(most int64) []*ir.Expr {
			return collect.Times(len(starts), func() *ir.Expr { return ir.Const(g.between(1, most)) })
		}
		g.require(&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(starts, constants(3), constants(2)), Capacity: ir.Const(2)})
		for _, x := range starts {
			terms = append(terms, times(1, 5, ir.Apply(ir.OpMax, ir.Const(0), ir.Apply(ir.OpSub, x, ir.Const(g.between(0, 2))))))
		}
	default: // a blend
		amounts := variables(2, 60)
		for range 2 {
			g.require(ir.Apply(ir.OpLe, ir.Const(g.between(300, 700)), sum(amounts, func(x *ir.Expr) *ir.Expr { return times(2, 19, x) })))
		}
		for _, x := range amounts {
			terms = append(terms, times(3, 9, x), times(-2, 4, ir.Apply(ir.OpAbs, ir.Apply(ir.OpSub, x, ir.Const(g.between(0, 20))))))
		}
	}
	g.require(g.accepting(func() ir.Body { return g.body(1) }, 20))
	g.p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, append(terms, g.linear(1, 0))...)}}
	return g.p
}

func TestRelaxationsOfCommonForms(t *testing.T) {
	each(t, 120, func(tally *Tally, seed uint64) error {
		r, p := rand.New(rand.NewPCG(seed, 15)), commonForm(seed)
		known, isWhole := BruteForce(p)
		tally.Problems++
		if !isWhole {
			tally.Skipped++
			return nil
		}
		slices.SortFunc(known, func(a, b []int64) int { return cmp.Compare(cost(p, a), cost(p, b)) })
		config := race.Config{Mix: oneOf(r, "lp", "lp-tree", "lp-dive:cuts=false,lp-lns,lp-learn"), Workers: 1, Seed: seed, MemoryLimit: plenty}
		return tally.judge(p, setup{presolve: r.IntN(3) > 0, Config: config}, known, hang)
	})
}
