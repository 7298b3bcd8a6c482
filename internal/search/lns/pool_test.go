package lns

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
)

func TestThePoolKeepsTheBestOfEachKind(t *testing.T) {
	const vars, kinds = 3 * alikePart, 2 * poolSize
	p := &pool{cost: vars}
	for x := range engine.Var(vars) {
		p.deciding = append(p.deciding, x)
	}
	r, least := rand.New(rand.NewPCG(1, 1)), slices.Repeat([]int64{1 << 30}, kinds)
	for _, cost := range r.Perm(200) {
		kind := r.Int64N(kinds)
		solution := append(slices.Repeat([]int64{kind}, vars), int64(cost))
		solution[1+r.IntN(vars-1)] = -1
		least[kind] = min(least[kind], int64(cost))
		p.offer(solution)
	}
	var costs []int64
	for _, member := range p.members {
		costs = append(costs, member[vars])
	}
	if want := slices.Sorted(slices.Values(least))[:poolSize]; !slices.Equal(costs, want) {
		t.Errorf("the pool has the costs %v, want %v", costs, want)
	}
}
