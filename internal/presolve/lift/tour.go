package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	fewestStops, mostStops = 4, 200
	// longestLeg keeps the length of a tour light.
	longestLeg = 1 << 32
)

// Tours finds a permutation that lists stops in the order of their visits, with a
// cost for each two neighbours by one matrix. It adds the successor of each stop, and their
// circuit, which bound the length far better. It keeps every solution.
func Tours(p *edit.Editor) {
	var legs []leg
	for _, g := range p.Globals {
		b, isDistinct := g.Body.(*flat.AllDifferent)
		if !isDistinct || p.Cost == flat.NoVar {
			continue
		}
		t := newTour(p, b)
		if t == nil {
			continue
		}
		if legs == nil {
			legs = findLegs(p)
		}
		if t.order(legs) && t.measure() {
			t.addSuccessors()
			return
		}
	}
}

// tour is a permutation, and the legs that link its variables into a path or a cycle.
type tour struct {
	*edit.Editor
	distinct *flat.AllDifferent
	places   []flat.Var // in the order of the visits, once that is known
	stops    ir.Domain
	// A path starts and ends at a depot, whose number fills a hole among the stops or follows them.
	closed      bool
	base, depot int64
	legs        []leg // between two places in their order, or from the depot or to it
	lengths     []int64
	possible    []bool // both by from*nodes + to
}

// newTour returns nil unless the open variables take all the values that are left.
func newTour(p *edit.Editor, b *flat.AllDifferent) *tour {
	if len(b.Except) > 0 || len(b.List) > mostStops || slices.ContainsFunc(b.List, func(x flat.Shifted) bool { return x.Offset != 0 }) {
		return nil
	}
	t := &tour{Editor: p, distinct: b}
	var taken []int64
	for _, x := range b.List {
		if p.Fixed(x.Var) {
			taken = append(taken, p.Min(x.Var))
		} else if !slices.Contains(t.places, x.Var) {
			t.places = append(t.places, x.Var)
		}
	}
	if len(t.places) < fewestStops {
		return nil
	}
	t.stops = flat.Without(p.Values(flat.Unshifted(t.places)), ir.DomainOf(taken...))
	if t.stops.Size() != int64(len(t.places)) || t.stops.Max()-t.stops.Min() > int64(len(t.places)) {
		return nil
	}
	t.base, t.depot = t.stops.Min(), t.stops[0].Hi+1
	return t
}

func (t *tour) nodes() int {
	if t.closed {
		return len(t.places)
	}
	return len(t.places) + 1
}

// order sorts the places along the legs, and reports whether those link them all in a line or a ring.
func (t *tour) order(all []leg) bool {
	between, alone := map[flat.Var][]leg{}, map[flat.Var][]leg{}
	for _, l := range all {
		switch {
		case !slices.Contains(t.places, l.from):
		case l.to == flat.NoVar:
			alone[l.from] = append(alone[l.from], l)
		case slices.Contains(t.places, l.to):
			between[l.from], between[l.to] = append(between[l.from], l), append(between[l.to], l.reversed())
		}
	}
	end := slices.IndexFunc(t.places, func(x flat.Var) bool { return len(between[x]) == 1 })
	t.closed = end < 0
	visits := []flat.Var{t.places[max(end, 0)]}
	for len(t.legs) < len(t.places) {
		here := visits[len(visits)-1]
		at := slices.IndexFunc(between[here], func(l leg) bool { return len(visits) == 1 || l.to != visits[len(visits)-2] })
		if at < 0 || len(between[here]) > 2 {
			break
		}
		t.legs = append(t.legs, between[here][at])
		if slices.Contains(visits, between[here][at].to) {
			break
		}
		visits = append(visits, between[here][at].to)
	}
	if len(visits) < len(t.places) || len(t.legs) != len(visits)-1 && !t.closed {
		return false
	}
	t.places = visits
	if t.closed {
		return len(t.legs) == len(visits) && t.legs[len(visits)-1].to == visits[0] && len(t.stops) == 1
	}
	if first := alone[visits[0]]; len(first) > 0 {
		t.legs = append(t.legs, first[0].reversed())
	}
	if last := alone[visits[len(visits)-1]]; len(last) > 0 {
		t.legs = append(t.legs, last[0])
	}
	return true
}

