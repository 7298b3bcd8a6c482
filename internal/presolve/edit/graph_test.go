package edit

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
)

const nodes = 8

// anyArcs also returns which nodes each reaches by one arc.
func anyArcs(seed uint64, most int) (arcs [][2]int32, linked [nodes][nodes]bool) {
	r := rand.New(rand.NewPCG(seed, 1))
	for range r.IntN(most) {
		if from, to := r.Int32N(nodes), r.Int32N(nodes); from != to {
			arcs, linked[from][to] = append(arcs, [2]int32{from, to}), true
		}
	}
	return arcs, linked
}

func closure(reaches [nodes][nodes]bool) [nodes][nodes]bool {
	for via := range nodes {
		for from := range nodes {
			for to := range nodes {
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}
	}
	return reaches
}

func TestCyclesAreTheNodesThatReachEachOther(t *testing.T) {
	for seed := range uint64(300) {
		arcs, linked := anyArcs(seed, 16)
		reaches, sets := closure(linked), collect.NewPartition(nodes)
		collect.NewGraph(nodes, arcs).EachCycle(func(cycle []int32) {
			for _, n := range cycle {
				sets.Join(n, cycle[0])
			}
		})
		for a := range int32(nodes) {
			for b := range a {
				if (sets.Find(a) == sets.Find(b)) != (reaches[a][b] && reaches[b][a]) {
					t.Fatalf("seed %d: %d and %d are misplaced in %v", seed, a, b, arcs)
				}
			}
		}
	}
}

func TestACoverHasOnlyCliquesAndKnowsTheirEdges(t *testing.T) {
	largest := 0
	for seed := range uint64(300) {
		edges, linked := anyArcs(seed, 50)
		var covered [nodes][nodes]bool
		cover := CoverByCliques(nodes, edges, func(clique []int32, _ int) bool {
			largest = max(largest, len(clique))
			for i, a := range clique {
				for _, b := range clique[:i] {
					covered[a][b], covered[b][a] = true, true
					if !linked[a][b] && !linked[b][a] {
						t.Fatalf("seed %d: %v is no clique of %v", seed, clique, edges)
					}
				}
			}
			return true
		})
		for _, e := range edges {
			if cover.Covers(e[0], e[1]) != covered[e[0]][e[1]] {
				t.Fatalf("seed %d: the cover is wrong about %v", seed, e)
			}
		}
	}
	if largest < 5 {
		t.Errorf("the largest clique has %d nodes", largest)
	}
}
