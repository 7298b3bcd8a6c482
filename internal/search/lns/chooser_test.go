package lns

import (
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func TestANeighbourhoodOfSparseBooleansKeepsOnlyOnes(t *testing.T) {
	for period, wantSparse := range map[int]bool{8: true, 2: false} {
		p, solution := &compile.Program{Problem: &ir.Problem{}, Net: engine.NewNetwork(), Structure: structure.Of(flat.NewModel())}, []int64{0}
		for i := range 80 {
			p.Primary, solution = append(p.Primary, p.Net.NewVar(ir.Range(0, 1))), append(solution, 1-int64(min(i%period, 1)))
		}
		e := engine.New(p.Net, new(atomic.Bool))
		c := newChooser(&strategy.Env{Rand: rand.New(rand.NewPCG(1, 2))}, p, e, solution, nil, nil)
		lastGroup := c.hoods[len(c.hoods)-1].group
		e.Push()
		c.restrict(&neighbourhood{group: lastGroup, free: (*chooser).atRandom, fraction: 0.3}, solution)
		var fixed [2]int
		for _, x := range p.Primary {
			if e.Fixed(x) {
				fixed[e.Min(x)]++
			}
		}
		if fixed[1] == 0 || (fixed[0] == 0) != wantSparse {
			t.Errorf("with a 1 in %d, it keeps %d zeros and %d ones", period, fixed[0], fixed[1])
		}
	}
}
