package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// router finds the load of a value.
type router struct {
	values []int64 // sorted and distinct
	loads  []nodeID
	dense  bool
}

func newRouter(values []int64, loads []nodeID) router {
	return router{values, loads, values[len(values)-1]-values[0] == int64(len(values)-1)}
}

func (r *router) load(v int64) nodeID {
	if r.dense {
		if i := uint64(v - r.values[0]); i < uint64(len(r.loads)) {
			return r.loads[i]
		}
	} else if i, found := slices.BinarySearch(r.values, v); found {
		return r.loads[i]
	}
	return noNode
}

func (g *graph) route(r *router, v, weight int64) {
	if id := r.load(v); id != noNode {
		n := &g.nodes[id]
		if !n.queued {
			g.enqueue(id, n)
		}
		n.acc += weight
	}
}

// loads returns, for each value, the total weight of the items that take it. A
// move updates them in constant time.
func (pl *plan) loads(items []*ir.Expr, weights, values []int64) []*ir.Expr {
	var r *router
	inputs := []*ir.Expr{pl.newVirtual(virtual{inputs: items})}
	loads := make([]*ir.Expr, len(values))
	for k, v := range values {
		loads[k] = pl.newVirtual(virtual{inputs, func(b *builder, _ *guards) nodeID {
			if r == nil {
				// That the items are defined is a requirement of its own.
				r = b.router(b.integers(new(guards), items), weights, values)
			}
			return r.load(v)
		}})
	}
	return loads
}

func (b *builder) router(items []nodeID, weights, values []int64) *router {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	var s shape
	for i, item := range items {
		s.operands = append(s.operands, term{weights[i], item})
		s.Lo, s.Hi = s.Lo+min(weights[i], 0), s.Hi+max(weights[i], 0)
	}
	hub := b.push(node{kind: kindRouter, aux: int32(len(b.routers))}, s)
	r := newRouter(values, make([]nodeID, len(values)))
	b.routers = append(b.routers, r)
	s.movable = b.shapes[hub].movable
	s.grain = max(1, float64(s.Hi-s.Lo)/float64(max(len(items), 1)))
	for i, v := range values {
		s.constant = v
		r.loads[i] = b.push(node{kind: kindLoad, level: b.nodes[hub].level + 1}, shape{})
		b.shapes[r.loads[i]] = s
	}
	for _, t := range s.operands {
		if id := r.load(b.value(t.node)); id != noNode {
			b.nodes[id].acc += t.coef
			b.nodes[id].value += t.coef
		}
	}
	return &r
}
