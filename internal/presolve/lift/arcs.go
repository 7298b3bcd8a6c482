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
	r := &routing{flows: f, layers: layers, layerOf: map[flat.Var]int{}}
	r.readTallies()
	if r.findVisits() && r.findGraph() && r.findVehicles() {
		r.state()
	}
}

// routing is layers that serve one set of visits from one depot, which is the place after those.
type routing struct {
	*flows
	circuit  *circuit
	layers   []*layer
	layerOf  map[flat.Var]int // by Boolean of an arc
	tallies  []*tally
	placeOf  map[int]int // by vertex
	optional []bool      // by visit
	graph    *graph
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

func (r *routing) isArc(t flat.Term) bool {
	_, is := r.layerOf[t.Var]
	return is && r.arcOf(t.Var).from != r.arcOf(t.Var).to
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
	for x := range r.layerOf {
		for _, s := range r.sockets(x) {
			if r.isArc(flat.Term{Var: x}) {
				degrees[s]++
			}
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
	r.placeOf = map[int]int{}
	places, members := map[int32]int{}, map[int]int{}
	for _, l := range r.layers {
		for _, v := range l.vertices {
			r.placeOf[v] = collect.Number(places, visits.Find(int32(v)))
			members[r.placeOf[v]]++
		}
	}
	r.optional = make([]bool, len(places))
	for v, place := range r.placeOf {
		if size[v] != members[place] {
			return false
		}
		r.optional[place] = required[v] == 0
	}
	return true
}

// findGraph reports whether no layer has two arcs between the same places.
func (r *routing) findGraph() bool {
	var arcs []arc
	for _, l := range r.layers {
		own := l.graph(len(r.optional)+1, r.place).arcs
		if len(own) < len(l.vars) {
			return false
		}
		arcs = append(arcs, own...)
	}
	for place, optional := range r.optional {
		if optional {
			arcs = append(arcs, arc{place, place})
		}
	}
	r.graph = newGraph(len(r.optional)+1, arcs)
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
	r.stateQuantities(idle)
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

// defineArcs makes each Boolean a test of the successors, and each count of a vertex's arcs one of the lists.
func (r *routing) defineArcs() {
	c, depot := r.circuit, len(r.optional)
	nodes := int64(len(c.next))
	codes := slices.Clone(c.next[:depot]) // a successor together with its list
	for visit := 0; len(r.layers) > 1 && visit < depot; visit++ {
		codes[visit] = c.NewVar(ir.Range(-nodes, nodes*int64(len(r.layers))))
		terms := []flat.Term{{Coef: 1, Var: c.next[visit]}, {Coef: nodes, Var: c.list[visit]}, {Coef: -1, Var: codes[visit]}}
		c.Rows = append(c.Rows, flat.Row{Terms: flat.MergeTerms(terms), Relation: flat.Equal, Origin: flat.NoOrigin})
	}
	offered := make([][]int64, depot)
	for k, l := range r.layers {
		starts := c.next[depot:]
		if len(r.layers) > 1 {
			starts = starts[k : k+1]
		}
		for _, x := range l.vars {
			from, to := r.place(l.arcs[x].from), r.place(l.arcs[x].to)
			switch {
			case from == depot:
				c.indicateAny(x, starts, int64(to))
			case to == depot && len(r.layers) == 1:
				c.indicate(x, flat.GE(c.next[from], int64(depot)))
			default:
				if to == depot {
					to = c.end(k)
				}
				c.indicate(x, flat.EQ(codes[from], int64(to)+nodes*int64(k)))
				offered[from] = append(offered[from], int64(to)+nodes*int64(k))
			}
		}
		for i := 0; len(r.layers) > 1 && i < len(starts); i++ {
			r.restrictStart(l, starts[i])
		}
	}
	for visit := 0; len(r.layers) > 1 && visit < depot; visit++ {
		c.Restrict(codes[visit], ir.DomainOf(append(offered[visit], int64(visit)-nodes)...))
	}
	r.eachCount(r.defineCount)
}

// restrictStart leaves a vehicle the first visits that its own layer has.
func (r *routing) restrictStart(l *layer, start flat.Var) {
	heads := []ir.Interval{{Lo: int64(len(r.optional)), Hi: int64(len(r.circuit.next))}}
	for _, x := range l.vars {
		if l.arcs[x].from == noNode {
			heads = append(heads, ir.Point(int64(r.place(l.arcs[x].to))))
		}
	}
	r.circuit.Restrict(start, ir.Union(heads...))
}

// defineCount reads an equation that makes one Boolean the count of a socket's arcs, or 1 less that.
func (r *routing) defineCount(t *tally, counted []socket) {
	c, row, s := r.circuit, &r.circuit.Rows[t.row], counted[0]
	rest := slices.DeleteFunc(slices.Clone(row.Terms), r.isArc)
	if len(rest) != 1 || !row.IsEquation() || !rest[0].Unit() || !c.Boolean(rest[0].Var) || t.within != (ir.Interval{Hi: 1}) || len(row.Terms) != len(t.terms)+1 {
		return
	}
	var taken flat.Lit
	switch _, isLoop := r.layerOf[rest[0].Var]; {
	case isLoop || len(counted) > 1 || s.vertex == noNode && len(r.vehicles) > len(r.layers):
		return
	case s.vertex == noNode:
		taken = flat.LE(c.next[len(r.optional)+s.layer], int64(len(r.optional))-1)
	case len(r.layers) == 1:
		taken = flat.NE(c.next[r.place(s.vertex)], int64(r.place(s.vertex)))
	default:
		taken = flat.EQ(c.list[r.place(s.vertex)], int64(s.layer))
	}
	if row.Constant != 0 {
		taken = taken.Not()
	}
	c.indicate(rest[0].Var, taken)
}

// indicateAny makes x the truth of "one of the variables has a value".
func (c *circuit) indicateAny(x flat.Var, vars []flat.Var, value int64) {
	if len(vars) == 1 {
		c.indicate(x, flat.EQ(vars[0], value))
		return
	}
	tests := collect.Map(vars, func(y flat.Var) flat.View {
		test := c.NewVar(c.Domains[x])
		c.indicate(test, flat.EQ(y, value))
		return flat.View{Var: test}
	})
	c.AddGlobal(flat.NoOrigin, &flat.Maximum{Result: flat.View{Var: x}, List: tests})
	c.Primary[x] = false
}
