package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// sequenceReader fills in one sequence.
type sequenceReader struct {
	*Sequence
	deriver
	s       *Structure
	globals []int                          // those over its successors
	named   *constraint.Sequence[flat.Var] // the item that names its lists, or nil
	sources []decision                     // of the outcomes
	rising  map[int]bool                   // by quantity, once known
}

// decision is what a source of outcomes stands for.
type decision struct {
	kind     decisionKind
	quantity int
	index    int // a node or, for a span, a list
	within   ir.Domain
}

type decisionKind uint8

const (
	ofSuccessor decisionKind = iota
	ofList
	ofLeaving // at a visit, the arriving level too unless the quantity starts afresh
	ofArriving
	ofSpan
)

// sequenceOf takes the globals that may be over the circuit.
func (s *Structure) sequenceOf(c *constraint.Circuit[flat.Var], globals []int, priced bool) *Sequence {
	r := &sequenceReader{Sequence: &Sequence{Circuit: c, covered: map[flat.Item]Feature{}}, s: s, globals: globals, rising: map[int]bool{}}
	r.deriver = deriver{m: s.model, all: Outcomes{}, differences: map[flat.Var]difference{}}
	for node, x := range c.Next {
		arcs := r.m.Domains[x]
		r.Nodes = append(r.Nodes, Node{Arcs: arcs, Optional: arcs.Contains(c.Base + int64(node)), List: flat.NoVar})
	}
	r.readFrame()
	r.readQuantities()
	r.findLists()
	r.readBreaks()
	if priced {
		r.findOutcomes()
		r.readRules()
		r.readCost()
	} else {
		r.Classes = make([]Class, 1)
	}
	for i := range r.Quantities {
		r.boundEnds(&r.Quantities[i])
		r.Quantities[i].Slack = r.isSlack(&r.Quantities[i])
	}
	return r.Sequence
}

func (r *sequenceReader) same(x, y flat.Var) bool {
	return x == y || r.m.Fixed(x) && slices.Equal(r.m.Domains[x], r.m.Domains[y])
}

func (r *sequenceReader) isOver(next []flat.Var, base int64) bool {
	return r.Base == base && slices.EqualFunc(r.Next, next, r.same)
}

// areLists reports whether an item names no lists, or those of the sequence.
func (r *sequenceReader) areLists(list []flat.Var, lists int) bool {
	if len(list) == 0 || r.named == nil {
		return len(list) == 0
	}
	items := len(r.named.List)
	for k, x := range list[items:] {
		if !r.m.Fixed(x) || r.m.Min(x) != int64(k) {
			return false
		}
	}
	return lists == r.named.Lists() && slices.EqualFunc(list[:items], r.named.List, r.same)
}

func (r *sequenceReader) cover(kind flat.ItemKind, index int, needed Feature) {
	r.covered[flat.Item{Index: int32(index), Kind: kind}] = needed
}

// readFrame takes the items that only make the successors form lists.
func (r *sequenceReader) readFrame() {
	for _, i := range r.globals {
		switch b := r.m.Globals[i].Body.(type) {
		case *constraint.Circuit[flat.Var]:
			if b == r.Circuit {
				r.cover(flat.InGlobal, i, 0)
			}
		case *flat.AllDifferent:
			if r.areSuccessors(b.List) {
				r.cover(flat.InGlobal, i, 0)
			}
		case *constraint.Sequence[flat.Var]:
			if r.named == nil && r.isOver(b.Next, 0) {
				r.named = b
				r.cover(flat.InGlobal, i, 0)
			}
		}
	}
}

// areSuccessors reports whether the list has some of them, in their order and unshifted.
func (r *sequenceReader) areSuccessors(list []flat.Shifted) bool {
	rest := r.Next
	for _, x := range list {
		at := slices.Index(rest, x.Var)
		if at < 0 || x.Offset != 0 {
			return false
		}
		rest = rest[at+1:]
	}
	return true
}

func (r *sequenceReader) readQuantities() {
	for _, i := range r.globals {
		switch b := r.m.Globals[i].Body.(type) {
		case *constraint.Accumulation[flat.Var]:
			if r.isOver(b.Next, b.Base) && r.areLists(b.List, b.Lists()) {
				r.Quantities = append(r.Quantities, Quantity{Steps: b, Leaving: r.levels(b.Leaving), Arriving: r.levels(b.Arriving), Within: b.Within})
				r.cover(flat.InGlobal, i, KeepsLevels)
			}
		case *constraint.Total[flat.Var]:
			if r.isOver(b.Next, b.Base) && r.areLists(b.List, len(b.Values)) {
				r.Totals = append(r.Totals, b)
				r.cover(flat.InGlobal, i, 0)
			}
		}
	}
}

func (r *sequenceReader) levels(vars []flat.Var) []Level {
	levels := make([]Level, len(vars))
	for i, x := range vars {
		levels[i] = Level{Var: x, Interval: r.m.Domains[x].Hull(), Windows: r.m.Domains[x], Resting: r.m.Min(x)}
	}
	return levels
}

