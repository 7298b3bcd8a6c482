package lns

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

const (
	poolSize = 8
	// Two solutions are alike if they differ in less than one in alikePart of the variables that decide them.
	alikePart = 20
)

// pool is good solutions of which no two are alike, the best first. Each has a value
// for every variable of the network.
type pool struct {
	members  [][]int64
	deciding []engine.Var
	cost     engine.Var
}

// offer keeps a copy of a solution in place of the members that it is like, unless one
// of those is better. It returns the work done.
func (p *pool) offer(solution []int64) int {
	work := len(p.members)*len(p.deciding) + len(solution)/8
	alike := func(member []int64) bool { return p.alike(member, solution) }
	better := 0
	for better < len(p.members) && p.members[better][p.cost] < solution[p.cost] {
		better++
	}
	if better == poolSize || slices.ContainsFunc(p.members[:better], alike) {
		return work
	}
	p.members = slices.DeleteFunc(p.members, alike)
	p.members = slices.Insert(p.members, better, slices.Clone(solution))
	p.members = p.members[:min(len(p.members), poolSize)]
	return work
}

func (p *pool) alike(a, b []int64) bool {
	differences := 0
	for _, x := range p.deciding {
		if a[x] != b[x] {
			differences++
		}
	}
	return differences*alikePart < len(p.deciding)
}

// draw returns a member, the better the likelier, or nil if there is none.
func (p *pool) draw(chance *rand.Rand) []int64 {
	if len(p.members) == 0 {
		return nil
	}
	return p.members[min(chance.IntN(len(p.members)), chance.IntN(len(p.members)))]
}
