package cpsat_test

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

func (g *generator) kinds() []func() (proto, test) {
	counting := func(number int, name string, allowed func(held, all int) bool) func() (proto, test) {
		return func() (proto, test) {
			literals := several(g, g.literal)
			return nest(number, name, integers(1, "literals", literals...)), func(v assignment) bool { return allowed(count(v, literals), len(literals)) }
		}
	}
	return []func() (proto, test){
		counting(3, "bool_or", func(held, _ int) bool { return held > 0 }),
		counting(4, "bool_and", func(held, all int) bool { return held == all }),
		counting(5, "bool_xor", func(held, _ int) bool { return held%2 == 1 }),
		counting(26, "at_most_one", func(held, _ int) bool { return held <= 1 }),
		counting(29, "exactly_one", func(held, _ int) bool { return held == 1 }),
		g.empty, g.linearConstraint, g.linearConstraint, g.maximum, g.product, g.division, g.modulo, g.allDifferent, g.element,
		g.table, g.automaton, g.inverse, g.circuit, g.routes, g.noOverlap, g.noOverlap, g.noOverlap2D, g.cumulative, g.reservoir,
	}
}

func (g *generator) empty() (proto, test) { return proto{}, func(assignment) bool { return true } }

func (g *generator) linearConstraint() (proto, test) {
	e := g.sum(g.IntN(4))
	ends, has := g.set()
	p := nest(12, "linear", integers(1, "vars", e.vars...), integers(2, "coeffs", e.coeffs...), integers(3, "domain", ends...))
	return p, func(v assignment) bool { return has(e.at(v)) }
}

func (g *generator) function(number int, name string, list []expr, gives func(operands []int64, result int64) bool) (proto, test) {
	target := g.operand()
	p := target.field(1, "target")
	if g.slips() {
		target, p = expr{}, proto{}
	}
	return nest(number, name, p, fields(2, "exprs", list)), func(v assignment) bool { return gives(evaluate(v, list), target.at(v)) }
}

func (g *generator) maximum() (proto, test) {
	return g.function(27, "lin_max", several(g, g.operand), func(a []int64, result int64) bool { return len(a) > 0 && slices.Max(a) == result })
}

func (g *generator) product() (proto, test) {
	return g.function(11, "int_prod", several(g, g.operand), func(factors []int64, result int64) bool {
		product := big.NewInt(1)
		for _, factor := range factors {
			product.Mul(product, big.NewInt(factor))
		}
		return product.Cmp(big.NewInt(result)) == 0
	})
}

func (g *generator) division() (proto, test) {
	divisor := pick(g, g.affine(1, 3), expr{[]int64{g.integer(-2, 1)}, []int64{2}, 1})
	if g.slips() {
		divisor = g.operand()
	}
	return g.function(7, "int_div", []expr{g.linear(-7, 7), divisor}, func(a []int64, result int64) bool { return a[1] != 0 && a[0]/a[1] == result })
}

func (g *generator) modulo() (proto, test) {
	list := append([]expr{g.linear(-7, 7)}, collect.Times(g.length(1), func() expr { return g.affine(1, 4) })...)
	return g.function(8, "int_mod", list, func(a []int64, result int64) bool { return a[0]%a[1] == result })
}

func (g *generator) allDifferent() (proto, test) {
	list := several(g, g.operand)
	return nest(13, "all_diff", fields(1, "exprs", list)), func(v assignment) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(evaluate(v, list))))) == len(list)
	}
}

func (g *generator) element() (proto, test) {
	index, target := plain(g.integer(-1, 3)), plain(g.integer(0, 2))
	vars := collect.Times(1+g.IntN(3), func() int64 { return g.integer(0, 2) })
	list, p := collect.Map(vars, plain), join(integer(1, "index", index.vars[0]), integer(2, "target", target.vars[0]), integers(3, "vars", vars...))
	if !g.oneIn(3) {
		index, target, list = g.linear(-1, 3), g.operand(), several(g, g.operand)
		p = join(index.field(4, "linear_index"), target.field(5, "linear_target"), fields(6, "exprs", list))
	}
	return nest(14, "element", p), func(v assignment) bool {
		i := index.at(v)
		return i >= 0 && i < int64(len(list)) && list[i].at(v) == target.at(v)
	}
}

func (g *generator) table() (proto, test) {
	list, p := g.list(g.IntN(4), 1, 4)
	negated := g.between(0, 1)
	cells := collect.Times(g.length(len(list)*g.IntN(7)), func() int64 {
		if g.huge && g.oneIn(9) {
			return pick[int64](g, math.MinInt64, math.MaxInt64)
		}
		return g.number(0, 2)
	})
	return nest(16, "table", p, integers(2, "values", cells...), integer(3, "negated", negated)), func(v assignment) bool {
		if len(list) == 0 {
			return true
		}
		values := evaluate(v, list)
		listed := slices.ContainsFunc(slices.Collect(slices.Chunk(cells, len(list))), func(row []int64) bool { return slices.Equal(row, values) })
		return listed != (negated == 1)
	}
}

