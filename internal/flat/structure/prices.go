package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// pricer puts the terms of the cost on a sequence.
type pricer struct {
	*sequenceReader
	legs     [][]Legs // by list
	rows     [][]int64
	starting map[int]int              // by node, the list that it starts
	supports map[flat.Var][]*flat.Row // by term of the cost, the inequalities that hold it up
}

func (r *sequenceReader) readCost() {
	p := &pricer{sequenceReader: r, legs: make([][]Legs, len(r.Lists)), starting: map[int]int{}}
	for k, list := range r.Lists {
		p.starting[list.Start] = k
	}
	cost := r.s.Cost()
	if !p.priceAll(cost.Terms) {
		p.priceAll(cost.Floor.Terms)
	}
	for i := range r.Quantities {
		p.gatherSpans(&r.Quantities[i])
		p.priceResting(&r.Quantities[i])
	}
	for k, legs := range p.legs {
		class := slices.IndexFunc(r.Classes, func(c Class) bool { return slices.Equal(c.Legs, legs) })
		if class < 0 {
			class, r.Classes = len(r.Classes), append(r.Classes, Class{legs, p.rows})
		}
		r.Lists[k].Class = class
	}
}

// priceAll reports whether it understood any of the terms.
func (p *pricer) priceAll(terms []flat.Term) (some bool) {
	p.findSupports(terms)
	understood := 0
	for _, t := range terms {
		if p.price(t) {
			understood++
		}
	}
	p.Priced = understood == len(terms)
	return understood > 0
}

func (p *pricer) findSupports(terms []flat.Term) {
	p.supports = map[flat.Var][]*flat.Row{}
	for i := range p.m.Rows {
		r := &p.m.Rows[i]
		if r.When != flat.True() || r.Relation != flat.AtMost || len(r.Terms) > longestOutcome {
			continue
		}
		for _, t := range r.Terms {
			if t.Coef == -1 && !p.knows(t.Var) && flat.Coefficient(terms, t.Var) > 0 {
				p.supports[t.Var] = append(p.supports[t.Var], r)
			}
		}
	}
}

func (p *pricer) price(t flat.Term) bool {
	if at := slices.IndexFunc(p.Totals, func(total *constraint.Total[flat.Var]) bool { return total.Result == t.Var }); at >= 0 {
		for k := range p.legs {
			p.legs[k] = append(p.legs[k], Legs{t.Coef, p.Totals[at].Values.On(k)})
		}
		return true
	}
	o, isOutcome := p.all[t.Var]
	if !isOutcome {
		o, isOutcome = p.held(t.Var)
	}
	if !isOutcome {
		return p.m.Fixed(t.Var) || p.priceLongest(t)
	}
	o = o.scaled(t.Coef, 0)
	switch what := p.sources[o.Node]; what.kind {
	case ofSuccessor:
		p.priceSuccessor(what.index, o)
	case ofList:
		p.priceList(&p.Nodes[what.index], o)
	default:
		return p.priceLevel(what, o)
	}
	return true
}

// held returns the least that its supports allow a variable, which the cost presses down.
func (p *pricer) held(x flat.Var) (Outcome, bool) {
	var floors []Outcome
	for _, r := range p.supports[x] {
		floor, isOutcome := p.sum(r.SolvedFor(flat.Term{Coef: 1, Var: x}))
		if !isOutcome {
			return floor, false
		}
		floors = append(floors, floor)
	}
	return upperEnvelope(p.m.Min(x), floors)
}

func (p *pricer) priceSuccessor(node int, o Outcome) {
	n := &p.Nodes[node]
	list, isStart := p.starting[node]
	idle := p.Base + int64(node) // the arc that is no travel
	if isStart {
		idle = p.Base + int64(p.Lists[list].End)
	}
	others := flat.Without(n.Arcs, ir.Range(idle, idle))
	if isStart && p.named != nil {
		others = n.Arcs.Intersect(ir.Range(0, int64(len(p.named.List))-1))
	}
	travelled, isFlat := o.constantOn(others)
	resting, _ := o.constantOn(n.Arcs.Intersect(ir.Range(idle, idle)))
	switch {
	case isStart && isFlat:
		p.Lists[list].Fixed += travelled - resting
	case n.Optional:
		n.Penalty += resting - travelled
	}
	if isFlat {
		return
	}
	if p.rows == nil {
		p.rows = make([][]int64, len(p.Next))
	}
	if p.rows[node] == nil {
		p.rows[node] = make([]int64, len(p.Next))
	}
	for v := range n.Arcs.Intersect(ir.Range(p.Base, p.Base+int64(len(p.Next))-1)).Values() {
		cost, _ := o.At(v)
		p.rows[node][v-p.Base] += cost
	}
}

