package hunt

import (
	"errors"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// dealing puts items into bins, which may be alike and may have a price. A stray constraint may join them.
func dealing(seed uint64) *ir.Problem {
	const bins, items = 3, 3
	g := newGenerator(seed, 12)
	some := func() []int64 { return collect.Times(items, func() int64 { return g.between(2, 7) }) }
	sizes, prices, alike, charged := some(), some(), g.oneIn(2), g.oneIn(2)
	cost, takers := ir.Apply(ir.OpAdd, ir.Const(g.between(-2, 2))), make([][]*ir.Expr, items)
	for range bins {
		if !alike {
			sizes, prices = some(), some()
		}
		held, capacity := g.alike(items, 0, 1), ir.Const(9)
		if charged {
			used := g.alike(1, 0, 1)[0]
			capacity, cost.Args = ir.Apply(ir.OpMul, capacity, used), append(cost.Args, ir.Apply(ir.OpMul, ir.Const(5), used))
		}
		g.require(ir.Apply(ir.OpLe, weightedSum(sizes, held), capacity))
		cost.Args = append(cost.Args, weightedSum(prices, held))
		for i, x := range held {
			takers[i] = append(takers[i], x)
		}
	}
	for _, list := range takers {
		sum, wanted := ir.Apply(ir.OpAdd, list...), ir.Const(oneOf[int64](g.Rand, 1, 1, 2))
		g.require(oneOf(g.Rand, ir.Apply(ir.OpEq, sum, wanted), ir.Apply(ir.OpLe, wanted, sum), ir.Apply(ir.OpLe, sum, wanted)))
	}
	if g.oneIn(3) {
		g.require(g.body(1))
	}
	g.p.Objectives = []ir.Objective{{Expr: cost, Maximize: g.oneIn(3)}}
	return g.p
}

func TestPatterns(t *testing.T) {
	each(t, 300, func(tally *Tally, seed uint64) error {
		p := dealing(seed)
		known, _ := BruteForce(p)
		tally.Problems++
		err := tally.judge(p, setup{race.Config{Mix: "patterns", Workers: 1, Seed: seed, MemoryLimit: plenty}, seed%4 == 0}, known, hang)
		if errors.Is(err, errUnfinished) { // its bounds and solutions were right, but did not meet
			tally.Skipped++
			return nil
		}
		return err
	})
}

// The linear relaxation needs only 43 rolls for these orders too, but search alone finds no such plan.
func TestPatternsCutStockFromTheFewestRolls(t *testing.T) {
	widths := []int64{310, 163, 472, 354, 463, 484, 216, 487, 245, 502, 276, 340, 313, 343}
	ordered := []int64{8, 5, 8, 15, 4, 8, 12, 10, 4, 8, 16, 7, 5, 9}
	g, rolls, pieces := newGenerator(0, 12), ir.Apply(ir.OpAdd), make([][]*ir.Expr, len(widths))
	for range 60 {
		cut, used := g.alike(len(widths), 0, 7), g.alike(1, 0, 1)[0]
		g.require(ir.Apply(ir.OpLe, weightedSum(widths, cut), ir.Apply(ir.OpMul, ir.Const(1000), used)))
		rolls.Args = append(rolls.Args, used)
		for i, x := range cut {
			pieces[i] = append(pieces[i], x)
		}
	}
	for i, list := range pieces {
		g.require(ir.Apply(ir.OpLe, ir.Const(ordered[i]), ir.Apply(ir.OpAdd, list...)))
	}
	unrelated := g.alike(2, 0, 9999)
	g.require(ir.Apply(ir.OpLe, ir.Const(7), ir.Apply(ir.OpMax, unrelated...)))
	g.p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(3), rolls), ir.Const(2))}}
	result, err := race.Run(t.Context(), g.p, race.Config{Mix: "patterns", Workers: 1})
	if err != nil || result.Status != race.Optimum || result.Best.Objective != 3*43+2 {
		t.Errorf("got %+v, %v", result, err)
	}
}
