package packing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestBinPacking(t *testing.T) {
	proptest.Check(t, 400, func(g *proptest.Gen) {
		c := &constraint.BinPacking[*ir.Expr]{Base: g.Rand.Int64N(5) - 2, AtMost: g.Rand.IntN(3) == 0}
		m, stray := g.Rand.Int64N(4), g.Rand.Int64N(4)/2
		bins := g.Vars(g.Rand.IntN(6), c.Base-stray*g.Rand.Int64N(2), c.Base+max(m-1, 0)+stray)
		if g.Rand.IntN(5) == 0 {
			bins = append(bins, g.WideVar(c.Base, c.Base+m))
		}
		var total int64
		for i := range bins {
			c.Sizes = append(c.Sizes, g.Rand.Int64N(6))
			total += c.Sizes[i]
		}
		mean := total / max(m, 1)
		loads := g.Vars(int(m), mean-3, mean+2)
		if m > 0 && len(bins) > 0 && g.Rand.IntN(12) == 0 {
			loads[0] = bins[0]
		}
		c.Bins, c.Loads = g.Exprs(bins...), g.Exprs(loads...)
		BinPacking(g.Net, bins, c.Base, c.Sizes, loads, c.AtMost)
		g.Expect(c)
	})
}

func TestBinPackingAcrossWords(t *testing.T) {
	proptest.Check(t, 60, func(g *proptest.Gen) {
		c := &constraint.BinPacking[*ir.Expr]{Base: g.Rand.Int64N(70), Sizes: []int64{1, 2, 2}}
		loads := slices.Repeat([]engine.Var{engine.Zero}, 130)
		used := []int64{g.Rand.Int64N(63), 63 + g.Rand.Int64N(2), 127 + g.Rand.Int64N(3)}
		var bins []engine.Var
		for _, b := range used {
			loads[b] = g.Var(0, 3)
			bins = append(bins, g.Net.NewVar(ir.DomainOf(g.Rand.Int64N(200)-70, c.Base+used[0], c.Base+used[1], c.Base+used[2])))
		}
		c.Bins, c.Loads = g.Exprs(bins...), g.Exprs(loads...)
		BinPacking(g.Net, bins, c.Base, c.Sizes, loads, false)
		g.Expect(c)
	})
}

// postPacking reads the items' bins and then the loads.
func postPacking(atMost bool, sizes ...int64) func(*engine.Network, []engine.Var) {
	return func(net *engine.Network, v []engine.Var) {
		BinPacking(net, v[:len(sizes)], 0, sizes, v[len(sizes):], atMost)
	}
}

func TestBinPackingRules(t *testing.T) {
	proptest.CheckSpanExamples(t, postPacking(true, 5, 4, 3), []proptest.SpanExample{
		{Rule: "packed", Before: []proptest.Span{{0, 0}, {0, 1}, {0, 1}, {0, 20}, {0, 20}}, At: 3, Want: proptest.Span{5, 20}},
		{Rule: "elimination", Before: []proptest.Span{{0, 0}, {0, 1}, {0, 1}, {8, 8}, {0, 20}}, At: 1, Want: proptest.Span{1, 1}},
		{Rule: "total", Before: []proptest.Span{{0, 1}, {0, 1}, {0, 1}, {0, 5}, {0, 20}}, At: 4, Want: proptest.Span{7, 20}},
	})
	proptest.CheckSpanExamples(t, postPacking(false, 5, 4, 3), []proptest.SpanExample{
		{Rule: "possible", Before: []proptest.Span{{-1, -1}, {-1, 0}, {-1, 0}, {0, 20}}, At: 3, Want: proptest.Span{0, 7}},
		{Rule: "commitment", Before: []proptest.Span{{-1, 0}, {-1, 0}, {-1, 0}, {8, 20}}, At: 0, Want: proptest.Span{0, 0}},
		{Rule: "total", Before: []proptest.Span{{0, 1}, {0, 1}, {0, 1}, {3, 20}, {0, 20}}, At: 4, Want: proptest.Span{0, 9}},
		{Rule: "gap above", Before: []proptest.Span{{-1, 0}, {-1, 0}, {-1, 0}, {6, 20}}, At: 3, Want: proptest.Span{7, 12}},
		{Rule: "gap below", Before: []proptest.Span{{-1, 0}, {-1, 0}, {-1, 0}, {0, 6}}, At: 3, Want: proptest.Span{0, 5}},
	})
	huge := append([]proptest.Span{{0, 19}, {0, 19}}, slices.Repeat([]proptest.Span{{-ir.Limit, ir.Limit}}, 20)...)
	proptest.CheckSpanExamples(t, postPacking(false, ir.Limit/2, ir.Limit/2), []proptest.SpanExample{{Rule: "huge", Before: huge, At: 2, Want: proptest.Span{0, ir.Limit}}})
}

func TestBinPackingIncrementalFixpoint(t *testing.T) {
	for seed := range uint64(16) {
		spans := append(slices.Repeat([]proptest.Span{{0, 3 + int64(seed>>1&1)}}, 10), slices.Repeat([]proptest.Span{{0, 16}}, 4)...)
		proptest.CheckIncrementalFixpoint(t, rand.New(rand.NewPCG(seed, 4)), spans, postPacking(seed&1 == 0, 9, 7, 7, 6, 5, 5, 4, 3, 3, 1))
	}
}

func TestNoSumGapsAreReal(t *testing.T) {
	r, gaps := rand.New(rand.NewPCG(1, 5)), 0
	for range 2000 {
		sizes, total, sums := make([]int64, 1+r.IntN(7)), int64(0), []int64{0}
		for i := range sizes {
			sizes[i] = 1 + r.Int64N(20)
			total += sizes[i]
			for _, sum := range sums {
				sums = append(sums, sum+sizes[i])
			}
		}
		slices.Sort(sums)
		slices.Sort(sizes)
		slices.Reverse(sizes)
		for target := range total + 2 {
			if below, above, gap := noSum(sizes, total, target); gap {
				gaps++
				if at, reached := slices.BinarySearch(sums, target); reached || sums[at-1] != below || sums[at] != above {
					t.Fatalf("%v has no gap %d..%d around %d", sizes, below, above, target)
				}
			}
		}
	}
	if gaps == 0 {
		t.Fatal("no gap was found")
	}
}
