package graph

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestPauses(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		n, lists, breaks := 1+g.Rand.IntN(2), 1+g.Rand.IntN(2), g.Rand.IntN(3)
		below := func(count int, lo, limit int64) []int64 {
			return collect.Times(count, func() int64 { return lo + g.Rand.Int64N(limit-lo) })
		}
		c := &constraint.Pauses[engine.Var]{
			Next: g.Vars(n, 0, int64(n-1+g.Rand.IntN(4)/3)), List: g.Vars(n, -g.Rand.Int64N(2), int64(lists-1)),
			Leaving: g.Vars(n, 0, 2), Arriving: g.Vars(n, 2, 5), Starts: g.Vars(breaks, 0, 4),
			Owners: below(breaks, 0, int64(lists)), Lengths: below(breaks, 1, 3), Stay: below(n, 0, 2),
			Steps: randomMatrices(g, lists, n, 0, 2, constraint.Impassable),
		}
		c.Departures = c.Starts // so the frame holds
		Pauses(g.Net, c)
		g.Expect(constraint.Convert(constraint.Global[engine.Var](c), g.Expr))
	})
}
