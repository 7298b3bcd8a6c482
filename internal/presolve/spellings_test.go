package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

func spellings() []spelling {
	hasMachines := func(n int, optional bool) func(*structure.Structure) bool {
		return func(s *structure.Structure) bool {
			all := s.Resources()
			return len(all) == n && len(all[0].Tasks) == 3 && all[0].Tasks[0].Optional == optional
		}
	}
	return []spelling{
		{"arcs", twoIndexArcs, hasRoutes(0, 1), false},
		{"arcs by vehicle", func(b *builder) { threeIndexArcs(b, false) }, hasRoutes(2, 2), false},
		{"levels by vehicle", func(b *builder) { threeIndexArcs(b, true) }, hasRoutes(2, 1), true},
		{"a circuit with sums", func(b *builder) { circuitsByVehicle(b, 1, false) }, hasLists(1), false},
		{"circuits of two vehicles", func(b *builder) { circuitsByVehicle(b, 2, false) }, hasLists(2), false},
		{"circuits of three vehicles", func(b *builder) { circuitsByVehicle(b, 3, false) }, hasLists(3), false},
		{"times along circuits", func(b *builder) { circuitsByVehicle(b, 2, true) }, hasRoutes(2, 1), false},
		{"circuits of tasks", func(b *builder) { circuitsOfTasks(b, false) }, hasSetups(false), false},
		{"one order of tasks", func(b *builder) { circuitsOfTasks(b, true) }, hasSetups(true), false},
		{"successors", loadsAlongACircuit, hasRoutes(0, 0), false},
		{"predecessors", predecessors, hasRoutes(1, 1), false},
		{"waits", waits, hasRoutes(1, 1), false},
		{"first and last nodes", firstAndLastNodes, hasRoutes(2, 1), false},
		{"positions", func(b *builder) { positionsOfATour(b, false) }, hasRoutes(1, 0), false},
		{"a ring", func(b *builder) { positionsOfATour(b, true) }, hasRoutes(1, 0), true},
		{"positions by vehicle", func(b *builder) { paddedRoutes(b, false) }, hasRoutes(2, 2), false},
		{"times by position", func(b *builder) { paddedRoutes(b, true) }, hasRoutes(2, 1), true},
		{"modes", valuesOfModes, func(s *structure.Structure) bool { return len(s.Model().Clauses) == 0 }, false},
		{"a count of vehicles", paidVehicles, func(s *structure.Structure) bool { return hasRoutes(0, 1)(s) && s.Sequences()[0].Priced }, false},
		{"pairs", func(b *builder) { clashingPairs(b, 1) }, hasMachines(1, false), false},
		{"choices", func(b *builder) { clashingPairs(b, 2) }, hasMachines(2, true), false},
	}
}

func (b *builder) constant(v int64) flat.Var { return b.variable(v, v) }

// require states terms <= limit where all the Booleans are 1, in one of three ways.
func (b *builder) require(style int, booleans []flat.Var, limit int64, terms ...flat.Term) {
	switch on := flat.GE(booleans[0], 1); {
	case style == 0 && len(booleans) == 1:
		b.row(flat.AtMost, limit, terms...).When = on
	case style == 1 && len(booleans) == 1: // through a Boolean that has no choice
		copy := b.variable(0, 1)
		b.clause(on.Not(), flat.GE(copy, 1))
		b.clause(on, flat.LE(copy, 0))
		b.row(flat.AtMost, limit, terms...).When = flat.GE(copy, 1)
	default:
		big := max(b.Activity(terms).Hi-limit, 0) + b.between(0, 1)
		for _, x := range booleans {
			terms, limit = append(terms, flat.Term{Coef: big, Var: x}), limit+big
		}
		b.row(flat.AtMost, limit, terms...)
	}
}

// arcBooleans returns them by tail and head. Place 0 is the depot, and a loop is never taken.
func (b *builder) arcBooleans(places int) (x [][]flat.Var) {
	for from := range places {
		x = append(x, b.booleans(places))
		b.Domains[x[from][from]] = ir.DomainOf(0)
	}
	return x
}

func column(x [][]flat.Var, to int) []flat.Var {
	return collect.Map(x, func(row []flat.Var) flat.Var { return row[to] })
}

func (b *builder) priced(vars []flat.Var) []flat.Term {
	return collect.Map(vars, func(x flat.Var) flat.Term { return flat.Term{Coef: b.between(0, 2), Var: x} })
}

