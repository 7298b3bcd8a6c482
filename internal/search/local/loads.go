package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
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
func (b *builder) loads(items []*ir.Expr, weights, values []int64) []*ir.Expr {
	if len(values) == 0 {
		return nil
	}
	r := b.router(b.integers(nil, items), weights, values)
	return collect.Map(values, func(v int64) *ir.Expr { return b.name(r.load(v)).Expr() })
}

// countTests is the tests over loads that a global stands for, less those that define a variable.
type countTests struct {
	tests     []*ir.Expr
	equations map[int64]int // by variable: a test that equates it with something
}

func newCountTests(tests []*ir.Expr, vars int) *countTests {
	c := &countTests{tests, map[int64]int{}}
	for i, test := range tests {
		for _, side := range test.Args {
			if test.Op == ir.OpEq && side.Op == ir.OpVar && side.Value < int64(vars) {
				c.equations[side.Value] = i
			}
		}
	}
	return c
}

// take removes an equation of x, and returns its other side.
func (c *countTests) take(x flat.Var) *ir.Expr {
	at := c.equations[int64(x)]
	other := otherSide(c.tests[at], x)
	c.tests[at] = ir.Const(1)
	return other
}

// otherSide takes a comparison of which one side is x.
func otherSide(comparison *ir.Expr, x flat.Var) *ir.Expr {
	if first := comparison.Args[0]; first.Op != ir.OpVar || first.Value != int64(x) {
		return first
	}
	return comparison.Args[1]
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
