package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Arcs finds routes that are written with a Boolean for each arc, or for each arc and vehicle: rows
// on the degrees, and a quantity that rises along the arcs, in the manner of Miller, Tucker and Zemlin.
// It adds lists, from which the Booleans then follow, with their quantities and sums. It is for local search.
func Arcs(p *edit.Editor) {
	if len(p.Introduced) > 0 { // an earlier try has found them
		return
	}
	f, layers := findLayers(p)
	if len(layers) == 0 {
		return
	}
	r := &routing{flows: f, layers: layers, layerOf: slices.Repeat([]int{noNode}, len(p.Domains))}
	r.readTallies()
	if r.findVisits() && r.findGraph() && r.findVehicles() {
		r.state()
	}
}

// routing is layers that serve one set of visits from one depot, which is the place after those.
type routing struct {
	*flows
	fleet
	layers   []*layer
	layerOf  []int // by variable; noNode for one that is no arc
	tallies  []*tally
	placeOf  []int  // by vertex
	optional []bool // by visit
	vehicles []vehicle
}

// tally is the terms of a row that are on arcs, and the range that the rest of it leaves them.
type tally struct {
	row    int
	terms  []flat.Term
	within ir.Interval
	isRule bool // it is on the degrees
}

func (r *routing) arcOf(x flat.Var) arc { return r.layers[r.layerOf[x]].arcs[x] }

func (r *routing) place(vertex int) int {
	if vertex == noNode {
		return len(r.optional)
	}
	return r.placeOf[vertex]
}

// number returns that of a Boolean's arc in the graph.
func (r *routing) number(x flat.Var) int {
	a := r.arcOf(x)
	i, _ := r.graph.find(arc{r.place(a.from), r.place(a.to)})
	return i
}

func (r *routing) isInLayer(x flat.Var) bool {
	return int(x) < len(r.layerOf) && r.layerOf[x] != noNode
}

func (r *routing) isArc(t flat.Term) bool {
	return r.isInLayer(t.Var) && r.arcOf(t.Var).from != r.arcOf(t.Var).to
}

func (r *routing) readTallies() {
	p := r.Editor
	for k, l := range r.layers {
		for _, x := range l.vars {
			r.layerOf[x] = k
		}
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		if !edit.Always(row) || row.Relation == flat.Differs {
			continue
		}
		terms := r.expand(i)
		t := &tally{row: i, terms: slices.DeleteFunc(slices.Clone(terms), func(t flat.Term) bool { return !r.isArc(t) })}
		rest := p.Activity(slices.DeleteFunc(slices.Clone(terms), r.isArc))
		t.within = ir.Interval{Lo: -constraint.Unbounded, Hi: row.Constant - rest.Lo}
		if row.Relation == flat.Equal {
			t.within.Lo = row.Constant - rest.Hi
		}
		if len(t.terms) > 0 && !slices.ContainsFunc(t.terms, func(t flat.Term) bool { return t.Coef > 0 }) {
			t.terms, t.within = flat.Negated(t.terms), t.within.Negated()
		}
		if len(t.terms) > 0 {
			r.tallies = append(r.tallies, t)
		}
	}
}

// socket is where arcs leave a vertex of a layer, or its depot, or where they enter it.
type socket struct {
	layer, vertex int
	enters        bool
}

func (r *routing) sockets(x flat.Var) [2]socket {
	return [...]socket{{r.layerOf[x], r.arcOf(x).from, false}, {r.layerOf[x], r.arcOf(x).to, true}}
}

// eachCount visits the tallies that count all arcs of some sockets on one side, at most one of each layer.
func (r *routing) eachCount(visit func(t *tally, counted []socket)) {
	degrees := map[socket]int{}
	for x := range flat.Var(len(r.layerOf)) {
		for side := 0; side < 2 && r.isArc(flat.Term{Var: x}); side++ {
			degrees[r.sockets(x)[side]]++
		}
	}
	for _, t := range r.tallies {
		r.Poll()
		for side := 0; side < 2 && !slices.ContainsFunc(t.terms, func(t flat.Term) bool { return t.Coef != 1 }); side++ {
			var counted []socket
			byLayer, arcs, alone := map[int]socket{}, 0, true
			for _, term := range t.terms {
				s := r.sockets(term.Var)[side]
				if _, met := byLayer[s.layer]; !met {
					byLayer[s.layer], counted, arcs = s, append(counted, s), arcs+degrees[s]
				}
				alone = alone && byLayer[s.layer] == s
			}
			if alone && arcs == len(t.terms) {
				t.isRule = true
				visit(t, counted)
			}
		}
	}
}

