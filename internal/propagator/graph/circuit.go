package graph

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Circuit requires the successors next, with nodes counted from base, to form
// one cycle of two or more nodes, while the other nodes point at themselves.
// With mayBeEmpty they all may. It relies on an AllDifferent over next.
func Circuit(net *engine.Network, next []engine.Var, base int64, mayBeEmpty bool) {
	addCircuit(net, circuitGraph{next, base}, mayBeEmpty, propagator.Backoff{})
}

func addCircuit(net *engine.Network, g circuitGraph, mayBeEmpty bool, b propagator.Backoff) {
	propagator.ConfineToPositions(net, g.next, g.base, len(g.next))
	optional := make([]bool, len(g.next))
	someVisited := []engine.Lit{engine.False()}
	for i, x := range g.next {
		optional[i] = net.Domain(x).Contains(g.base + int64(i))
		mayBeEmpty = mayBeEmpty || !optional[i]
		someVisited = append(someVisited, g.visited(int32(i)))
	}
	if !mayBeEmpty {
		net.AddClause(someVisited...)
	}
	net.Add(&circuitChains{g, optional})
	if len(g.next) > 3 {
		net.Add(&circuitCuts{g, b})
	}
}

// circuitGraph numbers the nodes from 0.
type circuitGraph struct {
	next []engine.Var
	base int64
}

func (g *circuitGraph) arc(from, to int32) engine.Lit {
	return engine.EQ(g.next[from], g.base+int64(to))
}

func (g *circuitGraph) visited(node int32) engine.Lit { return g.arc(node, node).Not() }

// successor returns the least successor that a node has left.
func (g *circuitGraph) successor(e *engine.Store, node int32) int32 {
	return int32(e.Min(g.next[node]) - g.base)
}

// circuitChains joins assigned arcs into chains, in constant time each. A chain
// may not close while a node outside it must be visited, and one that closes
// leaves all other nodes out.
type circuitChains struct {
	circuitGraph
	optional []bool
}

func (c *circuitChains) Subscribe(s *engine.Subscriber) {
	for i, x := range c.next {
		if c.optional[i] {
			s.Notify(engine.AnyChange, x, i)
		} else {
			s.Notify(engine.Assigned, x, i)
		}
	}
}

func (c *circuitChains) Instance(e *engine.Store) engine.Propagator {
	n := len(c.next)
	p := &circuitChainsState{
		circuitChains: *c, onChain: make([]bool, n),
		previous: e.NewCells(n), otherEnd: e.NewCells(n), length: e.NewCells(n), counted: e.NewCells(n),
		required: e.NewCells(1), closable: e.NewCells(1),
	}
	e.Put(p.closable, circuitNone)
	for i := range engine.Cell(n) {
		e.Put(p.previous+i, circuitNone)
		e.Put(p.otherEnd+i, int64(i))
		e.Put(p.length+i, 1)
		if !c.optional[i] {
			p.require(e, int32(i))
		}
	}
	return p
}

const circuitNone = -1

type circuitChainsState struct {
	circuitChains
	previous engine.Cell // by node
	otherEnd engine.Cell // by the head or tail of a chain
	length   engine.Cell // by the head of a chain: its nodes
	counted  engine.Cell // by node: 1 if it counts in required
	required engine.Cell // how many nodes must be visited
	closable engine.Cell // the head of the chain that has them all, if any
	onChain  []bool
}

// Propagate runs only at the start, for the constants.
func (p *circuitChainsState) Propagate(e *engine.Store) bool {
	return propagator.NotifyAll(e, p, len(p.next))
}

func (p *circuitChainsState) Notify(e *engine.Store, node int32) bool {
	if e.Fixed(p.next[node]) {
		return p.link(e, node, p.successor(e, node))
	}
	return !e.IsTrue(p.visited(node)) || !p.require(e, node) || p.reviewClosable(e)
}