func (g *generator) automaton() (proto, test) {
	list, p := g.list(g.IntN(5), 7, 8)
	states := g.values(3, -1, 5)
	start, finals, next := pick(g, states...), several(g, func() int64 { return pick(g, states...) }), map[[2]int64]int64{}
	var tails, heads, labels []int64
	for range g.IntN(12) {
		tail, head, label := pick(g, states...), pick(g, states...), g.number(0, 2)
		if _, known := next[[2]int64{tail, label}]; !known || g.slips() {
			next[[2]int64{tail, label}] = head
			tails, heads, labels = append(tails, tail), append(heads, head), append(labels, label)
		}
	}
	p = nest(17, "automaton", p, integer(2, "starting_state", start), integers(3, "final_states", finals...),
		integers(4, "transition_tail", tails...), integers(5, "transition_head", heads...), integers(6, "transition_label", labels...))
	return p, func(v assignment) bool {
		state, alive := start, true
		for i := 0; i < len(list) && alive; i++ {
			state, alive = next[[2]int64{state, list[i].at(v)}]
		}
		return alive && slices.Contains(finals, state)
	}
}

func (g *generator) inverse() (proto, test) {
	n := g.IntN(4)
	item := func() int64 { return g.variable(pick(g, []int64{0, 1, 2}, []int64{0, 1}, g.values(4, -1, 3)), false) }
	direct, back := collect.Times(n, item), collect.Times(g.length(n), item)
	return nest(18, "inverse", integers(1, "f_direct", direct...), integers(2, "f_inverse", back...)), func(v assignment) bool {
		for i, x := range direct {
			if v[x] < 0 || v[x] >= int64(n) || v[back[v[x]]] != int64(i) {
				return false
			}
		}
		return true
	}
}

// arcs returns a graph, and a function for the heads of the arcs that an assignment takes from each node.
func (g *generator) arcs(first int, nodes []int64, hasDepot bool) (proto, func(assignment) map[int64][]int64) {
	var tails, heads []int64
	add := func(tail, head int64) {
		if tail != head || !hasDepot || tail != 0 || g.slips() {
			tails, heads = append(tails, tail), append(heads, head)
		}
	}
	for i, j := range g.Perm(len(nodes)) { // cycles, to make a solution likely
		add(nodes[i], nodes[(i+1)%len(nodes)])
		if len(nodes) > 1 && (!g.oneIn(4) || g.slips()) {
			add(nodes[i], nodes[j])
		}
		if hasDepot && i > 0 && g.oneIn(3) {
			add(0, nodes[i])
			add(nodes[i], 0)
		}
	}
	if len(nodes) > 1 && g.oneIn(4) {
		add(nodes[0], pick(g, nodes[1], nodes[len(nodes)-1]+1))
	}
	literals := g.literals(g.length(len(tails)))
	return join(integers(first, "tails", tails...), integers(first+1, "heads", heads...), integers(first+2, "literals", literals...)),
		func(v assignment) map[int64][]int64 {
			taken := map[int64][]int64{}
			for i, tail := range tails {
				taken[tail], taken[heads[i]] = append(taken[tail], nil...), append(taken[heads[i]], nil...)
				if holds(v, literals[i]) {
					taken[tail] = append(taken[tail], heads[i])
				}
			}
			return taken
		}
}

// toursFrom reports whether walks from a node, and back to it, meet each other node once that does not loop.
func toursFrom(home int64, taken map[int64][]int64) bool {
	met := map[int64]bool{home: true}
	for _, at := range taken[home] {
		for ; at != home; at = taken[at][0] {
			if met[at] || len(taken[at]) != 1 {
				return false
			}
			met[at] = true
		}
	}
	for node, heads := range taken {
		if !met[node] && !slices.Equal(heads, []int64{node}) {
			return false
		}
	}
	return true
}

func (g *generator) circuit() (proto, test) {
	p, arcsTaken := g.arcs(3, []int64{-3, 0, 1, 2, 7, 9}[g.IntN(2):][:g.IntN(6)], false)
	return nest(15, "circuit", p), func(v assignment) bool {
		taken, home := arcsTaken(v), int64(0)
		for node, heads := range taken {
			if len(heads) != 1 {
				return false
			}
			if heads[0] != node {
				home = node
			}
		}
		return toursFrom(home, taken)
	}
}

func (g *generator) routes() (proto, test) {
	p, arcsTaken := g.arcs(1, []int64{0, 1, 2, int64(g.length(3)), 4}[:g.IntN(6)], true)
	if g.oneIn(4) {
		p = join(p, integer(5, "capacity", 0))
	}
	return nest(23, "routes", p), func(v assignment) bool { return toursFrom(0, arcsTaken(v)) }
}