func (p *pricer) priceList(n *Node, o Outcome) {
	lists := p.m.Domains[n.List].Intersect(ir.Range(0, int64(len(p.Lists))-1))
	visited, isFlat := o.constantOn(lists)
	if n.Optional {
		leftOut, _ := o.At(-1)
		n.Penalty += leftOut - visited
	}
	if isFlat {
		return
	}
	if n.Costs == nil {
		n.Costs = make([]int64, len(p.Lists))
	}
	for list := range lists.Values() {
		cost, _ := o.At(list)
		n.Costs[list] += cost
	}
}

func (p *pricer) priceLevel(what decision, o Outcome) bool {
	f, isConvex := o.convexOn(what.within)
	if !isConvex {
		return false
	}
	by, node := &p.Quantities[what.quantity], what.index
	if what.kind == ofSpan {
		span := p.span(by, what.index)
		span.Cost = span.Cost.plus(f)
		return true
	}
	if what.kind == ofLeaving {
		by.Leaving[node].Cost = by.Leaving[node].Cost.plus(f)
	}
	if what.kind == ofArriving || !by.startsAfresh(node) {
		by.Arriving[node].Cost = by.Arriving[node].Cost.plus(f)
	}
	return true
}

// priceLongest takes a term that is the greatest level at the end of any list.
func (p *pricer) priceLongest(t flat.Term) bool {
	var operands []flat.Var
	if b, isMaximum := p.s.Definitions().Global(t.Var).(*flat.Maximum); isMaximum && b.Result == (flat.View{Var: t.Var}) {
		for _, v := range b.List {
			if v == (flat.View{Var: v.Var}) {
				operands = append(operands, v.Var)
			}
		}
	}
	for _, r := range p.supports[t.Var] {
		if floor := r.SolvedFor(flat.Term{Coef: 1, Var: t.Var}); len(floor.Terms) == 1 && floor.Terms[0].Coef == 1 && floor.Offset == 0 {
			operands = append(operands, floor.Terms[0].Var)
		}
	}
	slices.Sort(operands)
	for i := 0; len(operands) > 0 && t.Coef > 0 && i < len(p.Quantities); i++ {
		by := &p.Quantities[i]
		// Presolve drops an end that cannot be the greatest.
		isMissing := func(list List) bool {
			_, found := slices.BinarySearch(operands, by.Arriving[list.End].Var)
			return !found && by.Arriving[list.End].Hi > p.m.Min(t.Var)
		}
		if !slices.ContainsFunc(p.Lists, isMissing) {
			by.Longest += t.Coef
			return true
		}
	}
	return false
}

// gatherSpans moves to the span of each list what its two ends cost by their difference. Where
// the steps are exact the span is their sum, so its slope becomes a cost on arcs.
func (p *pricer) gatherSpans(by *Quantity) {
	onArcs := by.Steps.IsExact() && !by.Steps.Least.Bounds().Open() && !p.restarts(by)
	for k, list := range p.Lists {
		start, end := &by.Leaving[list.Start], &by.Arriving[list.End]
		slope := max(min(end.Cost.Slope, -start.Cost.Slope), 0)
		start.Cost.Slope += slope
		if onArcs && start.Fixed() {
			slope = end.Cost.Slope
		}
		end.Cost.Slope -= slope
		switch {
		case slope == 0:
		case onArcs:
			p.legs[k] = append(p.legs[k], Legs{slope, by.Steps.Least.On(k)})
		default:
			p.span(by, k).Cost.Slope += slope
		}
	}
}

func (p *pricer) priceResting(by *Quantity) {
	for node := range p.Nodes {
		n, leaving, arriving := &p.Nodes[node], by.Leaving[node], by.Arriving[node]
		if n.Optional {
			n.Penalty += leaving.Cost.At(leaving.Resting)
		}
		if n.Optional && by.startsAfresh(node) {
			n.Penalty += arriving.Cost.At(arriving.Resting)
		}
	}
}