// findVisits joins the vertices that at most one arc leaves, and reports whether that covers all.
func (r *routing) findVisits() bool {
	visits := collect.NewPartition(len(r.vertices))
	size, required := make([]int, len(r.vertices)), make([]int, len(r.vertices)) // of the largest such set that has a vertex
	r.eachCount(func(t *tally, counted []socket) {
		if slices.ContainsFunc(counted, func(s socket) bool { return s.vertex == noNode }) {
			return
		}
		for _, s := range counted {
			if t.within.Hi <= 1 {
				visits.Join(int32(counted[0].vertex), int32(s.vertex))
				size[s.vertex] = max(size[s.vertex], len(counted))
			}
			if t.within.Lo >= 1 {
				required[s.vertex] = max(required[s.vertex], len(counted))
			}
		}
	})
	r.placeOf = make([]int, len(r.vertices))
	places, members := map[int32]int{}, map[int]int{}
	for _, l := range r.layers {
		for _, v := range l.vertices {
			r.placeOf[v] = collect.Number(places, visits.Find(int32(v)))
			members[r.placeOf[v]]++
		}
	}
	r.optional = make([]bool, len(places))
	for _, l := range r.layers {
		for _, v := range l.vertices {
			if size[v] != members[r.placeOf[v]] {
				return false
			}
			r.optional[r.placeOf[v]] = required[v] == 0
		}
	}
	return true
}

// findGraph reports whether no layer has two arcs between the same places.
func (r *routing) findGraph() bool {
	own := collect.Map(r.layers, func(l *layer) []arc { return l.graph(len(r.optional)+1, r.place).arcs })
	for k, l := range r.layers {
		if len(own[k]) < len(l.vars) {
			return false
		}
	}
	r.join(own, r.optional)
	return true
}

// findVehicles counts the routes that may leave the depot. Of several layers, each must be one vehicle.
func (r *routing) findVehicles() bool {
	depot := len(r.optional)
	trips := slices.Repeat([]ir.Interval{{Hi: int64(depot)}}, len(r.layers))
	r.eachCount(func(t *tally, counted []socket) {
		if len(counted) == 1 && counted[0].vertex == noNode {
			trips[counted[0].layer] = trips[counted[0].layer].Meet(t.within)
		}
	})
	for _, allowed := range trips {
		if allowed.Empty() || allowed.Hi == 0 || len(trips) > 1 && allowed.Hi > 1 {
			return false
		}
		for k := range allowed.Hi {
			r.vehicles = append(r.vehicles, vehicle{depot, depot, k < allowed.Lo})
		}
	}
	return true
}

func (r *routing) state() {
	p, depot := r.Editor, len(r.optional)
	visits, lists := make([]int, depot), make([][]int64, depot)
	var booleans []flat.Var
	for k, l := range r.layers {
		booleans = append(booleans, l.vars...)
		for _, v := range l.vertices {
			visits[r.place(v)], lists[r.place(v)] = r.place(v), append(lists[r.place(v)], int64(k))
		}
	}
	listOf := func(visit int, allowed ir.Domain) flat.Var {
		if len(r.layers) > 1 {
			allowed = allowed.Intersect(ir.DomainOf(append(lists[visit], -1)...))
		}
		return p.NewVar(allowed)
	}
	r.circuit = newLists(p, r.graph, visits, r.vehicles, listOf, r.reader(booleans), booleans)
	idle := make([]bool, len(p.Rows))
	r.stateQuantities(collect.Map(r.layers, func(l *layer) []link { return r.linksOf(l, r.place) }), idle)
	r.findBudgets()
	r.stateBudgets()
	r.stateTotals()
	r.defineArcs()
	p.DropRows(idle)
}

// reader returns a function that reads the routes from the Booleans.
func (r *routing) reader(booleans []flat.Var) func([]int64) [][]int {
	depot, layers := len(r.optional), len(r.layers)
	arcs := collect.Map(booleans, func(x flat.Var) [3]int32 {
		return [...]int32{int32(r.place(r.arcOf(x).from)), int32(r.place(r.arcOf(x).to)), int32(r.layerOf[x])}
	})
	return func(values []int64) [][]int {
		next, firsts := slices.Repeat([]int32{int32(depot)}, depot), make([][]int32, layers)
		for i, a := range arcs {
			switch {
			case values[booleans[i]] != 1:
			case int(a[0]) == depot:
				firsts[a[2]] = append(firsts[a[2]], a[1])
			default:
				next[a[0]] = a[1]
			}
		}
		var routes [][]int
		for _, own := range firsts {
			if len(own) == 0 {
				routes = append(routes, nil)
			}
			for _, at := range own {
				var route []int
				for ; int(at) != depot && len(route) < depot; at = next[at] {
					route = append(route, int(at))
				}
				routes = append(routes, route)
			}
		}
		return routes
	}
}