type interval struct {
	index       int64
	start, size expr
	literals    []int64
}

func (t interval) present(v assignment) bool { return count(v, t.literals) == len(t.literals) }
func (t interval) end(v assignment) int64    { return t.start.at(v) + t.size.at(v) }

func (t interval) isApartFrom(other interval, v assignment) bool {
	return !t.present(v) || !other.present(v) || t.end(v) <= other.start.at(v) || other.end(v) <= t.start.at(v)
}

func (g *generator) interval() interval {
	if g.slips() {
		return interval{index: pick[int64](g, -1, 99)}
	}
	if len(g.intervals) > 0 && g.oneIn(8) {
		return pick(g, g.intervals...)
	}
	switch g.IntN(8) {
	case 0:
		return g.addInterval(g.affine(0, 3), g.affine(pick[int64](g, 0, 0, 0, 0, -1), 2), new(g.affine(0, 4)))
	case 1, 2:
		return g.addInterval(expr{offset: g.number(0, 2)}, g.affine(0, 3), nil)
	}
	return g.addInterval(g.affine(0, 3), expr{offset: g.number(0, 3)}, nil)
}

// addInterval takes nil for the end that always fits.
func (g *generator) addInterval(start, size expr, end *expr) interval {
	if end == nil {
		end = &expr{slices.Concat(start.vars, size.vars), slices.Concat(start.coeffs, size.coeffs), start.offset + size.offset}
	}
	t := interval{index: int64(len(g.constraints)), start: start, size: size}
	t.literals = g.add(nest(19, "interval", t.start.field(4, "start"), end.field(5, "end"), t.size.field(6, "size")),
		func(v assignment) bool { return t.size.at(v) >= 0 && t.end(v) == end.at(v) })
	g.intervals = append(g.intervals, t)
	return t
}

func indices(number int, name string, list []interval) proto {
	return integers(number, name, collect.Map(list, func(t interval) int64 { return t.index })...)
}

func everyPair(n int, holds func(i, j int) bool) bool {
	for i := range n {
		for j := range i {
			if !holds(i, j) {
				return false
			}
		}
	}
	return true
}

func (g *generator) noOverlap() (proto, test) {
	list := several(g, g.interval)
	if g.oneIn(16) { // so many empty ones are not kept apart by pairs
		list = append(list, slices.Repeat([]interval{g.addInterval(g.affine(0, 3), expr{}, nil)}, 33)...)
	}
	return nest(20, "no_overlap", indices(1, "intervals", list)), func(v assignment) bool {
		return everyPair(len(list), func(i, j int) bool { return list[i].isApartFrom(list[j], v) })
	}
}

func (g *generator) noOverlap2D() (proto, test) {
	x := several(g, g.interval)
	y := collect.Times(g.length(len(x)), g.interval)
	return nest(21, "no_overlap_2d", indices(1, "x_intervals", x), indices(2, "y_intervals", y)), func(v assignment) bool {
		return everyPair(len(x), func(i, j int) bool { return x[i].isApartFrom(x[j], v) || y[i].isApartFrom(y[j], v) })
	}
}

func (g *generator) cumulative() (proto, test) {
	list, capacity := several(g, g.interval), g.affine(pick[int64](g, -1, 1, 2), 4)
	demands := collect.Times(g.length(len(list)), func() expr { return g.affine(0, 3) })
	p := nest(22, "cumulative", capacity.field(1, "capacity"), indices(2, "intervals", list), fields(3, "demands", demands))
	return p, func(v assignment) bool {
		return capacity.at(v) >= 0 && !slices.ContainsFunc(list, func(starting interval) bool {
			time, load := starting.start.at(v), int64(0)
			for i, t := range list {
				if t.present(v) && t.start.at(v) <= time && time < t.end(v) {
					load += demands[i].at(v)
				}
			}
			return load > capacity.at(v)
		})
	}
}

func (g *generator) reservoir() (proto, test) {
	least, most := pick(g, 0, g.number(-2, 0), math.MinInt64), pick(g, g.number(0, 3), g.number(0, 3), math.MaxInt64)
	times := several(g, g.operand)
	changes := collect.Times(g.length(len(times)), func() expr { return pick(g, g.operand, func() expr { return expr{offset: g.number(-2, 2)} })() })
	active := g.literals(g.length(pick(g, 0, len(times))))
	p := nest(24, "reservoir", integer(1, "min_level", least), integer(2, "max_level", most),
		fields(3, "time_exprs", times), fields(6, "level_changes", changes), integers(5, "active_literals", active...))
	return p, func(v assignment) bool {
		return !slices.ContainsFunc(times, func(now expr) bool {
			var level int64
			for i, time := range times {
				if time.at(v) <= now.at(v) && (len(active) == 0 || holds(v, active[i])) {
					level += changes[i].at(v)
				}
			}
			return level < least || level > most
		})
	}
}
