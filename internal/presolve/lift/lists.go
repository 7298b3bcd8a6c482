package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// circuit is successors on which to state what was read on a graph of places.
type circuit struct {
	*edit.Editor
	*graph
	next []flat.Var
	base int64
	// tails and heads give each node's place as arcs leave it and as they enter it.
	tails, heads []int32
	// list has that of each node, if the circuit is one of lists. Its first nodes are then the visits.
	list    []flat.Var
	visits  int
	isVisit []bool // by place
}

// inPlace returns the circuit whose nodes are the places.
func inPlace(p *edit.Editor, g *graph, s successors) *circuit {
	places := make([]int32, s.nodes)
	for node := range places {
		places[node] = int32(node)
	}
	return &circuit{Editor: p, graph: g, next: s.next, base: s.base, tails: places, heads: places}
}

// vehicle is a list that is to be made.
type vehicle struct {
	start, end int // places
	busy       bool
}

// newLists states a sequence of the visits, along the arcs of the graph. It gets the lists that each
// visit may be on, and the places on each list in a solution.
func newLists(p *edit.Editor, g *graph, visits []int, vehicles []vehicle, listOf func(visit int, lists ir.Domain) flat.Var, read func(values []int64) [][]int, inputs []flat.Var) *circuit {
	c := &circuit{Editor: p, graph: g, visits: len(visits), tails: collect.Map(visits, func(place int) int32 { return int32(place) })}
	c.heads, c.isVisit = slices.Clone(c.tails), make([]bool, g.places())
	for _, place := range visits {
		c.isVisit[place] = true
	}
	for k, v := range vehicles {
		c.tails, c.heads = append(c.tails, int32(v.start)), append(c.heads, int32(vehicles[(k+len(vehicles)-1)%len(vehicles)].end))
	}
	entered := make([][]int64, g.places()) // by place: its nodes
	for node, place := range c.heads {
		entered[place] = append(entered[place], int64(node))
	}
	sequence := &constraint.Sequence[flat.Var]{}
	for node, place := range c.tails {
		p.Poll()
		var nodes []int64
		for _, a := range g.from(int(place)) {
			nodes = append(nodes, entered[a.to]...)
		}
		arcs := ir.DomainOf(nodes...)
		if k := node - c.visits; k >= 0 {
			arcs = arcs.Intersect(ir.Range(0, int64(c.visits-1)))
			if !vehicles[k].busy {
				arcs = ir.Union(append(arcs, ir.Point(int64(c.end(k))))...)
			}
			c.list = append(c.list, p.NewVar(ir.DomainOf(int64(k))))
		} else {
			optional, lists := arcs.Contains(int64(node)), ir.Range(0, int64(len(vehicles)-1))
			if optional {
				lists = ir.Range(-1, lists.Max())
			}
			sequence.Optional, c.list = append(sequence.Optional, optional), append(c.list, listOf(node, lists))
		}
		c.next = append(c.next, newVarOrRefute(p, arcs))
		p.Primary[c.next[node]] = true
	}
	sequence.Next, sequence.List = slices.Clone(c.next), slices.Clone(c.list[:c.visits])
	p.AddGlobal(flat.NoOrigin, &constraint.Circuit[flat.Var]{Next: slices.Clone(c.next), MayBeEmpty: len(vehicles) == 1 && !slices.Contains(sequence.Optional, false)})
	p.AddGlobal(flat.NoOrigin, sequence)
	p.Introduce(func(values []int64) { c.follow(values, read(values), entered) }, c.next, c.list, inputs)
	return c
}

func newVarOrRefute(p *edit.Editor, d ir.Domain) flat.Var {
	if len(d) == 0 {
		p.Refute()
		d = ir.DomainOf(0)
	}
	return p.NewVar(d)
}

// end returns the node at which a list ends.
func (c *circuit) end(list int) int { return c.visits + (list+1)%(len(c.tails)-c.visits) }

// follow sets the successors and the lists to routes of places.
func (c *circuit) follow(values []int64, routes [][]int, entered [][]int64) {
	for node := range c.visits {
		values[c.next[node]], values[c.list[node]] = int64(node), -1
	}
	for list := range len(c.next) - c.visits {
		at := int64(c.visits + list)
		for k := 0; list < len(routes) && k < len(routes[list]); k++ {
			node := entered[routes[list][k]][0]
			values[c.next[at]], values[c.list[node]], at = node, int64(list), node
		}
		values[c.next[at]] = int64(c.end(list))
	}
}