func (b *builder) conserve(in, out []flat.Var) {
	b.row(flat.Equal, 0, slices.Concat(ones(in), flat.Negated(ones(out)))...)
}

// riseAlong makes a level rise along each arc between visits, or now and then stay as it is.
func (b *builder) riseAlong(x [][]flat.Var, levels []flat.Var, style int) {
	for to := 1; to < len(x); to++ {
		gap := min(b.between(0, 11), 1)
		for from := 1; from < len(x); from++ {
			if from != to {
				b.require(style, x[from][to:to+1], -gap, difference(levels[from-1], levels[to-1])...)
			}
		}
	}
}

func twoIndexArcs(b *builder) {
	const places = 4
	x, levels, degrees := b.arcBooleans(places), b.alike(places-1, 0, 2), b.IntN(4)
	for place := 1; place < places; place++ {
		switch in, out := column(x, place), x[place]; degrees {
		case 0:
			b.row(flat.Equal, 1, ones(in)...)
			b.row(flat.Equal, 1, ones(out)...)
		case 1, 2:
			b.row([]flat.Relation{flat.Equal, flat.AtMost}[degrees-1], 1, ones(out)...)
			b.conserve(in, out)
		default:
			visited := b.booleans(1)
			b.conserve(visited, in)
			b.conserve(out, visited)
		}
	}
	if fleet := b.IntN(4); fleet > 0 {
		b.row([]flat.Relation{flat.Equal, flat.AtMost}[b.IntN(2)], b.between(1, 2), ones(x[0])...)
	}
	b.riseAlong(x, levels, b.IntN(3))
	b.require(b.IntN(3), x[0][1:2], -1, flat.Term{Coef: -1, Var: levels[0]})
	b.require(b.IntN(3), x[2][:1], 1, flat.Term{Coef: 1, Var: levels[1]})
	b.minimise(b.priced(slices.Concat(x...))...)
}

func threeIndexArcs(b *builder, ownLevels bool) {
	const places = 4
	layers, levels, style := [][][]flat.Var{b.arcBooleans(places), b.arcBooleans(places)}, b.alike(places-1, 1, 2), b.IntN(3)
	var cost []flat.Term
	for k, x := range layers {
		var load []flat.Term
		for place := range places {
			b.conserve(column(x, place), x[place])
			if place > 0 && k == 1 {
				b.row(flat.Equal, 1, ones(slices.Concat(layers[0][place], x[place]))...)
			}
			for _, arc := range x[place] {
				load = append(load, flat.Term{Coef: int64(min(place, 1)), Var: arc})
			}
		}
		b.row(flat.AtMost, 1, ones(x[0])...)
		if !ownLevels {
			b.row(flat.AtMost, 2-int64(k)*b.between(0, 1), load...)
		} else if k > 0 {
			levels = b.alike(places-1, 1, 2)
		}
		b.riseAlong(x, levels, style)
		cost = append(cost, b.priced(slices.Concat(x...))...)
	}
	b.minimise(cost...)
}

func (b *builder) element(index flat.Var, list []flat.Var, result flat.Var) flat.Var {
	b.global(&flat.Element{Index: flat.Shifted{Var: index}, List: slices.Clone(list), Result: result})
	return result
}

func (b *builder) lookUp(index flat.Var, values ...int64) flat.Var {
	result := b.variable(slices.Min(values), slices.Max(values))
	b.global(&flat.Lookup{Index: flat.Shifted{Var: index}, Values: values, Result: result})
	return result
}

// lengths returns a variable for a random number on the arc that each variable selects.
func (b *builder) lengths(selectors []flat.Var, nodes int, lo, hi int64) []flat.Var {
	return collect.Map(selectors, func(x flat.Var) flat.Var {
		return b.lookUp(x, collect.Times(nodes, func() int64 { return b.between(lo, hi) })...)
	})
}

func (b *builder) tour(nodes int) []flat.Var {
	next := b.alike(nodes, 0, int64(nodes-1))
	for node, x := range next {
		b.Domains[x] = flat.Without(b.Domains[x], ir.DomainOf(int64(node)))
	}
	b.global(&constraint.Circuit[flat.Var]{Next: slices.Clone(next)})
	return next
}

