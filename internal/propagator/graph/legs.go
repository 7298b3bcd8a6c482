package graph

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Legs gives the arc that leaves each node its length, on bounds. It reads the matrices where
// they are, and takes memory for the nodes alone.
func Legs(net *engine.Network, c *flat.Legs) {
	for _, negated := range [...]bool{false, true} {
		w := newWeights(net, circuitGraph{c.Arcs.Next, c.Arcs.Base}, c.Arcs.List, c.Arcs.Values, negated)
		net.Add(&legs{w, collect.Map(c.Lengths, w.view)})
	}
}

// legs keeps each length at least that of the shortest arc that is left, and removes the arcs that
// are longer than it may be. A node costs O(n) when it loses its shortest arc or its length falls.
type legs struct {
	weights
	lengths []propagator.View
}

// What a change by legs follows from. The payload adds the arc's tail times legRules.
const (
	legTooLong int32 = iota
	legShortest
	legRules
)

// Subscribe tags a successor with the complement of its node.
func (c *legs) Subscribe(s *engine.Subscriber) {
	s.Cost(1)
	for node, next := range c.next {
		s.Notify(engine.AnyChange, next, ^node)
		s.Notify(c.lengths[node].Neg().Rises(), c.lengths[node].Var, node)
		c.subscribeToList(s, node)
	}
}

func (c *legs) Instance(e *engine.Store) engine.Propagator {
	n := len(c.next)
	return &legsState{legs: *c, nodes: propagator.FullWorklist(n), shortest: e.NewCells(n)}
}

type legsState struct {
	legs
	nodes    propagator.Worklist
	shortest engine.Cell // by node: the value of its successor on its shortest arc
}

func (p *legsState) Notify(e *engine.Store, node int32) bool {
	if node < 0 {
		node = ^node
		if e.Has(p.next[node], e.Get(p.shortest+engine.Cell(node))) {
			return true
		}
	}
	p.nodes.Add(node)
	e.Schedule()
	return true
}

func (p *legsState) Propagate(e *engine.Store) bool {
	for len(p.nodes.Items) > 0 && !e.Stopped() {
		if !p.revise(e, p.nodes.Pop()) {
			return false
		}
	}
	return true
}

func (p *legsState) revise(e *engine.Store, from int32) bool {
	e.Charge(8 + 3*int(e.Size(p.next[from])))
	list, most, least, shortest := p.listOf(e, from), p.lengths[from].Max(e), constraint.Unbounded, int32(0)
	for to := p.headAfter(e, from, -1); int(to) < len(p.next); to = p.headAfter(e, from, to) {
		length := p.least(list, from, to)
		if length > most && !e.Set(p.arc(from, to).Not(), e.Because(from*legRules+legTooLong)) {
			return false
		}
		if length < least {
			least, shortest = length, to
		}
	}
	e.Put(p.shortest+engine.Cell(from), p.base+int64(shortest))
	return p.lengths[from].SetMin(e, least, e.Because(from*legRules+legShortest))
}

func (p *legsState) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	from := payload / legRules
	list, x := p.citeList(past, from), p.next[from]
	if payload%legRules == legTooLong {
		past.Cite(p.lengths[from].Lit(engine.OpLE, p.least(list, from, int32(lit.Value-p.base))-1))
		return
	}
	if past.Fixed(x) {
		past.Cite(engine.EQ(x, past.Min(x)))
		return
	}
	past.Store().Charge(2 * len(p.next))
	_, least := p.lengths[from].Read(lit)
	for to := range int32(len(p.next)) {
		if p.least(list, from, to) < least {
			past.Cite(p.arc(from, to).Not())
		}
	}
}
