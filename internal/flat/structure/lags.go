package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
)

// readArcs takes the precedences that may bind, and the equations that elements make of times.
func (r *scheduleReader) readArcs() {
	m := r.m
	r.arcs = make([]Precedence, 0, len(r.structure.Precedences()))
	for _, p := range r.structure.Precedences() {
		if !m.Fixed(p.Before) && !m.Fixed(p.After) && (p.Tight || m.Max(p.Before)+p.Least(m) > m.Min(p.After) || r.mayBind(&p)) {
			r.arcs = append(r.arcs, p)
		}
	}
	for i, g := range m.Globals {
		element, isElement := g.Body.(*flat.Element)
		if !isElement || len(element.List) > mostModes || m.Fixed(element.Result) {
			continue
		}
		for at, x := range element.List {
			if _, isStart := slices.BinarySearch(r.starts, x); isStart && !m.Fixed(x) {
				when, item := flat.EQ(element.Index.Var, int64(at)-element.Index.Offset), flat.Item{Index: int32(i), Kind: flat.InGlobal}
				r.arcs = append(r.arcs, Precedence{When: when, Before: element.Result, After: x, Tight: true, Item: item})
			}
		}
	}
	r.arcsFrom, r.arcsAt = collect.Group(len(m.Domains), func(add func(x, arc int32)) {
		for i, p := range r.arcs {
			add(int32(p.Before), int32(i))
			add(int32(p.After), int32(i))
		}
	})
}

// mayBind reports whether a precedence binds with its terms at their greatest.
func (r *scheduleReader) mayBind(p *Precedence) bool {
	return len(p.Terms) > 0 && r.m.Max(p.Before)+p.Lag+r.m.Activity(p.Terms).Hi > r.m.Min(p.After)
}

func (r *scheduleReader) arcsOf(x flat.Var) []int32 { return r.arcsAt[r.arcsFrom[x]:r.arcsFrom[x+1]] }

// readLags turns the arcs between two activities into lags. An equation is covered if both its halves are.
func (r *scheduleReader) readLags() {
	halves := map[flat.Item]bool{}
	for i := range r.arcs {
		p := &r.arcs[i]
		from, to := int(r.owner[p.Before]), int(r.owner[p.After])
		if from == nobody || to == nobody || from == to || !r.isTime[p.Before] || !r.isTime[p.After] {
			continue
		}
		lag, exact := r.lagOf(p, from, to)
		if slices.Max(lag.Out) == Unbound || slices.Max(lag.In) == Unbound {
			continue
		}
		r.Activities[from].OutOf = append(r.Activities[from].OutOf, len(r.Lags))
		r.Activities[to].Into = append(r.Activities[to].Into, len(r.Lags))
		r.Lags = append(r.Lags, lag)
		if exact && p.Item.Kind == flat.InRow {
			r.cover(p.Item, !p.Tight || halves[p.Item])
			halves[p.Item] = p.Tight
		}
	}
}

