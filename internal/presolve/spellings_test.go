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
		{"successors", loadsAlongACircuit, hasRoutes(0, 0), false},
		{"predecessors", predecessors, hasRoutes(1, 1), false},
		{"waits", waits, hasRoutes(1, 1), false},
		{"first and last nodes", firstAndLastNodes, hasRoutes(2, 1), false},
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
