package lift

import (
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	// fewestLevels is how many variables make a quantity.
	fewestLevels = 3
	noNode       = -1
)

// link says that an arc keeps plus - minus within a range. Either may be Zero.
type link struct {
	arc
	plus, minus flat.Var
	within      ir.Interval
	row         int32 // the one that says no more than this, or noRow
}

// quantity is a family of levels, and what the links on them let each arc of a graph add.
type quantity struct {
	*edit.Editor
	*graph
	leaving, arriving []flat.Var        // by place; Zero where it has none
	steps             []ir.Interval     // by arc
	fresh             map[flat.Var]bool // the levels that closeEnds has added
}

func anyStep() ir.Interval { return ir.Interval{Lo: -constraint.Unbounded, Hi: constraint.Unbounded} }

// findQuantities returns those of the links, the largest first, while room lasts for their arcs.
func findQuantities(p *edit.Editor, g *graph, links []link) (all []*quantity) {
	const perLink = 8
	levels, room := levelsOf(links), mostStored+perLink*len(links)
	for _, family := range families(p, links, levels) {
		room -= len(g.arcs) + len(links)
		if len(family) < fewestLevels || room < 0 {
			break
		}
		all = append(all, gather(p, g, family, levels, links))
	}
	return all
}

// level is how the differences use a variable.
type level struct {
	node, other       int // the nodes that all its arcs so far have, or noNode
	leaving, arriving [2]bool
}

// levelsOf returns the variables whose differences all touch one node, with that first.
func levelsOf(links []link) map[flat.Var]*level {
	levels := map[flat.Var]*level{}
	for _, l := range links {
		for _, x := range [...]flat.Var{l.plus, l.minus} {
			if min(l.plus, l.minus) == flat.Zero {
				break
			}
			if levels[x] == nil {
				levels[x] = &level{node: l.from, other: l.to}
			}
			levels[x].note(l.arc)
		}
	}
	maps.DeleteFunc(levels, func(_ flat.Var, v *level) bool {
		// Of the two ends of a lone arc, or of arcs there and back, either might be meant.
		if v.node == noNode {
			v.node, v.other, v.leaving[0], v.arriving[0] = v.other, noNode, v.leaving[1], v.arriving[1]
		}
		return v.node == noNode || v.other != noNode
	})
	return levels
}

func (v *level) note(a arc) {
	for k, node := range [...]*int{&v.node, &v.other} {
		if *node != a.from && *node != a.to {
			*node = noNode
		}
		v.leaving[k], v.arriving[k] = v.leaving[k] || *node == a.from, v.arriving[k] || *node == a.to
	}
}

// families groups the levels that differences join, the largest group first.
func families(p *edit.Editor, links []link, levels map[flat.Var]*level) [][]flat.Var {
	vars := slices.Sorted(maps.Keys(levels))
	sets, numbers := collect.NewPartition(len(vars)), map[flat.Var]int32{}
	for i, x := range vars {
		numbers[x] = int32(i)
	}
	for _, l := range links {
		p.Poll()
		if levels[l.plus] != nil && levels[l.minus] != nil {
			sets.Join(numbers[l.plus], numbers[l.minus])
		}
	}
	byRoot := map[int32][]flat.Var{}
	for i, x := range vars {
		byRoot[sets.Find(int32(i))] = append(byRoot[sets.Find(int32(i))], x)
	}
	return slices.SortedFunc(maps.Values(byRoot), func(a, b []flat.Var) int {
		return slices.Compare([]int{len(b), int(a[0])}, []int{len(a), int(b[0])})
	})
}

// gather makes a quantity of the links on one family.
func gather(p *edit.Editor, g *graph, family []flat.Var, levels map[flat.Var]*level, links []link) *quantity {
	q := &quantity{
		Editor: p, graph: g, leaving: make([]flat.Var, g.places()), arriving: make([]flat.Var, g.places()),
		steps: slices.Repeat([]ir.Interval{anyStep()}, len(g.arcs)),
	}
	for _, x := range family {
		v := levels[x]
		if q.passes(v.node) {
			continue
		}
		if v.leaving[0] {
			q.leaving[v.node] = x
		}
		if v.arriving[0] {
			q.arriving[v.node] = x
		}
	}
	q.joinSides()
	for _, l := range links {
		p.Poll()
		if i, step, fits := q.read(l); fits {
			q.steps[i] = q.steps[i].Meet(step)
		}
	}
	return q
}

// read returns the arc of a link and the step that it allows, if it is on this quantity.
func (q *quantity) read(l link) (i int, step ir.Interval, fits bool) {
	tail, head := q.leaving[l.from], q.arriving[l.to]
	if l.minus == head && head != flat.Zero || l.plus == tail && tail != flat.Zero {
		l.plus, l.minus, l.within = l.minus, l.plus, l.within.Negated()
	}
	if l.plus != head || l.minus != tail {
		return 0, step, false
	}
	i, fits = q.find(l.arc)
	return i, l.within, fits
}