func (r *sequenceReader) readBreaks() {
	for _, i := range r.globals {
		b, isPauses := r.m.Globals[i].Body.(*constraint.Pauses[flat.Var])
		if !isPauses || !r.isOver(b.Next, 0) || !r.areLists(b.List, len(r.Lists)) {
			continue
		}
		at := slices.IndexFunc(r.Quantities, func(by Quantity) bool {
			return by.Breaks == nil && slices.Equal(by.Steps.Least, b.Steps) && slices.EqualFunc(by.Steps.Leaving, b.Leaving, r.same)
		})
		if at < 0 || slices.ContainsFunc(b.Owners, func(list int64) bool { return list < 0 || list >= int64(len(r.Lists)) }) {
			continue
		}
		by := &r.Quantities[at]
		by.Breaks, by.Stay = make([][]Break, len(r.Lists)), b.Stay
		for k, list := range b.Owners {
			by.Breaks[list] = append(by.Breaks[list], Break{b.Starts[k], r.m.Domains[b.Starts[k]], b.Lengths[k]})
		}
		r.cover(flat.InGlobal, i, KeepsLevels|KeepsBreaks)
	}
}

func (r *sequenceReader) findLists() {
	if r.named == nil {
		r.findDepots()
	} else {
		r.nameLists()
	}
	for _, depot := range r.Depots {
		r.Nodes[depot].Depot, r.Nodes[depot].Optional = true, false
	}
	order := r.Depots
	if r.named == nil {
		order = r.orderDepots()
	}
	for k, depot := range order {
		r.Lists = append(r.Lists, List{Start: depot, End: order[(k+1)%len(order)]})
	}
}

func (r *sequenceReader) nameLists() {
	all := ir.Range(0, int64(r.named.Lists())-1)
	for node, list := range r.named.List {
		n := &r.Nodes[node]
		n.List, n.Optional = list, n.Optional && r.m.Domains[list].Contains(-1)
		if allowed := r.m.Domains[list].Intersect(all); !slices.Equal(allowed, all) {
			n.Lists = append(ir.Domain{}, allowed...)
		}
	}
	for node := len(r.named.List); node < len(r.Next); node++ {
		r.Depots = append(r.Depots, node)
	}
}

// findDepots takes the nodes that no quantity passes through.
func (r *sequenceReader) findDepots() {
	var required, possible []int
	for node := range r.Next {
		passes := func(by Quantity) bool { return !by.startsAfresh(node) && by.Leaving[node].Var != flat.Zero }
		if !slices.ContainsFunc(r.Quantities, passes) {
			r.Depots = append(r.Depots, node)
		}
		if !r.Nodes[node].Optional {
			required = append(required, node)
		} else if r.Nodes[node].Arcs.Size() > 1 {
			possible = append(possible, node)
		}
	}
	if len(r.Depots) > 1 { // a lone vehicle may stay at home
		r.Depots = slices.DeleteFunc(r.Depots, func(node int) bool { return r.Nodes[node].Optional })
	}
	if len(r.Quantities) == 0 || len(r.Depots) == 0 {
		// A plain tour may start anywhere. If all is optional, the lists are the tours through one node.
		starts := append(required, possible...)
		r.Depots = starts[:min(len(starts), 1)]
	}
}

// orderDepots keeps together those that fixed arcs join, as from the end of one route to the
// start of the next.
func (r *sequenceReader) orderDepots() (order []int) {
	after, joined := map[int]int{}, map[int]bool{}
	for _, depot := range r.Depots {
		arcs := r.Nodes[depot].Arcs
		if to := int(arcs.Min() - r.Base); arcs.Size() == 1 && slices.Contains(r.Depots, to) && !joined[to] {
			after[depot], joined[to] = to, true
		}
	}
	for _, depot := range r.Depots {
		for goOn := !joined[depot]; goOn; depot, goOn = after[depot] {
			order = append(order, depot)
		}
	}
	if len(order) < len(r.Depots) { // fixed arcs close a cycle
		return r.Depots
	}
	return order
}

// findOutcomes derives what one successor, one list, one level or one span decides.
func (r *sequenceReader) findOutcomes() {
	add := func(x flat.Var, what decision) {
		if x != flat.NoVar && !r.knows(x) {
			what.within = r.m.Domains[x]
			r.addSource(len(r.sources), x, what.within.Hull())
			r.sources = append(r.sources, what)
		}
	}
	for node, x := range r.Next {
		add(x, decision{kind: ofSuccessor, index: node})
		add(r.Nodes[node].List, decision{kind: ofList, index: node})
	}
	for i, by := range r.Quantities {
		for node := range r.Next {
			add(by.Leaving[node].Var, decision{kind: ofLeaving, quantity: i, index: node})
			add(by.Arriving[node].Var, decision{kind: ofArriving, quantity: i, index: node})
		}
		for k, list := range r.Lists {
			start, end := by.Leaving[list.Start], by.Arriving[list.End]
			within := end.Minus(start.Interval)
			r.differences[end.Var] = difference{start.Var, source(len(r.sources), within)}
			r.sources = append(r.sources, decision{ofSpan, i, k, ir.Union(within)})
		}
	}
	r.run()
}
