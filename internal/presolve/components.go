package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// component is variables that share no item with any other, apart from the cost.
type component struct {
	flat.Model
	vars []flat.Var
	cost []flat.Term
}

// solveComponents fixes each small independent part of the model at its best
// assignment, found by trying them all. It keeps an optimal solution.
func (p *presolver) solveComponents() {
	const mostAssignments, passes, mostWork = 1 << 10, 64, 1 << 21
	if p.size > mostWork {
		return
	}
	objective := p.findLocks().objective
	sets, anchor := p.connect(objective)
	assignments := slices.Repeat([]int64{1}, len(p.Domains))
	for x, d := range p.Domains {
		root := sets.find(int32(x))
		assignments[root] = min(assignments[root]*min(d.Size(), mostAssignments+1), mostAssignments+1)
	}
	if p.Cost != flat.NoVar {
		assignments[sets.find(int32(p.Cost))] = 1 // left to the search
	}
	parts, values := make([]*component, len(p.Domains)), make([]int64, len(p.Domains))
	for x := range p.Domains {
		p.poll()
		values[x] = p.Min(flat.Var(x))
		if root := sets.find(int32(x)); assignments[root] > 1 && assignments[root] <= mostAssignments {
			parts[root] = cmp.Or(parts[root], &component{})
			parts[root].vars = append(parts[root].vars, flat.Var(x))
		}
	}
	p.distribute(anchor, func(x flat.Var) *component { return parts[sets.find(int32(x))] })
	if objective != nil {
		terms, _ := p.costSum(objective)
		for _, t := range terms {
			if part := parts[sets.find(int32(t.Var))]; part != nil {
				part.cost = append(part.cost, t)
			}
		}
	}
	budget, open := p.allowance(passes, mostWork), Measure(&flat.Model{Domains: p.Domains}).Variables
	if objective != nil {
		open--
	}
	for root, part := range parts {
		if part == nil || len(part.vars) >= open { // the whole model is for the search
			continue
		}
		p.poll()
		work := int(assignments[root]) * (Measure(&part.Model).Terms + 1)
		if work <= budget {
			budget -= work
			p.solve(part, values)
		}
	}
}

// connect joins the open variables of each item but the objective, and returns one of
// them for each, by kind and index.
func (p *presolver) connect(objective *flat.Row) (partition, [][]flat.Var) {
	sets := newPartition(len(p.Domains))
	anchor := [][]flat.Var{
		aRow: make([]flat.Var, len(p.Rows)), aClause: make([]flat.Var, len(p.Clauses)), anAtMostOne: make([]flat.Var, len(p.AtMostOnes)),
		anIndicator: make([]flat.Var, len(p.Indicators)), aGlobal: make([]flat.Var, len(p.Globals)),
	}
	eachUse(p.Model, func(in item, x flat.Var) {
		if p.Fixed(x) || in.kind == aRow && &p.Rows[in.index] == objective {
			return
		}
		p.poll()
		first := &anchor[in.kind][in.index]
		*first = cmp.Or(*first, x)
		sets.join(int32(*first), int32(x))
	})
	return sets, anchor
}

// distribute gives each component its items.
func (p *presolver) distribute(anchor [][]flat.Var, partOf func(flat.Var) *component) {
	for kind, anchors := range anchor {
		for i, x := range anchors {
			part := partOf(x)
			if part == nil {
				continue
			}
			switch itemKind(kind) {
			case aRow:
				part.Rows = append(part.Rows, p.Rows[i])
			case aClause:
				part.Clauses = append(part.Clauses, p.Clauses[i])
			case anAtMostOne:
				part.AtMostOnes = append(part.AtMostOnes, p.AtMostOnes[i])
			case anIndicator:
				part.Indicators = append(part.Indicators, p.Indicators[i])
			case aGlobal:
				part.Globals = append(part.Globals, p.Globals[i])
			}
		}
	}
}

// solve tries every assignment of a component, in values.
func (p *presolver) solve(part *component, values []int64) {
	var best []int64
	var least int64
	var try func(next int)
	try = func(next int) {
		if next < len(part.vars) {
			for values[part.vars[next]] = range p.Domains[part.vars[next]].Values() {
				try(next + 1)
			}
			return
		}
		cost := flat.Evaluate(part.cost, values)
		if best != nil && cost >= least || !part.Holds(values) {
			return
		}
		best, least = best[:0], cost
		for _, x := range part.vars {
			best = append(best, values[x])
		}
	}
	try(0)
	if best == nil {
		p.refute()
	}
	for i, v := range best {
		p.require(flat.EQ(part.vars[i], v))
	}
}