// joinSides lets a level pass through a node that has links on one side only, where its
// window alone keeps it in order on the other. Such links are always true, and so are gone.
func (q *quantity) joinSides() {
	// By place: how many arcs enter it and leave it, and how many of those are in order.
	var arcs, ordered [2][]int
	for side := range arcs {
		arcs[side], ordered[side] = make([]int, q.places()), make([]int, q.places())
	}
	for _, a := range q.arcs {
		if a.from == a.to {
			continue
		}
		arcs[0][a.to]++
		arcs[1][a.from]++
		// A fixed arc may lead from the end of one route to the start of the next.
		if q.Max(q.leaving[a.from]) <= q.Min(q.leaving[a.to]) && len(q.from(a.from)) > 1 {
			ordered[0][a.to]++
		}
		if q.Max(q.arriving[a.from]) <= q.Min(q.arriving[a.to]) {
			ordered[1][a.from]++
		}
	}
	for place := range q.places() {
		for side, lacking := range [...]flat.Var{q.arriving[place], q.leaving[place]} {
			if lacking == flat.Zero && arcs[side][place] > 0 && ordered[side][place] == arcs[side][place] {
				x := max(q.leaving[place], q.arriving[place])
				q.leaving[place], q.arriving[place] = x, x
			}
		}
	}
}

// absorb marks the rows between two visits that the steps make idle.
func (q *quantity) absorb(links []link, idle []bool) {
	for _, l := range links {
		if _, _, fits := q.read(l); fits && l.row != noRow && q.passes(l.from) && q.passes(l.to) {
			idle[l.row] = true
		}
	}
}

// passes reports whether a place has one level, as a visit does and a depot does not.
func (q *quantity) passes(place int) bool {
	return q.leaving[place] == q.arriving[place] && q.leaving[place] != flat.Zero
}

// free returns the steps that the domains alone allow on an arc.
func (q *quantity) free(a arc) ir.Interval {
	tail, head := q.leaving[a.from], q.arriving[a.to]
	if tail == head {
		return ir.Point(0)
	}
	return ir.Interval{Lo: q.Min(head) - q.Max(tail), Hi: q.Max(head) - q.Min(tail)}
}

// least returns the least step of an arc.
func (q *quantity) least(i int) int64 {
	if q.steps[i].Lo == -constraint.Unbounded {
		return q.free(q.arcs[i]).Lo
	}
	return q.steps[i].Lo
}

// rises reports whether the levels rule out a cycle of the places that they pass through.
func (q *quantity) rises() bool {
	var even [][2]int32
	for i, a := range q.arcs {
		switch least := max(q.least(i), q.free(a).Lo); {
		case a.from == a.to || !q.passes(a.from) || !q.passes(a.to) || least > 0:
		case least < 0:
			return false
		default:
			even = append(even, [2]int32{int32(a.from), int32(a.to)})
		}
	}
	acyclic := true
	collect.NewGraph(q.places(), even).EachCycle(func([]int32) { acyclic = false })
	return acyclic
}

// isExact reports whether each arc has one step, or else ends where nothing reads the level.
func (q *quantity) isExact() bool {
	for i, a := range q.arcs {
		if !q.steps[i].Fixed() && !q.free(a).Fixed() && (q.arriving[a.to] != flat.Zero || q.steps[i] != anyStep()) {
			return false
		}
	}
	return true
}

// isCapped reports whether any step has a ceiling that can bind.
func (q *quantity) isCapped() bool {
	for i, a := range q.arcs {
		if q.steps[i].Hi < q.free(a).Hi {
			return true
		}
	}
	return false
}

// bounds returns, by arc, the least steps and which of those no link states, and the greatest
// steps if any binds.
func (q *quantity) bounds() (least []int64, loose []bool, most []int64) {
	capped := q.isCapped()
	for i, a := range q.arcs {
		least, loose = append(least, q.least(i)), append(loose, q.steps[i].Lo == -constraint.Unbounded && !capped)
		switch {
		case capped && q.steps[i].Hi == constraint.Unbounded:
			most = append(most, q.free(a).Hi)
		case capped:
			most = append(most, q.steps[i].Hi)
		}
	}
	return least, loose, most
}

// closeEnds gives each place without a level of arrival one that makes the steps into it like
// the others. That is a constant or, where the quantity is exact and that is allowed, a new variable.
func (q *quantity) closeEnds(mayIntroduce bool) {
	exact, capped := mayIntroduce && q.isExact(), q.isCapped()
	tops, linked := make([]int64, q.places()), make([]bool, q.places())
	var all ir.Interval
	var latestStart int64
	for i, a := range q.arcs {
		tops[a.to], linked[a.to] = max(tops[a.to], -q.least(i)), linked[a.to] || q.steps[i] != anyStep()
		all = all.Join(q.Domains[q.leaving[a.from]].Hull())
		if !q.passes(a.from) {
			latestStart = max(latestStart, q.Max(q.leaving[a.from]))
		}
	}
	ends := make([]flat.Var, q.places())
	q.fresh = map[flat.Var]bool{}
	for place := range ends {
		switch {
		case q.arriving[place] != flat.Zero:
		case exact && !linked[place]:
			ends[place] = q.NewVar(ir.Union(all))
			q.fresh[ends[place]] = true
		case !capped:
			ends[place] = q.NewVar(ir.DomainOf(max(tops[place], latestStart)))
		}
	}
	for i, a := range q.arcs {
		switch end := ends[a.to]; {
		case q.fresh[end]:
			q.steps[i] = ir.Point(0)
		case end != flat.Zero && q.steps[i].Lo > -constraint.Unbounded:
			q.steps[i] = ir.Interval{Lo: q.steps[i].Lo + q.Min(end), Hi: constraint.Unbounded}
		case end != flat.Zero:
			q.steps[i] = anyStep()
		}
	}
	for place, end := range ends {
		q.arriving[place] = max(q.arriving[place], end)
	}
}
