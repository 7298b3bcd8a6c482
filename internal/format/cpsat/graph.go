package cpsat

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// arc joins two nodes, which are numbered from 0 in the order of their names.
type arc struct {
	from, to int
	literal  int64
}

// graph checks the arcs. It returns them by tail and then by head, and the names of the nodes that they touch.
func (r *reader) graph(a *arcsProto) (arcs []arc, nodes []int64) {
	r.sameLength("tails", len(a.tails), "heads", len(a.heads))
	r.sameLength("tails", len(a.tails), "literals", len(a.literals))
	nodes = slices.Concat(slices.Compact(slices.Clone(a.tails)), a.heads)
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	arcs = make([]arc, len(a.tails))
	looped := make([]bool, len(nodes))
	for i := range arcs {
		from, _ := slices.BinarySearch(nodes, a.tails[i])
		to, _ := slices.BinarySearch(nodes, a.heads[i])
		r.literal(a.literals[i])
		if from == to && looped[from] {
			r.invalid("node %d has two arcs to itself", nodes[from])
		}
		looped[from] = looped[from] || from == to
		arcs[i] = arc{from, to, a.literals[i]}
	}
	slices.SortStableFunc(arcs, func(a, b arc) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	return arcs, nodes
}

// runs splits arcs into the stretches that have the same key.
func runs(arcs []arc, key func(arc) int) (parts [][]arc) {
	for len(arcs) > 0 {
		length := 1
		for length < len(arcs) && key(arcs[length]) == key(arcs[0]) {
			length++
		}
		parts, arcs = append(parts, arcs[:length]), arcs[length:]
	}
	return parts
}

func (r *reader) taken(a arc) *ir.Expr { return r.literal(a.literal) }

// body gives each node a hidden successor, which the literals of its arcs name.
func (c *circuitProto) body(r *reader) ir.Body {
	arcs, nodes := r.graph(&c.arcsProto)
	leaving := runs(arcs, func(a arc) int { return a.from })
	switch {
	case len(nodes) == 0:
		return always()
	case len(leaving) < len(nodes):
		return never()
	}
	circuit := &constraint.Circuit[*ir.Expr]{MayBeEmpty: true}
	rules := append(make(ir.All, 0, len(arcs)+1), circuit)
	for node, out := range leaving {
		heads := collect.Map(out, func(a arc) int64 { return int64(a.to) })
		next := r.hidden("next", nodes[node], ir.DomainOf(heads...))
		circuit.Next = append(circuit.Next, next)
		for _, parallel := range runs(out, func(a arc) int { return a.to }) {
			follows := eq(next, r.number(int64(parallel[0].to)))
			if len(parallel) == 1 {
				rules = append(rules, ir.Apply(ir.OpIff, r.taken(parallel[0]), follows))
			} else {
				rules = append(rules, eq(ir.Apply(ir.OpAdd, collect.Map(parallel, r.taken)...), follows))
			}
		}
	}
	return rules
}

// body states the degrees, and a hidden rank that rises along each route, which rules out
// a cycle that misses the depot. Vehicles would add symmetry; presolve lifts this to lists.
func (c *routesProto) body(r *reader) ir.Body {
	arcs, nodes := r.graph(&c.arcsProto)
	for node, name := range nodes {
		if name != int64(node) {
			r.invalid("its nodes must be 0 to %d, each with an arc, but one is %d", len(nodes)-1, name)
		}
	}
	for _, dimension := range c.dimensions {
		r.sameLength("nodes", len(nodes), "expressions in a dimension", len(dimension.exprs))
		r.exprs(dimension.exprs)
	}
	if len(nodes) == 0 {
		return always()
	}
	ranks := make([]*ir.Expr, len(nodes))
	for node := 1; node < len(nodes); node++ {
		ranks[node] = r.hidden("rank", int64(node), ir.Range(0, int64(len(nodes)-1)))
	}
	var rules ir.All
	leaving, entering := make([][]*ir.Expr, len(nodes)), make([][]*ir.Expr, len(nodes))
	for _, a := range arcs {
		taken := r.taken(a)
		leaving[a.from], entering[a.to] = append(leaving[a.from], taken), append(entering[a.to], taken)
		var rank *ir.Expr
		switch {
		case a.from == 0 && a.to == 0:
			r.invalid("the depot, node 0, has an arc to itself")
		case a.to == 0:
			continue
		case a.from == a.to:
			rank = r.number(0)
		case a.from == 0:
			rank = r.number(1)
		default:
			rank = ir.Apply(ir.OpAdd, ranks[a.from], r.number(1))
		}
		rules = append(rules, ir.Apply(ir.OpImp, taken, eq(ranks[a.to], rank)))
	}
	for node := 1; node < len(nodes); node++ {
		rules = append(rules, r.exactlyOne(leaving[node]), r.exactlyOne(entering[node]))
	}
	return append(rules, eq(ir.Apply(ir.OpAdd, leaving[0]...), ir.Apply(ir.OpAdd, entering[0]...)))
}
