package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	mostLabelEdges = 1 << 18
	labelWork      = 1 << 25
)

// labelGraph is a model as clauses on literals x = v, each of which is a node after those
// of the variables. It shows the symmetries that move variables and values together.
type labelGraph struct {
	*modelGraph
	nodeOf   map[flat.Lit]int32
	literals []flat.Lit // by node, less the number of variables
}

// breakRelabelling is for a problem without an objective whose values are also indices, such
// as a quasigroup's, where renaming a value moves rows and columns too.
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

// newLabelGraph returns nil unless every item has a short form in clauses.
func newLabelGraph(p *edit.Editor) *labelGraph {
	if !suitsLabels(p) {
		return nil
	}
	g := &labelGraph{modelGraph: &modelGraph{Editor: p, variables: int32(len(p.Domains)), starts: []int32{0}, names: map[string]int32{}}, nodeOf: map[flat.Lit]int32{}}
	g.addNodes()
	for _, c := range p.Clauses {
		g.addClause(c.Lits...)
	}
	for i := 0; i < len(p.Rows) && len(g.edges) <= mostLabelEdges; i++ {
		g.addRow(&p.Rows[i])
	}
	for i := 0; i < len(p.Globals) && len(g.edges) <= mostLabelEdges; i++ {
		switch b := p.Globals[i].Body.(type) {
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

func suitsLabels(p *edit.Editor) bool {
	if p.Cost != flat.NoVar || len(p.AtMostOnes) > 0 || len(p.Indicators) > 0 {
		return false
	}
	indexed := false
	for _, g := range p.Globals {
		_, isElement := g.Body.(*flat.Element)
		if b, isDistinct := g.Body.(*flat.AllDifferent); !isElement && (!isDistinct || len(b.Except) > 0) {
			return false
		}
		indexed = indexed || isElement
	}
	unsuited := func(r flat.Row) bool {
		return !edit.Always(&r) || r.Relation == flat.AtMost || len(r.Terms) < 2 || len(r.Terms) > 3
	}
	var values int64
	for _, d := range p.Domains {
		if values += d.Size(); d.Size() > 4*mostClassValues || values > mostLabelEdges {
			return false
		}
	}
	return indexed && !slices.ContainsFunc(p.Rows, unsuited)
}

func (g *labelGraph) addNodes() {
	for x := range flat.Var(g.variables) {
		colour := g.label("variable")
		if g.Fixed(x) {
			colour = -1 - int32(x)
		}
		g.colours = append(g.colours, colour)
	}
	for x := range flat.Var(g.variables) {
		if g.Fixed(x) {
			continue
		}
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
