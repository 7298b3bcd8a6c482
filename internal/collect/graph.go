package collect

import "math"

// Graph lists the heads of the arcs that leave each node.
type Graph struct {
	// Start has the number of each node's first arc, and then that of all.
	Start []int32
	heads []int32
}

// NewGraph takes each arc as its tail and its head.
func NewGraph(nodes int, arcs [][2]int32) Graph {
	start, heads := Group(nodes, func(add func(tail, head int32)) {
		for _, arc := range arcs {
			add(arc[0], arc[1])
		}
	})
	return Graph{start, heads}
}

// From returns the heads of the arcs that leave n.
func (g Graph) From(n int32) []int32 { return g.heads[g.Start[n]:g.Start[n+1]] }

// EachCycle visits the strongly connected components of two nodes or more, by
// Tarjan's algorithm.
func (g Graph) EachCycle(visit func(nodes []int32)) {
	const finished = math.MaxInt32
	type frame struct{ node, next, order int32 }
	low := make([]int32, len(g.Start)-1) // 0 until it is reached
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
			if heads := g.From(top.node); int(top.next) < len(heads) {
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
