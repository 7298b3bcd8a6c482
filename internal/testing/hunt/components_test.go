package hunt

import (
	"errors"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// separable returns a problem of independent blocks, each too large for presolve to settle, and
// a solution that is optimal by brute force on each. The sum of their costs may be scaled or limited.
func separable(seed uint64) (p *ir.Problem, known [][]int64) {
	const size = 7
	g, total := newGenerator(seed, 11), ir.Apply(ir.OpAdd, ir.Const(3))
	maximize := g.oneIn(3)
	var best []int64
	for range 2 + g.IntN(3) {
		first, constraints := len(g.p.Vars), len(g.p.Constraints)
		vars := g.alike(size, 0, 3)
		g.pool, g.made = nil, nil
		for i := range size {
			g.pool = append(g.pool, first+i)
			g.require(ir.Apply(ir.OpNe, vars[i], vars[(i+1)%size]))
		}
		g.require(g.accepting(func() ir.Body { return g.body(1) }, 1))
		block := ir.Objective{Expr: weightedSum(g.smallWeights(size), vars), Maximize: maximize}
		total.Args = append(total.Args, block.Expr)
		best = append(best, bestOfBlock(g.p.Constraints[constraints:], block, first, size)...)
	}
	g.p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpMul, ir.Const(g.between(1, 3)), total), Maximize: maximize}}
	if len(best) < len(g.p.Vars) {
		return g.p, nil
	}
	return g.p, [][]int64{best}
}

// bestOfBlock tries every value from 0 to 3 for so many variables. It returns nil without a solution.
func bestOfBlock(constraints []ir.Constraint, o ir.Objective, first, size int) (best []int64) {
	var all ir.All
	for _, c := range constraints {
		all = append(all, c.Body)
	}
	values, least := make([]int64, first+size), ir.Infinity
	for code := range int64(1) << (2 * size) {
		for i := range size {
			values[first+i] = code >> (2 * i) & 3
		}
		if all.Holds(values) && o.Cost(values) < least {
			best, least = append(best[:0], values[first:]...), o.Cost(values)
		}
	}
	return best
}

func TestComponents(t *testing.T) {
	each(t, 40, func(tally *Tally, seed uint64) error {
		p, known := separable(seed)
		tally.Problems++
		if valid := p.Validate() == nil; !valid {
			tally.Skipped++
			return nil
		}
		// Local search gives the components solutions to adopt, and proves nothing.
		config := race.Config{Mix: []string{"components", "jump,components"}[seed%2], Workers: 1, Seed: seed, ConflictLimit: 20_000, MemoryLimit: plenty}
		err := tally.judge(p, setup{config, true}, known, hang)
		if errors.Is(err, errUnfinished) { // presolve has left too little to separate
			tally.Skipped++
			return nil
		}
		return err
	})
}