// matrix returns one by node, of values by arc.
func (c *circuit) matrix(values []int64, loose []bool) *constraint.Matrix {
	m := c.graph.matrix(values, loose, c.isIdle)
	if c.list != nil {
		m.Tails, m.Heads, m.Visits = c.tails, c.heads, c.visits
	}
	return m
}

// isIdle reports whether an arc leaves a visit out or a vehicle at home. A matrix of lists has 0 there.
func (c *circuit) isIdle(a arc) bool {
	return c.list != nil && (a.from == a.to || !c.isVisit[a.from] && !c.isVisit[a.to])
}

// listed returns the lists of the nodes, if the matrices differ by list.
func (c *circuit) listed(all constraint.Matrices) []flat.Var {
	if len(all) == 1 {
		return nil
	}
	return slices.Clone(c.list)
}

// total returns a variable for the sum of the arcs that are taken.
func (c *circuit) total(values constraint.Matrices) flat.Var {
	t := &constraint.Total[flat.Var]{Next: slices.Clone(c.next), List: c.listed(values), Base: c.base, Values: values}
	t.Result = c.NewVar(ir.Union(t.Bounds()))
	c.AddGlobal(flat.NoOrigin, t)
	return t.Result
}

// accumulation returns a quantity on the graph as one by node. Lists that share a depot get their own
// copy of a new level there, and the loosest value of one that the problem has.
func (c *circuit) accumulation(q *quantity) *constraint.Accumulation[flat.Var] {
	least, loose, most := q.bounds()
	a := &constraint.Accumulation[flat.Var]{Next: slices.Clone(c.next), Base: c.base, Least: constraint.Matrices{c.matrix(least, loose)}}
	if slices.Equal(least, most) {
		a.Most = a.Least
	} else if most != nil {
		a.Most = constraint.Matrices{c.matrix(most, nil)}
	}
	a.Leaving, a.Arriving = c.levels(q, q.leaving, c.tails, c.Min), c.levels(q, q.arriving, c.heads, c.Max)
	return a
}

func (c *circuit) levels(q *quantity, byPlace []flat.Var, places []int32, loosest func(flat.Var) int64) []flat.Var {
	nodes := make([]int, len(byPlace))
	for _, place := range places {
		nodes[place]++
	}
	return collect.Map(places, func(place int32) flat.Var {
		x := byPlace[place]
		switch {
		case nodes[place] == 1 || c.Fixed(x):
		case q.fresh[x]:
			x = c.NewVar(c.Domains[x])
			q.fresh[x] = true
		default:
			x = c.NewVar(ir.DomainOf(loosest(x)))
		}
		return x
	})
}

// state adds an accumulation, whose fresh levels follow in a solution from their least steps.
func (c *circuit) state(a *constraint.Accumulation[flat.Var], fresh map[flat.Var]bool) {
	c.AddGlobal(flat.NoOrigin, a)
	if len(fresh) == 0 {
		return
	}
	c.Introduce(func(values []int64) {
		for start, x := range a.Leaving {
			from := start
			for left := len(a.Next); left > 0 && !fresh[x]; left-- {
				to, list := values[a.Next[from]]-a.Base, int64(0)
				if to < 0 || to >= int64(len(a.Next)) || !fresh[a.Arriving[to]] {
					break
				}
				if a.List != nil {
					list = values[a.List[from]]
				}
				values[a.Arriving[to]] = values[a.Leaving[from]] + a.Least.On(int(list)).At(from, int(to))
				from = int(to)
				if a.Leaving[from] != a.Arriving[from] {
					break
				}
			}
		}
	}, a.Next, a.List, a.Leaving, a.Arriving)
}

// indicate makes x, which is a Boolean, the truth of a literal.
func (c *circuit) indicate(x flat.Var, l flat.Lit) {
	c.Indicators, c.Primary[x] = append(c.Indicators, flat.Indicator{Lit: l, Var: x, Origin: flat.NoOrigin}), false
}

// lookUp makes x the entry that a variable selects, counted from base.
func (c *circuit) lookUp(x, index flat.Var, base int64, entries []int64) {
	c.AddGlobal(flat.NoOrigin, &flat.Lookup{Index: flat.Shifted{Var: index, Offset: -base}, Values: entries, Result: x})
	c.Primary[x] = false
}

// replace puts x in the place of the terms of a row that it sums.
func replace(r *flat.Row, summed func(flat.Term) bool, x flat.Var) {
	r.Terms = flat.MergeTerms(append(slices.DeleteFunc(slices.Clone(r.Terms), summed), flat.Term{Coef: 1, Var: x}))
}
