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

// amount is what some terms add for a position: by its place alone, and with that of the next position.
type amount struct {
	own   []int64 // by place, or nil
	shape shape
	coef  int64
}

// spotOf returns the position that a term is a function of, alone or with the next.
func (t *timetable) spotOf(term flat.Term) (spot, bool) {
	f := t.of[term.Var]
	at, is := t.spots[f.inputs[0]]
	return at, is && (t.spots[f.inputs[1]] == spot{at.chain, at.position + 1} || f.inputs[1] == flat.Zero) && t.Size(term) < longestLeg
}

func (t *timetable) isOnStops(term flat.Term) bool {
	_, is := t.spotOf(term)
	return is
}

// add reports false for a second function of two stops.
func (t *timetable) add(a *amount, term flat.Term) bool {
	f := t.of[term.Var]
	if f.inputs[1] != flat.Zero {
		isFirst := a.coef == 0
		a.shape, a.coef = f.shape, term.Coef
		return isFirst
	}
	if a.own == nil {
		a.own = make([]int64, len(t.stops))
	}
	for place, stop := range t.stops {
		if v, _ := t.at(f.shape, stop, 0); t.padded || place < t.depot() {
			a.own[place] += term.Coef * min(max(v, -longestLeg), longestLeg)
		}
	}
	return true
}

func (a amount) at(place int) int64 {
	if a.own == nil {
		return 0
	}
	return a.own[place]
}

func (t *timetable) between(a amount, from, to int) int64 {
	if a.coef == 0 || !t.padded && max(from, to) == t.depot() {
		return 0
	}
	v, _ := t.at(a.shape, t.stops[from], t.stops[to])
	return a.coef * min(max(v, -longestLeg), longestLeg)
}

// byArc returns the amounts of a chain's positions as one for each arc, or nil if they differ from
// position to position or a padding adds any.
func (t *timetable) byArc(amounts []amount) []int64 {
	first, middle, last, depot := amounts[0], amounts[1], amounts[len(amounts)-1], t.depot()
	differs := func(a amount) bool { return !reflect.DeepEqual(a, middle) }
	if slices.ContainsFunc(amounts[1:len(amounts)-1], differs) || first.shape != middle.shape || first.coef != middle.coef {
		return nil
	}
	for place := 0; t.padded && place <= depot; place++ {
		if last.at(place) != middle.at(place)+t.between(middle, place, depot) {
			return nil
		}
	}
	if first.at(depot) != 0 || middle.at(depot) != 0 || last.at(depot) != 0 {
		return nil
	}
	return collect.Map(t.circuit.arcs, func(a arc) int64 {
		switch {
		case a.from == depot:
			return first.at(a.to)
		case a.to == depot:
			return last.at(a.from) - middle.at(a.from)
		}
		return t.between(middle, a.from, a.to) + middle.at(a.to)
	})
}

// matricesOf returns the terms of a row that are on stops as a matrix for each chain, with the chains that have any.
func (t *timetable) matricesOf(r *flat.Row) (all constraint.Matrices, chains []int) {
	amounts := make([][]amount, len(t.chains))
	for _, term := range r.Terms {
		at, is := t.spotOf(term)
		if is && amounts[at.chain] == nil {
			amounts[at.chain], chains = make([]amount, len(t.chains[at.chain])), append(chains, at.chain)
		}
		if is && !t.add(&amounts[at.chain][at.position], term) {
			return nil, nil
		}
	}
	all = slices.Repeat(constraint.Matrices{{Places: len(t.circuit.next)}}, len(t.chains))
	for _, k := range chains {
		t.Poll()
		if k != chains[0] && reflect.DeepEqual(amounts[k], amounts[chains[0]]) {
			all[k] = all[chains[0]]
		} else if values := t.byArc(amounts[k]); values != nil {
			all[k] = t.circuit.matrix(values, nil)
		} else {
			return nil, nil
		}
	}
	return all, chains
}

// merged returns one matrix for all lists if theirs are equal.
func merged(all constraint.Matrices) constraint.Matrices {
	if slices.ContainsFunc(all, func(m *constraint.Matrix) bool { return !reflect.DeepEqual(m, all[0]) }) {
		return all
	}
	return all[:1]
}

// stateSums makes a quantity of each limit on a sum over one chain, and a total of any other sum.
func (t *timetable) stateSums() {
	var steps []constraint.Matrices
	var limits [][]int64
	counts, rest := make([]int, len(t.chains)), func(r *flat.Row) ir.Interval {
		return t.Activity(slices.DeleteFunc(slices.Clone(r.Terms), t.isOnStops))
	}
	for i := range t.Rows {
		r := &t.Rows[i]
		if len(r.Terms) < fewestLevels || !edit.Always(r) || r.Relation == flat.Differs {
			continue
		}
		if at := slices.IndexFunc(r.Terms, t.isOnStops); at >= 0 && r.IsEquation() && r.Terms[at].Coef < 0 {
			r.Terms, r.Constant = flat.Negated(r.Terms), -r.Constant
		}
		all, chains := t.matricesOf(r)
		if len(chains) == 0 {
			continue
		}
		k, limit := chains[0], r.Constant-rest(r).Lo
		isCost := flat.Coefficient(r.Terms, t.Cost) != 0
		if len(chains) == 1 && !isCost && all[k].Bounds().Lo == 0 && limit >= 0 && limit < t.Activity(r.Terms).Hi-rest(r).Hi {
			if counts[k] == len(steps) {
				steps, limits = append(steps, slices.Clone(all)), append(limits, make([]int64, len(t.chains)))
			}
			steps[counts[k]][k], limits[counts[k]][k] = all[k], limit
			counts[k]++
		}
		if r.IsEquation() {
			replace(r, t.isOnStops, t.circuit.total(merged(all)))
		}
	}
	for i := range steps {
		t.circuit.budget(merged(steps[i]), limits[i])
	}
}
