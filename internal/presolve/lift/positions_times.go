package lift

import (
	"reflect"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// clock is a level for each position, which rises by an amount from one to the next.
type clock struct {
	times [][]flat.Var // by chain and position
	step  amount
	gap   int64
}

// stateTimes reads a level that rises from position to position, such as the time, with a window for
// each stop. It gives each visit a level of its own, unless those of the positions are selected from such.
func (t *timetable) stateTimes(k clock) {
	c, depot := t.circuit, t.depot()
	windows := t.windows(k.times, func(position int) bool { return position > 0 })
	opening := t.windows(k.times, func(position int) bool { return position == 0 })
	selected := map[flat.Var]*flat.Element{}
	for _, g := range t.Globals {
		if b, isElement := g.Body.(*flat.Element); isElement && b.Index.Var == t.chains[0][1] {
			selected[b.Result] = b
		}
	}
	byStop := selected[k.times[0][1]]
	a := &constraint.Accumulation[flat.Var]{Next: slices.Clone(c.next)}
	for node, place := range c.heads {
		window := windows[place].Join(opening[place])
		switch at := t.stops[place]; {
		case node >= c.visits && !t.padded:
			a.Arriving = append(a.Arriving, t.NewVar(ir.DomainOf(t.Max(k.times[0][len(k.times[0])-1]))))
		case window.Empty() || node < c.visits && byStop != nil && (at+byStop.Index.Offset < 0 || at+byStop.Index.Offset >= int64(len(byStop.List))):
			return
		case node < c.visits && byStop != nil:
			a.Arriving = append(a.Arriving, byStop.List[at+byStop.Index.Offset])
			t.Restrict(a.Arriving[node], ir.Union(window))
		default:
			a.Arriving = append(a.Arriving, t.NewVar(ir.Union(window)))
		}
	}
	a.Leaving = append(slices.Clone(a.Arriving[:c.visits]), make([]flat.Var, len(t.chains))...)
	a.Least = constraint.Matrices{c.matrix(collect.Map(c.arcs, func(e arc) int64 {
		switch {
		case e.from == depot:
			return opening[e.to].Lo
		case e.to == depot && !t.padded:
			return 0
		}
		return t.between(k.step, e.from, e.to) + k.step.at(e.from) + k.gap
	}), nil)}
	t.AddGlobal(flat.NoOrigin, a)
	t.introduceTimes(a, k.times, byStop == nil)
}

// findClock reports whether one rule ties the level of each position to that of the next.
func (t *timetable) findClock() (k clock, found bool) {
	k.times = collect.Map(t.chains, func(chain []flat.Var) []flat.Var { return make([]flat.Var, len(chain)) })
	ceilings := map[flat.Var]flat.Shifted{}
	for x, above := range findStays(t.Editor) {
		ceilings[x] = flat.Shifted{Var: above[0].Var, Offset: -above[0].Offset}
	}
	read := func(r *flat.Row, _ int32) {
		var step amount
		var at spot
		var before, after flat.Var
		for _, term := range r.Terms {
			own, is := t.spotOf(term)
			switch {
			case is && (step.coef == 0 && step.own == nil || own == at) && t.add(&step, term):
				at = own
			case term.Coef == 1 && before == flat.Zero:
				before = term.Var
			case term.Coef == -1 && after == flat.Zero:
				after = term.Var
			default:
				return
			}
		}
		if step.coef <= 0 || min(before, after) == flat.Zero || found && (!reflect.DeepEqual(step, k.step) || k.gap != -r.Constant) {
			return
		}
		if times := k.times[at.chain][at.position:]; (times[0] == flat.Zero || times[0] == before) && (times[1] == flat.Zero || times[1] == after) {
			times[0], times[1], k.step, k.gap, found = before, after, step, -r.Constant, true
		}
	}
	for i := range t.Rows {
		r := &t.Rows[i]
		if len(r.Terms) <= mostLinkTerms && edit.Always(r) && r.Relation == flat.AtMost {
			read(r, noRow)
		} else if edit.Always(r) {
			readWait(r, ceilings, read)
		}
	}
	isLacking := func(x flat.Var) bool { return x == flat.Zero || !t.Light(x) }
	return k, found && !slices.ContainsFunc(slices.Concat(k.times...), isLacking)
}

// windows returns, by place, what the level of any of some positions may be there.
func (t *timetable) windows(times [][]flat.Var, wanted func(position int) bool) []ir.Interval {
	own, spots := map[flat.Var][]ir.Interval{}, map[flat.Var]spot{}
	for k, chain := range times {
		for position, x := range chain {
			if wanted(position) {
				own[x], spots[x] = slices.Repeat([]ir.Interval{t.Domains[x].Hull()}, len(t.stops)), spot{k, position}
			}
		}
	}
	for x, above := range findStays(t.Editor) {
		for _, y := range above {
			for side, pair := range [...][2]flat.Var{{x, y.Var}, {y.Var, x}} {
				var bound amount
				term, level := flat.Term{Coef: 1, Var: pair[0]}, pair[1]
				if at, is := t.spotOf(term); !is || own[level] == nil || at != spots[level] || !t.add(&bound, term) || bound.own == nil {
					continue
				}
				for place, v := range bound.own {
					own[level][place] = own[level][place].Meet([...]ir.Interval{ir.AtLeast(v + y.Offset), ir.AtMost(v - y.Offset)}[side])
				}
			}
		}
	}
	for _, g := range t.Globals {
		b, isFormula := g.Body.(*flat.Formula)
		for side := 0; isFormula && len(b.Scope) == 2 && side < 2; side++ {
			level := b.Scope[side]
			if at, is := t.spots[b.Scope[1-side]]; is && own[level] != nil && at == spots[level] && t.Narrow(level) {
				t.narrow(own[level], b, side)
			}
		}
	}
	all := slices.Repeat([]ir.Interval{ir.Nothing()}, len(t.stops))
	for _, windows := range own {
		for place, window := range windows {
			all[place] = all[place].Join(window)
		}
	}
	return all
}

// narrow moves the ends of each window in, until a formula on the stop and the level holds there.
func (t *timetable) narrow(windows []ir.Interval, b *flat.Formula, level int) {
	values := make([]int64, 2)
	for place := range windows {
		t.Poll()
		w := &windows[place]
		fails := func(v int64) bool {
			values[level], values[1-level] = v, t.stops[place]
			return !b.Expr.Holds(values)
		}
		for !w.Empty() && fails(w.Lo) {
			w.Lo++
		}
		for !w.Empty() && fails(w.Hi) {
			w.Hi--
		}
	}
}

// introduceTimes notes how the new levels follow from those of the positions, which may in turn follow from them.
func (t *timetable) introduceTimes(a *constraint.Accumulation[flat.Var], times [][]flat.Var, byPosition bool) {
	c, domains := t.circuit, t.DomainsOf(a.Arriving)
	for k := 0; byPosition && k < len(times); k++ {
		for position, x := range times[k] {
			t.AddGlobal(flat.NoOrigin, &flat.Element{Index: flat.Shifted{Var: t.nodes[k][position]}, List: slices.Clone(a.Arriving), Result: x})
			t.Primary[x] = false
		}
	}
	t.Introduce(func(values []int64) {
		for k, chain := range times {
			node := int64(c.visits + k)
			for _, x := range chain {
				node = values[a.Next[node]]
				if byPosition {
					values[a.Arriving[node]] = values[x]
				}
				if node >= int64(c.visits) {
					break
				}
			}
			if end := c.end(k); node != int64(end) || !byPosition {
				values[a.Arriving[end]] = domains[end].Max()
			}
		}
	}, a.Arriving, slices.Concat(times...))
}
