package presolve

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// labelGraph is a model as clauses on literals x = v, each of which is a node after those
// of the variables. It shows the symmetries that move variables and values together.
type labelGraph struct {
	*modelGraph
	nodeOf   map[flat.Lit]int32
	literals []flat.Lit // by node, less the number of variables
}

// breakRelabelling is for the parts of a model whose values are also indices, such as a
// quasigroup's, where renaming a value moves rows and columns too.
func breakRelabelling(p *edit.Editor) {
	g := newLabelGraph(p)
	if g == nil {
		return
	}
	rank, others := g.ranks(), map[int32]flat.Var{}
	// A Boolean for x != v, so that the least solution has the small values first.
	booleanOf := func(node int32) flat.Var {
		if _, exists := others[node]; !exists {
			others[node] = p.NewVar(ir.Range(0, 1))
			p.Indicators = append(p.Indicators, flat.Indicator{Lit: g.literals[node-g.variables].Not(), Var: others[node], Origin: flat.NoOrigin})
		}
		return others[node]
	}
	g.eachSymmetry(rank, labelWork, func(_, _ int32, moves permutation) bool {
		moves.nodes = slices.DeleteFunc(slices.Clone(moves.nodes), func(n int32) bool { return !g.isValue(n) })
		orderVariables(p, moves, rank, booleanOf)
		return true
	})
}

// ranks puts the variables first, and then the literals of the primary ones.
func (g *labelGraph) ranks() []int32 {
	return rankByTier(g.nodes(), func(n int32) int {
		if !g.isValue(n) {
			return 0
		}
		if g.Primary[g.literals[n-g.variables].Var] {
			return 1
		}
		return 2
	})
}

// newLabelGraph takes the parts in which every item has a short form in clauses. It returns nil
// if those have no element, or are too large.
func newLabelGraph(p *edit.Editor) *labelGraph {
	isElement := func(g flat.Global) bool { _, is := g.Body.(*flat.Element); return is }
	if !slices.ContainsFunc(p.Globals, isElement) {
		return nil
	}
	var all part
	for _, part := range split(p, nil, math.Inf(1)) {
		if suitsLabels(p, part) {
			all.vars, all.Clauses = append(all.vars, part.vars...), append(all.Clauses, part.Clauses...)
			all.Rows, all.Globals = append(all.Rows, part.Rows...), append(all.Globals, part.Globals...)
		}
	}
	if !slices.ContainsFunc(all.Globals, isElement) {
		return nil
	}
	g := &labelGraph{modelGraph: &modelGraph{Editor: p, variables: int32(len(p.Domains)), starts: []int32{0}, names: map[string]int32{}}, nodeOf: map[flat.Lit]int32{}}
	g.addNodes(all.vars)
	for i := 0; i < len(all.Clauses) && len(g.edges) <= mostLabelEdges; i++ {
		g.addClause(all.Clauses[i].Lits...)
	}
	for i := 0; i < len(all.Rows) && len(g.edges) <= mostLabelEdges; i++ {
		g.addRow(&all.Rows[i])
	}
	for i := 0; i < len(all.Globals) && len(g.edges) <= mostLabelEdges; i++ {
		switch b := all.Globals[i].Body.(type) {
		case *flat.Element:
			g.addElement(b)
		case *flat.AllDifferent:
			g.addAllDifferent(b)
		}
	}
	if len(g.edges) > mostLabelEdges {
		return nil
	}
	return g
}

func suitsLabels(p *edit.Editor, part *part) bool {
	unsuitedVar := func(x flat.Var) bool { return x == p.Cost || p.Domains[x].Size() > 4*mostClassValues }
	unsuitedRow := func(r flat.Row) bool {
		return !edit.Always(&r) || r.Relation == flat.AtMost || len(r.Terms) < 2 || len(r.Terms) > 3
	}
	unsuitedGlobal := func(g flat.Global) bool {
		_, isElement := g.Body.(*flat.Element)
		b, isDistinct := g.Body.(*flat.AllDifferent)
		return !isElement && (!isDistinct || len(b.Except) > 0)
	}
	return len(part.AtMostOnes)+len(part.Indicators) == 0 && !slices.ContainsFunc(part.vars, unsuitedVar) &&
		!slices.ContainsFunc(part.Rows, unsuitedRow) && !slices.ContainsFunc(part.Globals, unsuitedGlobal)
}

