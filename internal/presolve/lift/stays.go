package lift

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// stays has, by variable, those that are always at least an offset above it.
type stays map[flat.Var][]flat.Shifted

func findStays(p *edit.Editor) stays {
	const mostAbove = 8
	all := stays{}
	add := func(x, above flat.Var, gap int64) {
		if len(all[x]) < mostAbove && edit.Abs(gap) <= edit.HeavySize {
			all[x] = append(all[x], flat.Shifted{Var: above, Offset: gap})
		}
	}
	for i := range p.Rows {
		r := &p.Rows[i]
		for k := 0; edit.Always(r) && r.Relation != flat.Differs && len(r.Terms) == 2 && k < 2; k++ {
			x, y := r.Terms[k], r.Terms[1-k]
			if x.Unit() && y.Coef == -x.Coef && (x.Coef == 1 || r.Relation == flat.Equal) {
				add(x.Var, y.Var, -x.Coef*r.Constant)
			}
		}
	}
	eachWait(p, add)
	return all
}

// eachWait visits each variable that is the greater of another plus a gap and something else. Over
// few values, flattening makes a lookup of that.
func eachWait(p *edit.Editor, visit func(x, later flat.Var, gap int64)) {
	note := func(x, later flat.Var, gap int64) {
		if !p.Fixed(x) && p.Light(later) && edit.Abs(gap) <= edit.HeavySize {
			visit(x, later, gap)
		}
	}
	for _, g := range p.Globals {
		switch b := g.Body.(type) {
		case *flat.Maximum:
			for _, v := range b.List {
				if len(b.List) == 2 && !v.Negated && !b.Result.Negated {
					note(v.Var, b.Result.Var, v.Offset-b.Result.Offset)
				}
			}
		case *flat.Lookup:
			last := int64(len(b.Values) - 1)
			gap, waits := b.Values[last]-last, b.Values[last] > b.Values[0]
			for i := int64(0); waits && i < last; i++ {
				waits = b.Values[i] == max(b.Values[0], i+gap)
			}
			if waits {
				note(b.Index.Var, b.Result, gap+b.Index.Offset)
			}
		}
	}
}

// gap returns how far one variable is known to be above another, through a few others.
func (all stays) gap(from, to flat.Var, depth int) (gap int64, known bool) {
	for i := 0; from != to && depth > 0 && i < len(all[from]); i++ {
		if rest, leads := all.gap(all[from][i].Var, to, depth-1); leads && (!known || all[from][i].Offset+rest > gap) {
			gap, known = all[from][i].Offset+rest, true
		}
	}
	return gap, known || from == to
}

// bridge leaves one level at each place that has one on arrival and a later one on leaving, as
// where a vehicle waits or serves. It keeps the later if the arrival follows from the arc alone.
func (q *quantity) bridge(all stays) {
	const longestStay = 3
	gaps, bridged, waits := make([]int64, q.places()), make([]bool, q.places()), make([]bool, q.places())
	for place := range gaps {
		if arriving, leaving := q.arriving[place], q.leaving[place]; arriving != leaving && min(arriving, leaving) != flat.Zero {
			gaps[place], bridged[place] = all.gap(arriving, leaving, longestStay)
		}
	}
	for i, a := range q.arcs {
		waits[a.to] = waits[a.to] || q.steps[i].Lo > -constraint.Unbounded && !q.steps[i].Fixed()
	}
	for i, a := range q.arcs {
		for _, end := range [...]struct {
			place int
			moves bool
		}{{a.from, waits[a.from]}, {a.to, !waits[a.to]}} {
			if !bridged[end.place] || !end.moves {
				continue
			}
			q.steps[i].Hi = constraint.Unbounded
			if q.steps[i].Lo > -constraint.Unbounded {
				q.steps[i].Lo += gaps[end.place]
			}
		}
	}
	for place := range gaps {
		switch {
		case bridged[place] && waits[place]:
			q.leaving[place] = q.arriving[place]
		case bridged[place]:
			q.arriving[place] = q.leaving[place]
		}
	}
}
