package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Vehicles finds routes that are written as a circuit for each vehicle, with a loop at each visit
// that it leaves to the others, and a lone circuit with sums over its arcs. It adds lists, from
// which the successors then follow, with their quantities and sums. It is for local search.
func Vehicles(p *edit.Editor) {
	r := findCycles(p)
	if len(r.meanings) == 0 {
		return
	}
	visits, idle := findVisits(r), make([]bool, len(p.Rows))
	implied := findImplications(p)
	for _, members := range visits.fleets() {
		f := &cycleFleet{cycles: r, members: members, layerOf: map[int]int{}}
		if !f.findPlaces(visits) {
			continue
		}
		f.findGraph()
		f.readSums()
		if len(members) == 1 && len(f.sums) == 0 {
			continue
		}
		links := collect.Map(f.layers, func(l *cycleLayer) []link { return l.placed(findLinks(implied, l.successors)) })
		// A lone circuit with quantities may have several depots, which Successors tells from the visits.
		if len(members) > 1 || len(f.budgets[0]) > 0 || len(links[0]) == 0 {
			f.state(links, idle)
		}
	}
	p.DropRows(idle)
	r.dropGone()
}

// cycleFleet is cycles that share their visits.
type cycleFleet struct {
	*cycles
	fleet
	members  []int       // by layer: its cycle
	layerOf  map[int]int // by cycle
	layers   []*cycleLayer
	optional []bool // by visit
	sums     []arcSum
}

// cycleLayer is the cycle of one vehicle. Its start and its end are one node, or a fixed arc joins them.
type cycleLayer struct {
	*cycle
	start, end int
	places     []int // by node; noNode for one that is never visited
}

// idle returns the value of a successor that is no travel.
func (l *cycleLayer) idle(node int) int64 {
	if node == l.start {
		return l.loop(l.end)
	}
	return l.loop(node)
}

// arcOf returns the arc of the fleet's graph for a value of a successor, if that is travel.
func (l *cycleLayer) arcOf(node int, v int64) (a arc, travels bool) {
	to := int(v - l.base)
	a = arc{l.places[node], l.places[to]}
	return a, a.from != a.to && min(a.from, a.to) != noNode && (l.start == l.end || node != l.end && to != l.start)
}

func (l *cycleLayer) placed(links []link) (kept []link) {
	for _, own := range links {
		if a, travels := l.arcOf(own.from, l.loop(own.to)); travels {
			own.arc = a
			kept = append(kept, own)
		}
	}
	return kept
}

// findPlaces reports whether each cycle has a depot, and no visit twice.
func (f *cycleFleet) findPlaces(visits *sharedVisits) bool {
	numbers := map[int32]int{}
	for k, member := range f.members {
		l := &cycleLayer{cycle: f.all[member], places: slices.Repeat([]int{noNode}, f.all[member].nodes)}
		f.layerOf[member], f.layers = k, append(f.layers, l)
		l.start, l.end = visits.depotOf(member)
		met := map[int]bool{}
		for node, x := range l.next {
			if node == l.start || node == l.end || f.Entails(flat.EQ(x, l.loop(node))) {
				continue
			}
			place := collect.Number(numbers, visits.Find(visits.number(stop{member, node})))
			if met[place] {
				return false
			}
			if place == len(f.optional) {
				f.optional = append(f.optional, true)
			}
			l.places[node], met[place] = place, true
			f.optional[place] = f.optional[place] && f.Domains[x].Contains(l.loop(node)) && !visits.required[stop{member, node}]
		}
	}
	for _, l := range f.layers {
		if l.start == noNode {
			return false
		}
		l.places[l.start], l.places[l.end] = len(numbers), len(numbers)
	}
	return len(numbers) >= fewestLevels
}

func (f *cycleFleet) findGraph() {
	own := make([][]arc, len(f.layers))
	for k, l := range f.layers {
		for node := range l.next {
			for v := range l.heads(f.Editor, node).Values() {
				if a, travels := l.arcOf(node, v); travels {
					own[k] = append(own[k], a)
				}
			}
		}
	}
	f.join(own, f.optional)
}

func (f *cycleFleet) state(links [][]link, idle []bool) {
	depot := len(f.optional)
	visits, lists := make([]int, depot), make([][]int64, depot)
	var vehicles []vehicle
	var inputs []flat.Var
	for k, l := range f.layers {
		mayIdle := f.Domains[l.next[l.start]].Contains(l.idle(l.start)) && (l.start != l.end || l.body.MayBeEmpty)
		vehicles, inputs, f.gone[l.body] = append(vehicles, vehicle{depot, depot, !mayIdle}), append(inputs, l.next...), true
		for _, place := range l.places {
			if place != noNode && place != depot {
				visits[place], lists[place] = place, append(lists[place], int64(k))
			}
		}
	}
	listOf := func(visit int, allowed ir.Domain) flat.Var {
		return f.NewVar(allowed.Intersect(ir.DomainOf(append(lists[visit], -1)...)))
	}
	f.circuit = newLists(f.Editor, f.graph, visits, vehicles, listOf, f.readRoutes, inputs)
	f.stateQuantities(links, idle)
	f.stateSums()
	f.rewrite(f.restate)
	for k := range f.layers {
		f.defineSuccessors(k)
	}
}

func (f *cycleFleet) readRoutes(values []int64) [][]int {
	depot := len(f.optional)
	return collect.Map(f.layers, func(l *cycleLayer) (route []int) {
		for at := values[l.next[l.start]] - l.base; len(route) < depot; at = values[l.next[at]] - l.base {
			if at < 0 || at >= int64(l.nodes) || l.places[at] == depot || l.places[at] == noNode {
				break
			}
			route = append(route, l.places[at])
		}
		return route
	})
}

// travels returns the literal on the lists that a layer leaves a node for another.
func (f *cycleFleet) travels(k, node int) flat.Lit {
	c, l := f.circuit, f.layers[k]
	if node == l.start {
		return flat.LE(c.next[c.visits+k], int64(c.visits-1))
	}
	return flat.EQ(c.list[l.places[node]], int64(k))
}

// restate has a literal speak of the lists, if it says whether a vehicle travels from a node.
func (f *cycleFleet) restate(l *flat.Lit, at stop) {
	k, isMember := f.layerOf[at.cycle]
	if !isMember {
		return
	}
	switch rests, either := says(f.Editor, *l, f.layers[k].idle(at.node)); {
	case either && rests:
		*l = f.travels(k, at.node).Not()
	case either:
		*l = f.travels(k, at.node)
	}
}

// defineSuccessors makes those of a layer follow from the lists.
func (f *cycleFleet) defineSuccessors(k int) {
	c, l := f.circuit, f.layers[k]
	names := slices.Repeat([]int64{l.loop(l.end)}, len(c.next))
	for node, place := range l.places {
		if place != noNode && place < c.visits {
			names[place] = l.loop(node)
		}
	}
	for node, place := range l.places {
		switch x := l.next[node]; {
		case node == l.start:
			c.lookUp(x, c.next[c.visits+k], 0, names)
		case place == noNode || node == l.end:
		case len(f.layers) == 1:
			c.lookUp(x, c.next[place], 0, names)
		default:
			on, named := c.NewVar(ir.Range(0, 1)), c.NewVar(ir.DomainOf(names...))
			c.indicate(on, f.travels(k, node))
			c.lookUp(named, c.next[place], 0, names)
			c.AddGlobal(flat.NoOrigin, &flat.Element{Index: flat.Shifted{Var: on}, List: []flat.Var{c.NewVar(ir.DomainOf(l.loop(node))), named}, Result: x})
			c.Primary[x] = false
		}
	}
}
