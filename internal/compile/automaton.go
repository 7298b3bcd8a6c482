package compile

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// transitionBudget is how many unrolled transitions, of all automata together, may become clauses.
const transitionBudget = 1 << 16

// node is a state at one place in the word, and the arcs that meet there.
type node struct {
	lit     engine.Lit
	in, out []engine.Lit
}

// encodeRegular posts an automaton as clauses over a Boolean for each node and arc of
// its unrolled graph. They filter as much as the propagator, and a learner can name
// the states in its own clauses. It reports false if the graph is too large.
func (c *compiler) encodeRegular(b *constraint.Regular[flat.Var]) bool {
	wide := func(x engine.Var) bool { return !c.Flat.Narrow(x) }
	if c.Flavour != ForLearning || len(b.List) == 0 || c.transitionsLeft == 0 || slices.ContainsFunc(b.List, wide) {
		return false
	}
	layers, fits := c.Flat.Unroll(b, c.transitionsLeft, c.Net.Poll)
	if !fits {
		c.transitionsLeft = 0
	}
	if !fits || len(layers[0]) == 0 {
		return false
	}
	sources := map[int32]*node{b.Automaton.Start: {lit: engine.True()}}
	for i, layer := range layers {
		c.transitionsLeft -= len(layer)
		slices.SortFunc(layer, func(s, t ir.Transition) int {
			return cmp.Or(cmp.Compare(s.From, t.From), cmp.Compare(s.To, t.To), cmp.Compare(s.Value, t.Value))
		})
		sources = c.encodeLayer(b.List[i], layer, sources)
	}
	return true
}

func (c *compiler) newBool() engine.Lit { return engine.GE(c.Net.NewVar(ir.Range(0, 1)), 1) }

// encodeLayer returns the nodes that the layer, sorted by source and target, leads to.
func (c *compiler) encodeLayer(x engine.Var, layer []ir.Transition, sources map[int32]*node) map[int32]*node {
	targets, supports := map[int32]*node{}, map[int64][]engine.Lit{}
	var from, to []*node
	for rest := layer; len(rest) > 0; {
		first, n := rest[0], 1
		for n < len(rest) && rest[n].From == first.From && rest[n].To == first.To {
			n++
		}
		source, target, arc := sources[first.From], targets[first.To], c.newBool()
		if target == nil {
			target = &node{lit: c.newBool()}
			targets[first.To], to = target, append(to, target)
		}
		if len(source.out) == 0 {
			from = append(from, source)
		}
		source.out, target.in = append(source.out, arc), append(target.in, arc)
		c.Net.AddClause(arc.Not(), source.lit)
		c.Net.AddClause(arc.Not(), target.lit)
		letters := []engine.Lit{arc.Not()}
		for _, t := range rest[:n] {
			letters, supports[t.Value] = append(letters, engine.EQ(x, t.Value)), append(supports[t.Value], arc)
		}
		c.Net.AddClause(letters...)
		rest = rest[n:]
	}
	for _, source := range from {
		c.Net.AddClause(append(source.out, source.lit.Not())...)
	}
	for _, target := range to {
		c.Net.AddClause(append(target.in, target.lit.Not())...)
	}
	for v := range c.Flat.Domains[x].Values() {
		c.Net.AddClause(append(supports[v], engine.NE(x, v))...)
	}
	return targets
}