// measure fills the matrix, and reports whether all legs agree on it.
func (t *tour) measure() bool {
	nodes := t.nodes()
	t.lengths, t.possible = make([]int64, nodes*nodes), make([]bool, nodes*nodes)
	node := func(x flat.Var, v int64) (int, bool) {
		if x == flat.NoVar {
			return int(t.depot - t.base), true
		}
		return int(v - t.base), t.stops.Contains(v)
	}
	agree, leaves, returns := true, t.closed, t.closed
	for _, l := range t.legs {
		leaves, returns = leaves || l.from == flat.NoVar, returns || l.to == flat.NoVar
		l.each(func(u, v, length int64) {
			from, fromStop := node(l.from, u)
			to, toStop := node(l.to, v)
			if at := from*nodes + to; fromStop && toStop && from != to {
				agree = agree && edit.Abs(length) < longestLeg && (!t.possible[at] || t.lengths[at] == length)
				t.lengths[at], t.possible[at] = length, true
			}
		})
		if !agree || t.Stop.Load() {
			return false
		}
	}
	depot := int(t.depot - t.base)
	for v := range t.stops.Values() {
		if !leaves {
			t.possible[depot*nodes+int(v-t.base)] = true
		}
		if !returns {
			t.possible[int(v-t.base)*nodes+depot] = true
		}
	}
	for from := range nodes {
		agree = agree && slices.Contains(t.possible[from*nodes:][:nodes], true)
	}
	return agree
}

func (t *tour) addSuccessors() {
	nodes := t.nodes()
	next, byStop := make([]flat.Var, nodes), make([]flat.Term, nodes)
	for from := range nodes {
		var successors, lengths []int64
		row := t.lengths[from*nodes:][:nodes]
		for to, length := range row {
			if t.possible[from*nodes+to] {
				successors, lengths = append(successors, t.base+int64(to)), append(lengths, length)
			}
		}
		next[from], byStop[from] = t.NewVar(ir.DomainOf(successors...)), flat.Term{Coef: 1, Var: t.NewVar(ir.Range(slices.Min(lengths), slices.Max(lengths)))}
		t.AddGlobal(flat.NoOrigin, &flat.Lookup{Index: flat.Shifted{Var: next[from], Offset: -t.base}, Values: row, Result: byStop[from].Var})
	}
	t.AddGlobal(flat.NoOrigin, &constraint.Circuit[flat.Var]{Next: next, Base: t.base})
	t.followPlaces(next)

	var byPlace []flat.Term
	for _, l := range t.legs {
		byPlace = append(byPlace, flat.Term{Coef: 1, Var: l.length})
		t.Globals[l.global].Restated = true
	}
	at := slices.IndexFunc(t.Globals, func(g flat.Global) bool { return g.Body == flat.Body(t.distinct) })
	t.Globals[at].Restated = len(t.legs) == len(structure.Of(t.Model).Cost().Parts)
	bounds := t.Activity(byStop)
	total := t.NewVar(ir.Range(bounds.Lo, bounds.Hi))
	for _, sum := range [...][]flat.Term{byPlace, byStop} {
		t.Rows = append(t.Rows, flat.Row{Terms: flat.MergeTerms(append(sum, flat.Term{Coef: -1, Var: total})), Relation: flat.Equal, Origin: flat.NoOrigin})
	}
}

// followPlaces makes the stop at each place the successor of the one before.
func (t *tour) followPlaces(next []flat.Var) {
	ring := slices.Clone(t.places)
	if !t.closed {
		ring = append(ring, t.NewVar(ir.Range(t.depot, t.depot)))
	}
	for i, x := range ring {
		link := &flat.Element{Index: flat.Shifted{Var: x, Offset: -t.base}, List: slices.Clone(next), Result: ring[(i+1)%len(ring)]}
		t.Globals = append(t.Globals, flat.Global{Body: link, Origin: flat.NoOrigin, Restated: true})
	}
}
