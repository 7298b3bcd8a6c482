package packing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestNoOverlap(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		axes := g.Rand.IntN(4)
		boxes := make([]flat.Box, g.Rand.IntN([...]int{3, 5, 4, 3}[axes]))
		c := &constraint.NoOverlap[*ir.Expr]{ZeroIgnored: g.Rand.IntN(2) == 0}
		pool := g.Vars(len(boxes)*axes, -1, 2-int64(min(axes/2, len(boxes)*axes/6)))
		if len(pool) > 0 && len(pool) < 5 {
			pool[0] = g.WideVar(-1, 1)
		}
		for i := range boxes {
			b := &boxes[i]
			b.Origin = pool[i*axes : (i+1)*axes]
			for range axes {
				switch g.Rand.IntN(2 * len(pool)) {
				case 0, 1:
					b.Length = append(b.Length, g.Var(-1, 2))
				case 2:
					b.Length = append(b.Length, pool[g.Rand.IntN(len(pool))])
				default:
					b.Length = append(b.Length, g.Const(1+g.Rand.Int64N(2+int64(axes/2))))
				}
			}
			c.Boxes = append(c.Boxes, constraint.Box[*ir.Expr]{Origin: g.Exprs(b.Origin...), Length: g.Exprs(b.Length...)})
		}
		NoOverlap(g.Net, boxes, c.ZeroIgnored)
		g.Expect(c)
	})
}

func TestNoOverlapWhereFewBoxesCanMeet(t *testing.T) {
	proptest.Check(t, 100, func(g *proptest.Gen) {
		var boxes []flat.Box
		c := &constraint.NoOverlap[*ir.Expr]{ZeroIgnored: g.Rand.IntN(2) == 0}
		for range 6 {
			b := flat.Box{
				Origin: []engine.Var{g.Const(g.Rand.Int64N(9)), g.Var(0, 2)},
				Length: []engine.Var{g.Const(g.Rand.Int64N(4)), g.Const(1 + g.Rand.Int64N(2))},
			}
			boxes = append(boxes, b)
			c.Boxes = append(c.Boxes, constraint.Box[*ir.Expr]{Origin: g.Exprs(b.Origin...), Length: g.Exprs(b.Length...)})
		}
		NoOverlap(g.Net, boxes, c.ZeroIgnored)
		g.Expect(c)
	})
}

// postRectangles reads x, y, width and height for each box.
func postRectangles(net *engine.Network, v []engine.Var) {
	var boxes []flat.Box
	for b := range slices.Chunk(v, 4) {
		boxes = append(boxes, flat.Box{Origin: b[:2], Length: b[2:]})
	}
	NoOverlap(net, boxes, true)
}

func TestNoOverlapRules(t *testing.T) {
	square := []proptest.Span{{4, 4}, {0, 0}, {3, 3}, {3, 3}}
	beside := func(box ...proptest.Span) []proptest.Span { return append(box, square...) }
	proptest.CheckSpanExamples(t, postRectangles, []proptest.SpanExample{
		{Rule: "after", Before: beside(proptest.Span{3, 9}, proptest.Span{0, 2}, proptest.Span{2, 2}, proptest.Span{2, 2}), At: 0, Want: proptest.Span{7, 9}},
		{Rule: "before", Before: beside(proptest.Span{0, 6}, proptest.Span{0, 2}, proptest.Span{2, 2}, proptest.Span{2, 2}), At: 0, Want: proptest.Span{0, 2}},
		{Rule: "length", Before: beside(proptest.Span{1, 6}, proptest.Span{0, 2}, proptest.Span{2, 9}, proptest.Span{2, 2}), At: 2, Want: proptest.Span{2, 3}},
		{Rule: "two ways", Before: beside(proptest.Span{3, 9}, proptest.Span{0, 3}, proptest.Span{2, 2}, proptest.Span{2, 2}), At: 0, Want: proptest.Span{3, 9}},
		{Rule: "vanishes", Before: beside(proptest.Span{5, 5}, proptest.Span{1, 1}, proptest.Span{0, 2}, proptest.Span{2, 2}), At: 2, Want: proptest.Span{0, 0}},
		{Rule: "overlap", Before: beside(proptest.Span{3, 6}, proptest.Span{0, 2}, proptest.Span{2, 2}, proptest.Span{2, 2}), At: -1, Want: proptest.Span{}},
	})
}

func TestNoOverlapIncrementalFixpoint(t *testing.T) {
	for seed := range uint64(10) {
		spans := slices.Repeat([]proptest.Span{{0, 5}, {0, 5}, {0, 3}, {2, 3}}, 6)
		proptest.CheckIncrementalFixpoint(t, rand.New(rand.NewPCG(seed, 3)), spans, postRectangles)
	}
}
