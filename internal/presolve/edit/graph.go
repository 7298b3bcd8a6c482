package edit

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// cliqueCover grows a clique greedily round each edge that no earlier one covers.
type cliqueCover struct {
	neighbours [][]int32
	covered    [][]bool
}

const CliqueWork = 1 << 21

// CoverByCliques offers cliques of three nodes or more, with how many of their edges
// are new. Those that are taken count as covered.
func CoverByCliques(nodes int, edges [][2]int32, take func(clique []int32, fresh int) bool) *cliqueCover {
	arcs := slices.Grow(slices.Clip(edges), len(edges))
	for _, e := range edges {
		arcs = append(arcs, [2]int32{e[1], e[0]})
	}
	g, flags := collect.NewGraph(nodes, arcs), make([]bool, len(arcs))
	c := &cliqueCover{make([][]int32, nodes), make([][]bool, nodes)}
	for n := range int32(nodes) {
		slices.Sort(g.From(n))
		c.neighbours[n], c.covered[n] = slices.Compact(g.From(n)), flags[g.Start[n]:g.Start[n+1]]
	}
	var clique, common []int32
	for work := -8 * len(edges); len(edges) > 0 && work < CliqueWork; edges = edges[1:] {
		e := edges[0]
		if c.Covers(e[0], e[1]) {
			continue
		}
		clique, common = append(clique[:0], e[0], e[1]), append(common[:0], c.neighbours[e[0]]...)
		for {
			work += len(common)
			common = intersection(common, c.neighbours[clique[len(clique)-1]])
			if len(common) == 0 {
				break
			}
			clique = append(clique, slices.MaxFunc(common, func(a, b int32) int { return len(c.neighbours[a]) - len(c.neighbours[b]) }))
		}
		work += len(clique) * len(clique)
		fresh := 0
		c.eachEdge(clique, func(covered *bool) {
			if !*covered {
				fresh++
			}
		})
		if len(clique) > 2 && take(clique, fresh) {
			c.eachEdge(clique, func(covered *bool) { *covered = true })
		}
	}
	return c
}

func (c *cliqueCover) flag(a, b int32) *bool {
	at, _ := slices.BinarySearch(c.neighbours[min(a, b)], max(a, b))
	return &c.covered[min(a, b)][at]
}

// Covers takes an edge of the graph.
func (c *cliqueCover) Covers(a, b int32) bool { return *c.flag(a, b) }

func (c *cliqueCover) eachEdge(clique []int32, visit func(covered *bool)) {
	for i, a := range clique {
		for _, b := range clique[:i] {
			visit(c.flag(a, b))
		}
	}
}

// intersection keeps, in place, the elements of a that the sorted b has.
func intersection(a, b []int32) []int32 {
	return slices.DeleteFunc(a, func(n int32) bool {
		_, found := slices.BinarySearch(b, n)
		return !found
	})
}
