package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// breakSymmetry finds interchangeable variables, values and rows, and admits only the
// solutions that no such exchange makes smaller in dictionary order. The least of each
// set of symmetric solutions is one. The model's Canonical literal switches the new
// items on. It keeps an optimal solution.
func breakSymmetry(p *edit.Editor) {
	if p.PassWork > symmetrySize {
		return
	}
	g := newModelGraph(p)
	rank := g.ranks()
	var chains [][]int32 // of value nodes that are interchangeable with the next
	g.eachSymmetry(rank, p.Allowance(symmetryPasses, symmetryWork), func(from, to int32, moves permutation) bool {
		switch {
		case g.isValue(from) && g.swapsOnlyValues(moves):
			at := slices.IndexFunc(chains, func(chain []int32) bool { return slices.Contains(chain, from) })
			if at < 0 {
				at, chains = len(chains), append(chains, []int32{from})
			}
			chains[at] = append(chains[at], to)
		case !slices.ContainsFunc(moves.nodes, g.isValue):
			orderVariables(p, moves, rank, func(n int32) flat.Var { return flat.Var(n) })
		default:
			return false
		}
		return true
	})
	for _, chain := range chains {
		orderValues(p, g, chain, rank)
	}
	breakRelabelling(p) // it leaves alone the parts that the new items are in
}

// ranks returns the place of each node in the dictionary order. The variables whose
// values may be exchanged come first, so that precedence among values agrees with it.
func (g *modelGraph) ranks() []int32 {
	return rankByTier(g.nodes(), func(n int32) int {
		switch {
		case g.isValue(n):
			return 0
		case g.class[n] != nil:
			return 1
		case g.Primary[n]:
			return 2
		}
		return 3
	})
}

// rankByTier returns the place of each node, when they are sorted by tier.
func rankByTier(nodes int, tier func(n int32) int) []int32 {
	const tiers = 4
	rank, next := make([]int32, nodes), int32(0)
	for wanted := range tiers {
		for n := range int32(nodes) {
			if tier(n) == wanted {
				rank[n] = next
				next++
			}
		}
	}
	return rank
}

// swapsOnlyValues reports whether two values change places, and no variable that has
// exchangeable values does.
func (g *modelGraph) swapsOnlyValues(moves permutation) bool {
	values := 0
	for _, n := range moves.nodes {
		if g.isValue(n) {
			values++
		} else if g.class[n] != nil {
			return false
		}
	}
	return values == 2
}

func canonical(p *edit.Editor) flat.Lit {
	if p.Canonical == flat.True() {
		p.Canonical = flat.GE(p.NewVar(ir.Range(0, 1)), 1)
	}
	return p.Canonical
}

// orderVariables requires the variables to come no later than their images.
func orderVariables(p *edit.Editor, moves permutation, rank []int32, variable func(node int32) flat.Var) {
	slices.SortFunc(moves.nodes, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
	var lesser, greater []flat.Var
	for _, n := range moves.nodes {
		image := moves.image[n]
		if settled := moves.image[image] == n && rank[image] < rank[n]; !settled && len(lesser) < longestLex {
			lesser, greater = append(lesser, variable(n)), append(greater, variable(image))
		}
	}
	on := canonical(p)
	if len(lesser) == 1 && p.Light(lesser[0]) {
		terms := flat.MergeTerms([]flat.Term{{Coef: 1, Var: lesser[0]}, {Coef: -1, Var: greater[0]}})
		p.Rows = append(p.Rows, flat.Row{When: on, Terms: terms, Origin: flat.NoOrigin})
		p.Changes++
		return
	}
	// While the switch is off, the first pair settles the order.
	one := p.NewVar(ir.Range(1, 1))
	p.AddGlobal(flat.NoOrigin, &constraint.Lex[flat.Var]{Lesser: slices.Insert(lesser, 0, on.Var), Greater: slices.Insert(greater, 0, one)})
}

// orderValues requires interchangeable values to first occur in increasing order.
func orderValues(p *edit.Editor, g *modelGraph, chain []int32, rank []int32) {
	slices.Sort(chain)
	precedence, on := &constraint.Precedence[flat.Var]{}, canonical(p)
	class := g.valueOf(chain[0]).class
	neutral := class.domain.Min() - 1
	for _, n := range chain {
		precedence.Values = append(precedence.Values, g.valueOf(n).value)
	}
	// While the switch is off, the list starts with the values in order.
	for _, v := range precedence.Values[:len(chain)-1] {
		x := p.NewVar(ir.DomainOf(neutral, v))
		p.AddClause(flat.NoOrigin, on, flat.EQ(x, v))
		p.AddClause(flat.NoOrigin, on.Not(), flat.EQ(x, neutral))
		precedence.List = append(precedence.List, x)
	}
	members := slices.SortedFunc(slices.Values(class.members), func(a, b flat.Var) int { return cmp.Compare(rank[a], rank[b]) })
	precedence.List = append(precedence.List, members...)
	p.AddGlobal(flat.NoOrigin, precedence)
}