// addNodes lets only the given variables move.
func (g *labelGraph) addNodes(vars []flat.Var) {
	for x := range g.variables {
		g.colours = append(g.colours, -1-x)
	}
	slices.Sort(vars)
	for _, x := range vars {
		if len(g.edges) > mostLabelEdges {
			return
		}
		g.colours[x] = g.label("variable")
		for v := range g.Domains[x].Values() {
			node := int32(len(g.colours))
			g.nodeOf[flat.EQ(x, v)], g.literals, g.colours = node, append(g.literals, flat.EQ(x, v)), append(g.colours, g.label("literal"))
			g.edges = append(g.edges, edge{variable: int32(x), value: node})
			g.close(g.label("takes"))
		}
	}
}

// addClause spells a bound as the values that it accepts.
func (g *labelGraph) addClause(lits ...flat.Lit) {
	if slices.ContainsFunc(lits, g.Entails) {
		return
	}
	for _, l := range lits {
		if g.Entails(l.Not()) {
			continue
		}
		if value, isValue := g.AsValue(l); isValue && value.Op == flat.OpNE {
			g.edges = append(g.edges, edge{variable: g.nodeOf[value.Not()], role: asCondition})
			continue
		}
		for v := range g.Domains[l.Var].Intersect(flat.Accepted(l)).Values() {
			g.edges = append(g.edges, edge{variable: g.nodeOf[flat.EQ(l.Var, v)]})
		}
	}
	g.close(g.label("clause"))
}

// addRow says, for all values of the other variables, what the one with the most values is or is not.
func (g *labelGraph) addRow(r *flat.Row) {
	terms := slices.Clone(r.Terms)
	slices.SortStableFunc(terms, func(a, b flat.Term) int { return int(g.Domains[b.Var].Size() - g.Domains[a.Var].Size()) })
	terms = append(terms, flat.Term{Var: flat.Zero})
	result, first, second := terms[0], terms[1], terms[2]
	for u := range g.Domains[first.Var].Values() {
		for v := range g.Domains[second.Var].Values() {
			rest, outcome := r.Constant-first.Coef*u-second.Coef*v, flat.False()
			if rest%result.Coef == 0 {
				outcome = flat.EQ(result.Var, rest/result.Coef)
			}
			if r.Relation == flat.Differs {
				outcome = outcome.Not()
			}
			g.addClause(flat.NE(first.Var, u), flat.NE(second.Var, v), outcome)
		}
	}
}

func (g *labelGraph) addElement(b *flat.Element) {
	for k := range g.Domains[b.Index.Var].Values() {
		other, at := flat.NE(b.Index.Var, k), k+b.Index.Offset
		if at < 0 || at >= int64(len(b.List)) {
			g.addClause(other)
			continue
		}
		for v := range g.Domains[b.Result].Values() {
			g.addClause(other, flat.NE(b.Result, v), flat.EQ(b.List[at], v))
		}
	}
}

// addAllDifferent has an item for each value, which says how often constants have taken it.
func (g *labelGraph) addAllDifferent(b *flat.AllDifferent) {
	for v := range g.Values(b.List).Values() {
		var taken int64
		for _, x := range b.List {
			if l := flat.EQ(x.Var, v-x.Offset); g.Entails(l) {
				taken++
			} else if node, exists := g.nodeOf[l]; exists {
				g.edges = append(g.edges, edge{variable: node})
			}
		}
		g.close(g.label("atMostOne", taken))
	}
}