func predecessors(b *builder) {
	const nodes = 4
	previous := b.tour(nodes)
	times, lengths := append([]flat.Var{flat.Zero}, b.alike(nodes-1, 0, 4)...), b.lengths(previous, nodes, 1, 2)
	for node := 1; node < nodes; node++ {
		before := b.element(previous[node], times, b.variable(0, 4))
		b.row(flat.AtMost, 0, append(difference(before, times[node]), flat.Term{Coef: 1, Var: lengths[node]})...)
	}
	switch b.IntN(3) {
	case 0:
		b.global(&constraint.Channel[flat.Var]{X: b.tour(nodes), Y: previous})
	case 1:
		next := b.tour(nodes)
		for node, x := range previous {
			b.element(x, next, b.constant(int64(node)))
		}
	}
	b.minimise(ones(lengths)...)
}

// waits has a time of arrival and one of leaving at each visit.
func waits(b *builder) {
	const nodes = 4
	next, exact := b.tour(nodes), b.IntN(2) == 0
	arrivals, departures := []flat.Var{b.variable(0, 5)}, []flat.Var{flat.Zero}
	for range nodes - 1 {
		arrival, departure := b.variable(0, 4), b.variable(0, 4)
		b.global(&flat.Maximum{Result: flat.View{Var: departure}, List: []flat.View{{Var: arrival, Offset: b.between(0, 3) / 3}, {Offset: b.between(0, 2)}}})
		arrivals, departures = append(arrivals, arrival), append(departures, departure)
	}
	for node, length := range b.lengths(next, nodes, 0, 1) {
		relation, reached := flat.AtMost, b.element(next[node], arrivals, b.variable(0, 5))
		if exact {
			relation = flat.Equal
		}
		b.row(relation, 0, append(difference(departures[node], reached), flat.Term{Coef: 1, Var: length})...)
	}
	b.minimise(ones(arrivals[:1])...)
}

// firstAndLastNodes has three visits, two starts and two ends, with a circuit or without.
func firstAndLastNodes(b *builder) {
	const visits, starts, nodes = 3, 5, 7
	next := collect.Times(starts, func() flat.Var { return b.over(ir.DomainOf(0, 1, 2, 5, 6)) })
	for node, x := range next {
		b.Domains[x] = flat.Without(b.Domains[x], ir.DomainOf(int64(node)))
	}
	b.global(flat.Different(flat.Unshifted(next), nil))
	if b.IntN(2) == 0 {
		b.global(&constraint.Circuit[flat.Var]{Next: append(slices.Clone(next), b.constant(4), b.constant(3))})
	}
	vehicles := append(b.alike(visits, 1, 2), b.constant(1), b.constant(2), b.constant(1), b.constant(2))
	loads := slices.Concat(b.alike(visits, 1, 2), []flat.Var{flat.Zero, flat.Zero}, b.alike(2, 1, 3))
	for node, x := range next {
		b.element(x, vehicles, vehicles[node])
		b.row(flat.Equal, -1, difference(loads[node], b.element(x, loads, b.variable(1, 3)))...)
	}
	b.minimise(ones(b.lengths(next, nodes, 0, 1))...)
}

// legsAlong returns the length from each stop of a list to the next, by a table or by an index.
func (b *builder) legsAlong(stops []flat.Var, lengths []int64, places int64, tabulated bool) (legs []flat.Var) {
	table := &ir.Tuples{Arity: 3}
	for i, length := range lengths {
		table.Cells = append(table.Cells, int64(i)/places, int64(i)%places, length)
	}
	for i, to := range stops[1:] {
		if tabulated {
			legs = append(legs, b.variable(0, 2))
			b.global(&constraint.Table[flat.Var]{List: []flat.Var{stops[i], to, legs[i]}, Tuples: table})
			continue
		}
		index := b.variable(0, places*places-1)
		b.row(flat.Equal, 0, flat.Term{Coef: places, Var: stops[i]}, flat.Term{Coef: 1, Var: to}, flat.Term{Coef: -1, Var: index})
		legs = append(legs, b.lookUp(index, lengths...))
	}
	return legs
}

func positionsOfATour(b *builder, ring bool) {
	const places = 5
	stops := b.alike(places, 0, places-1)
	b.global(flat.Different(flat.Unshifted(stops), nil))
	if ring {
		stops = append(stops, stops[0])
	}
	b.minimise(ones(b.legsAlong(stops, collect.Times(places*places, func() int64 { return b.between(0, 2) }), places, b.IntN(2) == 0))...)
}