// lagOf returns a lag for an arc, and whether the arc holds wherever the lag does.
func (r *scheduleReader) lagOf(p *Precedence, from, to int) (lag Lag, exact bool) {
	out, in := flat.Sum{Terms: []flat.Term{{Coef: 1, Var: p.Before}}, Offset: p.Lag}, flat.Sum{Terms: []flat.Term{{Coef: -1, Var: p.After}}}
	exact = true
	for _, t := range p.Terms {
		switch {
		case r.decides(from, t.Var) || r.pausing[t.Var] != nil && r.owner[t.Var] == int32(from):
			out.Terms = append(out.Terms, t)
		case r.decides(to, t.Var) || r.pausing[t.Var] != nil && r.owner[t.Var] == int32(to):
			in.Terms = append(in.Terms, t)
		default:
			least, _ := r.m.Range(t)
			exact, out.Offset = false, out.Offset+least
		}
	}
	conditions := []flat.Lit{p.When}
	if !r.decides(from, p.When.Var) && !r.decides(to, p.When.Var) {
		exact, conditions = false, r.causes(p.When, from, to)
	}
	applies := conditions != nil && (exact || r.m.Max(p.Before)+p.Least(r.m) > r.m.Min(p.After))
	side := func(a int, sum flat.Sum, slope int64) []int64 {
		parts := make([]int64, len(r.Activities[a].Modes))
		for k := range parts {
			mode := inMode{scheduleReader: r, a: a, mode: &r.Activities[a].Modes[k]}
			total := mode.total(sum)
			excused := slices.ContainsFunc(conditions, func(l flat.Lit) bool {
				value, known := r.constantOf(a, mode.mode, l.Var)
				return known && !l.Accepts(value)
			})
			lost := !applies || total.slope != slope || total.pauses > max(slope, 0) || total.offset > longestSpan || total.offset < -farthestTime
			parts[k], lag.AfterPause = total.offset, lag.AfterPause || total.pauses > 0 && a == from
			if excused || lost {
				parts[k], exact = Unbound, exact && excused
			}
		}
		return parts
	}
	lag.From, lag.To = from, to
	lag.Out = side(from, out, 1)
	lag.In = side(to, in, -1)
	return lag, exact
}

// decides reports whether x is fixed or one of an activity's choices.
func (r *scheduleReader) decides(a int, x flat.Var) bool {
	_, known := r.constantOf(a, &r.Activities[a].Modes[0], x)
	return known && r.pausing[x] == nil
}

// causes returns literals on the choices of two activities that together make l true, or nil.
func (r *scheduleReader) causes(l flat.Lit, a, b int) (causes []flat.Lit) {
	for _, item := range r.fewUses(l.Var) {
		if item.Kind != flat.InClause {
			continue
		}
		lits := r.m.Clauses[item.Index].Lits
		others := slices.DeleteFunc(slices.Clone(lits), func(other flat.Lit) bool { return other == l })
		if len(others) < len(lits) && !slices.ContainsFunc(others, func(o flat.Lit) bool { return !r.decides(a, o.Var) && !r.decides(b, o.Var) }) {
			return collect.Map(others, flat.Lit.Not)
		}
	}
	return nil
}

// sortActivities finds the order. It breaks cycles at their negative lags, and else anywhere.
func (r *scheduleReader) sortActivities() {
	n := len(r.Activities)
	cycles := make([]int, n) // by activity: 0, or a number for its strongly connected component
	arcs := collect.Map(r.Lags, func(l Lag) [2]int32 { return [2]int32{int32(l.From), int32(l.To)} })
	collect.NewGraph(n, arcs).EachCycle(func(members []int32) {
		for _, a := range members {
			cycles[a] = int(members[0]) + 1
		}
	})
	firm, waiting := make([]bool, len(r.Lags)), make([]int, n)
	for i, l := range r.Lags {
		firm[i] = cycles[l.From] == 0 || cycles[l.From] != cycles[l.To] || l.Longest() >= 0
		if firm[i] {
			waiting[l.To]++
		}
	}
	places := slices.Repeat([]int{-1}, n)
	place := func(a int) {
		if places[a] < 0 {
			places[a], r.Order = len(r.Order), append(r.Order, a)
		}
	}
	for a := range n {
		if waiting[a] == 0 {
			place(a)
		}
	}
	for at, stuck := 0, 0; at < n; at++ {
		for ; at == len(r.Order); stuck++ {
			if cycles[stuck] != 0 {
				place(stuck)
			}
		}
		for _, i := range r.Activities[r.Order[at]].OutOf {
			if to := r.Lags[i].To; firm[i] {
				waiting[to]--
				if waiting[to] == 0 {
					place(to)
				}
			}
		}
	}
	for i, l := range r.Lags {
		r.Lags[i].Maximal = places[l.From] > places[l.To]
	}
}