// require counts a node that must be visited, and reports whether that is news.
func (p *circuitChainsState) require(e *engine.Store, node int32) bool {
	if e.Get(p.counted+engine.Cell(node)) != 0 {
		return false
	}
	e.Put(p.counted+engine.Cell(node), 1)
	e.Put(p.required, e.Get(p.required)+1)
	return true
}

func (p *circuitChainsState) link(e *engine.Store, from, to int32) bool {
	if other := int32(e.Get(p.previous + engine.Cell(to))); other != circuitNone {
		return other == from || e.Fail(e.Citing(p.arc(other, to), p.arc(from, to)))
	}
	e.Charge(20)
	e.Put(p.previous+engine.Cell(to), int64(from))
	if from == to {
		return true
	}
	if !e.IsTrue(p.visited(to)) && !e.Set(p.visited(to), e.Citing(p.arc(from, to))) {
		return false
	}
	p.require(e, from)
	p.require(e, to)
	head, tail := engine.Cell(e.Get(p.otherEnd+engine.Cell(from))), engine.Cell(e.Get(p.otherEnd+engine.Cell(to)))
	if int32(head) == to {
		return p.leaveOthersOut(e, to, from)
	}
	e.Put(p.otherEnd+head, int64(tail))
	e.Put(p.otherEnd+tail, int64(head))
	e.Put(p.length+head, e.Get(p.length+head)+e.Get(p.length+engine.Cell(to)))
	return p.reviewClosable(e) && p.prevent(e, head)
}

// reviewClosable looks again at the chain that had all the required nodes.
func (p *circuitChainsState) reviewClosable(e *engine.Store) bool {
	head := engine.Cell(e.Get(p.closable))
	if head == circuitNone {
		return true
	}
	e.Put(p.closable, circuitNone)
	return e.Get(p.previous+head) != circuitNone || p.prevent(e, head)
}

func (p *circuitChainsState) prevent(e *engine.Store, head engine.Cell) bool {
	if e.Get(p.length+head) == e.Get(p.required) {
		e.Put(p.closable, int64(head))
		return true
	}
	tail := int32(e.Get(p.otherEnd + head))
	return e.Set(p.arc(tail, int32(head)).Not(), e.Because(tail))
}

func (p *circuitChainsState) leaveOthersOut(e *engine.Store, head, tail int32) bool {
	if e.Get(p.length+engine.Cell(head)) == int64(len(p.next)) {
		return true
	}
	p.markChain(e, head, tail)
	for i, inside := range p.onChain {
		if !inside && !e.Set(p.arc(int32(i), int32(i)), e.Because(^tail)) {
			return false
		}
	}
	return true
}

func (p *circuitChainsState) markChain(e *engine.Store, head, tail int32) {
	e.Charge(3 * len(p.next))
	clear(p.onChain)
	for node := head; node != tail; node = p.successor(e, node) {
		p.onChain[node] = true
	}
	p.onChain[tail] = true
}

// Explain cites the arcs of a cycle, given the complement of one of its nodes;
// or those of a chain, given its tail, and the node outside it that was required first.
func (p *circuitChainsState) Explain(past *engine.Past, lit engine.Lit, tail int32) {
	e, closed := past.Store(), tail < 0
	head := int32(lit.Value - p.base)
	if closed {
		tail = ^tail
		head = p.successor(e, tail)
		past.Cite(p.arc(tail, head))
	}
	for node := head; node != tail; node = p.successor(e, node) {
		past.Cite(p.arc(node, p.successor(e, node)))
	}
	if closed {
		return
	}
	p.markChain(e, head, tail)
	witness, since := engine.True(), e.Now()
	for i := 0; i < len(p.next) && since >= 0; i++ {
		if visited := p.visited(int32(i)); !p.onChain[i] && e.IsTrue(visited) && e.Position(visited) < since {
			witness, since = visited, e.Position(visited)
		}
	}
	past.Cite(witness)
}