// paddedRoutes has a few stops, and three positions for each of two vehicles. The depot is 0.
func paddedRoutes(b *builder, timed bool) {
	const positions = 3
	places := int64(5)
	if timed {
		places--
	}
	lengths := collect.Times(int(places*places), func() int64 { return b.between(0, 1) })
	lengths[0] = 0
	stops, tabulated := b.alike(2*positions, 0, places-1), b.IntN(2) == 0
	b.global(flat.Different(flat.Unshifted(stops), ir.DomainOf(0)))
	for stop := int64(1); stop < places; stop++ {
		b.clause(collect.Map(stops, func(x flat.Var) flat.Lit { return flat.EQ(x, stop) })...)
	}
	demands, closes := []int64{0, 1, 1, b.between(1, 2), b.between(1, 2)}, []int64{4, 2, 3, b.between(2, 3)}
	back := collect.Map(slices.Collect(slices.Chunk(lengths, int(places))), func(row []int64) int64 { return row[0] })
	var cost []flat.Var
	for route := range slices.Chunk(stops, positions) {
		legs, times := b.legsAlong(route, lengths, places, tabulated), b.alike(positions, 2, 2)
		cost = append(cost, b.lookUp(route[0], lengths[:places]...), b.lookUp(route[positions-1], back...))
		cost = append(cost, legs...)
		var load []flat.Var
		for k, x := range route {
			if k > 0 {
				b.clause(flat.NE(route[k-1], 0), flat.EQ(x, 0))
			}
			if !timed {
				load = append(load, b.lookUp(x, demands...))
				continue
			}
			b.Domains[times[k]] = ir.Range(2, 3)
			b.row(flat.AtMost, 0, difference(times[k], b.lookUp(x, closes...))...)
			if k > 0 {
				b.row(flat.AtMost, 0, append(difference(times[k-1], times[k]), flat.Term{Coef: 1, Var: legs[k-1]})...)
			}
		}
		if !timed {
			b.row(flat.AtMost, 4, ones(load)...)
		}
	}
	b.minimise(ones(cost)...)
}

// clashingPairs keeps three tasks apart, pair by pair, where they have chosen the same machine.
func clashingPairs(b *builder, machines int) {
	const tasks = 3
	starts, style := b.alike(tasks, 0, 4), b.IntN(3)
	choices := b.alike(tasks, 1, int64(machines))
	for i, first := range starts {
		for j, second := range starts[:i] {
			gaps := [2]int64{b.between(1, 2), b.between(1, 2)}
			orders := b.booleans(2)
			lits := []flat.Lit{flat.GE(orders[0], 1), flat.GE(orders[1], 1)}
			if machines > 1 {
				lits = append(lits, flat.GE(b.variable(0, 1), 1))
				b.row(flat.Differs, 0, difference(choices[i], choices[j])...).When = lits[2]
				b.atMostOne(lits...)
			}
			b.require(style, orders[:1], -gaps[0], difference(first, second)...)
			b.require(style, orders[1:], -gaps[1], difference(second, first)...)
			b.clause(lits...)
		}
	}
	b.minimise(b.priced(starts)...)
}

// valuesOfModes has each mode give a value to two variables, though now and then one leaves it open.
func valuesOfModes(b *builder) {
	modes, values := b.booleans(2+b.IntN(3)), []flat.Var{b.variable(0, 3), b.variable(0, b.between(1, 3))}
	b.row(flat.Equal, 1, ones(modes)...)
	for _, mode := range modes {
		for _, x := range values {
			if b.IntN(16) > 0 {
				b.clause(flat.LE(mode, 0), flat.EQ(x, b.between(0, b.Max(x))))
			}
		}
	}
	b.minimise(b.terms(values)...)
}

func paidVehicles(b *builder) {
	const places = 4
	x, used := b.arcBooleans(places), b.variable(0, b.between(2, 3))
	for place := 1; place < places; place++ {
		b.row(flat.Equal, 1, ones(column(x, place))...)
		b.row(flat.Equal, 1, ones(x[place])...)
	}
	b.conserve([]flat.Var{used}, [][]flat.Var{x[0], column(x, 0)}[b.IntN(2)])
	b.riseAlong(x, b.alike(places-1, 0, 2), b.IntN(3))
	b.minimise(flat.Term{Coef: 3, Var: used}, flat.Term{Coef: 1, Var: b.define(b.priced(slices.Concat(x...))...)})
}
