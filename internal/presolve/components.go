package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// component is variables that share no item with any other, apart from the cost.
type component struct {
	flat.Model
	vars []flat.Var
	cost []flat.Term
}

// solveComponents fixes each small independent part of the model at its best
// assignment, found by trying them all. It keeps an optimal solution.
func solveComponents(p *edit.Editor) {
	const mostAssignments, passes, mostWork = 1 << 10, 64, 1 << 21
	if p.PassWork > mostWork {
		return
	}
	objective := findLocks(p).objective
	sets, anchor := connect(p, objective)
	assignments := slices.Repeat([]int64{1}, len(p.Domains))
	for x, d := range p.Domains {
		root := sets.Find(int32(x))
		assignments[root] = min(assignments[root]*min(d.Size(), mostAssignments+1), mostAssignments+1)
	}
	if p.Cost != flat.NoVar {
		assignments[sets.Find(int32(p.Cost))] = 1 // left to the search
	}
	parts, values := make([]*component, len(p.Domains)), make([]int64, len(p.Domains))
	for x := range p.Domains {
		p.Poll()
		values[x] = p.Min(flat.Var(x))
		if root := sets.Find(int32(x)); assignments[root] > 1 && assignments[root] <= mostAssignments {
			parts[root] = cmp.Or(parts[root], &component{})
			parts[root].vars = append(parts[root].vars, flat.Var(x))
		}
	}
	distribute(p, anchor, func(x flat.Var) *component { return parts[sets.Find(int32(x))] })
	if objective != nil {
		terms, _ := costSum(p, objective)
		for _, t := range terms {
			if part := parts[sets.Find(int32(t.Var))]; part != nil {
				part.cost = append(part.cost, t)
			}
		}
	}
	budget, open := p.Allowance(passes, mostWork), Measure(&flat.Model{Domains: p.Domains}).Variables
	if objective != nil {
		open--
	}
	for root, part := range parts {
		if part == nil || len(part.vars) >= open { // the whole model is for the search
			continue
		}
		p.Poll()
		work := int(assignments[root]) * (Measure(&part.Model).Terms + 1)
		if work <= budget {
			budget -= work
			solve(p, part, values)
		}
	}
}

// connect joins the open variables of each item but the objective, and returns one of
// them for each, by kind and index.
func connect(p *edit.Editor, objective *flat.Row) (edit.Partition, [][]flat.Var) {
	sets := edit.NewPartition(len(p.Domains))
	anchor := [][]flat.Var{
		flat.InRow: make([]flat.Var, len(p.Rows)), flat.InClause: make([]flat.Var, len(p.Clauses)), flat.InAtMostOne: make([]flat.Var, len(p.AtMostOnes)),
		flat.InIndicator: make([]flat.Var, len(p.Indicators)), flat.InGlobal: make([]flat.Var, len(p.Globals)),
	}
	p.EachUse(func(in flat.Item, x flat.Var) {
		if p.Fixed(x) || in.Kind == flat.InRow && &p.Rows[in.Index] == objective {
			return
		}
		p.Poll()
		first := &anchor[in.Kind][in.Index]
		*first = cmp.Or(*first, x)
		sets.Join(int32(*first), int32(x))
	})
	return sets, anchor
}

// distribute gives each component its items.
func distribute(p *edit.Editor, anchor [][]flat.Var, partOf func(flat.Var) *component) {
	for kind, anchors := range anchor {
		for i, x := range anchors {
			part := partOf(x)
			if part == nil {
				continue
			}
			switch flat.ItemKind(kind) {
			case flat.InRow:
				part.Rows = append(part.Rows, p.Rows[i])
			case flat.InClause:
				part.Clauses = append(part.Clauses, p.Clauses[i])
			case flat.InAtMostOne:
				part.AtMostOnes = append(part.AtMostOnes, p.AtMostOnes[i])
			case flat.InIndicator:
				part.Indicators = append(part.Indicators, p.Indicators[i])
			case flat.InGlobal:
				part.Globals = append(part.Globals, p.Globals[i])
			}
		}
	}
}

// solve tries every assignment of a component, in values.
func solve(p *edit.Editor, part *component, values []int64) {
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
		p.Refute()
	}
	for i, v := range best {
		p.Require(flat.EQ(part.vars[i], v))
	}
}
