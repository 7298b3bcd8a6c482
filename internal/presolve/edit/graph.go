package edit

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// graph lists the heads of the arcs that leave each node.
type graph struct{ start, heads []int32 }

func NewGraph(nodes int, arcs [][2]int32) graph {
	start, heads := collect.Group(nodes, func(add func(tail, head int32)) {
		for _, arc := range arcs {
			add(arc[0], arc[1])
		}
	})
	return graph{start, heads}
}

func (g graph) from(n int32) []int32 { return g.heads[g.start[n]:g.start[n+1]] }

// EachCycle visits the strongly connected components of two nodes or more, by
// Tarjan's algorithm.
func (g graph) EachCycle(visit func(nodes []int32)) {
	const finished = math.MaxInt32
	type frame struct{ node, next, order int32 }
	low := make([]int32, len(g.start)-1) // 0 until it is reached
	var open []int32
	var path []frame
	enter := func(n int32) {
		open = append(open, n)
		low[n] = int32(len(open))
		path = append(path, frame{node: n, order: low[n]})
	}
	for root := range low {
		if low[root] == 0 {
			enter(int32(root))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if heads := g.from(top.node); int(top.next) < len(heads) {
				if head := heads[top.next]; low[head] == 0 {
					enter(head)
				} else {
					low[top.node] = min(low[top.node], low[head])
					top.next++
				}
				continue
			}
			path = path[:len(path)-1]
			if low[top.node] < top.order {
				continue
			}
			component := open[top.order-1:]
			if len(component) > 1 {
				visit(component)
			}
			for _, n := range component {
				low[n] = finished
			}
			open = open[:top.order-1]
		}
	}
}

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
	g, flags := NewGraph(nodes, arcs), make([]bool, len(arcs))
	c := &cliqueCover{make([][]int32, nodes), make([][]bool, nodes)}
	for n := range int32(nodes) {
		slices.Sort(g.from(n))
		c.neighbours[n], c.covered[n] = slices.Compact(g.from(n)), flags[g.start[n]:g.start[n+1]]
	}
	var clique, common []int32
	for work := 0; len(edges) > 0 && work < CliqueWork; edges = edges[1:] {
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
