package graph

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Accumulation enforces a quantity along successors on bounds. It reads the steps where they
// are, and takes memory for the nodes alone.
func Accumulation(net *engine.Network, c *constraint.Accumulation[engine.Var]) {
	g := circuitGraph{c.Next, c.Base}
	addSteps(net, newWeights(net, g, c.List, c.Least, false), c.Leaving, c.Arriving)
	if len(c.Most) > 0 {
		addSteps(net, newWeights(net, g, c.List, c.Most, true), c.Leaving, c.Arriving)
	}
	if len(c.Within) > 0 {
		net.Add(&listBounds{c})
	}
}

// Sequence enforces the links of a sequence, and relies on its frame: the number of the list is a
// quantity that no arc changes.
func Sequence(net *engine.Network, c *constraint.Sequence[engine.Var]) {
	zeros := constraint.Matrices{{Places: len(c.Next)}}
	lists := &constraint.Accumulation[engine.Var]{Next: c.Next, Leaving: slices.Clone(c.List), Arriving: slices.Clone(c.List), Least: zeros, Most: zeros}
	for list := range c.Lists() {
		lists.Leaving = append(lists.Leaving, net.NewVar(ir.DomainOf(int64(list))))
	}
	for node := len(c.List); node < len(c.Next); node++ {
		lists.Arriving = append(lists.Arriving, lists.Leaving[len(c.List)+c.Ending(node)])
	}
	Accumulation(net, lists)
}

func addSteps(net *engine.Network, w weights, leaving, arriving []engine.Var) {
	net.Add(&steps{w, collect.Map(leaving, w.view), collect.Map(arriving, w.view)})
}

// steps enforces leaving[i] + step(i, j) <= arriving[j] for each arc that is taken. It removes
// the arcs that the bounds forbid, and pushes the bounds along the others once they are taken.
// A bound that moves costs O(n).
type steps struct {
	weights
	leaving, arriving []propagator.View
}

// What a change by steps follows from. The payload adds the arc's tail times stepRules.
const (
	stepTooLong int32 = iota
	stepRaisesHead
	stepLowersTail
	stepRules
)

// Subscribe tags a tail with its node, and a head with the complement of that.
func (c *steps) Subscribe(s *engine.Subscriber) {
	s.Cost(1)
	for node, next := range c.next {
		s.Notify(engine.Assigned, next, node)
		c.subscribeToList(s, node)
		s.Notify(c.leaving[node].Rises(), c.leaving[node].Var, node)
		s.Notify(c.arriving[node].Neg().Rises(), c.arriving[node].Var, ^node)
	}
}

func (c *steps) Instance(*engine.Store) engine.Propagator {
	n := len(c.next)
	return &stepsState{steps: *c, tails: propagator.FullWorklist(n), heads: propagator.FullWorklist(n)}
}

type stepsState struct {
	steps
	tails, heads propagator.Worklist
}

func (p *stepsState) Notify(e *engine.Store, tag int32) bool {
	if tag < 0 {
		p.heads.Add(^tag)
	} else {
		p.tails.Add(tag)
	}
	e.Schedule()
	return true
}

func (p *stepsState) Propagate(e *engine.Store) bool {
	for len(p.tails.Items) > 0 && !e.Stopped() {
		if !p.reviseTail(e, p.tails.Pop()) {
			return false
		}
	}
	for len(p.heads.Items) > 0 && !e.Stopped() {
		if !p.reviseHead(e, p.heads.Pop()) {
			return false
		}
	}
	return true
}

func (p *stepsState) reviseTail(e *engine.Store, from int32) bool {
	e.Charge(4 + 3*int(e.Size(p.next[from])))
	for to := p.headAfter(e, from, -1); int(to) < len(p.next); to = p.headAfter(e, from, to) {
		if !p.revise(e, from, to) {
			return false
		}
	}
	return true
}

func (p *stepsState) reviseHead(e *engine.Store, to int32) bool {
	e.Charge(4 + 2*len(p.next))
	for from, x := range p.next {
		if e.Has(x, p.base+int64(to)) && !p.revise(e, int32(from), to) {
			return false
		}
	}
	return true
}

func (p *stepsState) revise(e *engine.Store, from, to int32) bool {
	tail, head, step := p.leaving[from], p.arriving[to], p.least(p.listOf(e, from), from, to)
	if tail.Min(e)+step > head.Max(e) || tail == head && step > 0 {
		return e.Set(p.arc(from, to).Not(), e.Because(from*stepRules+stepTooLong))
	}
	return !e.Fixed(p.next[from]) ||
		head.SetMin(e, tail.Min(e)+step, e.Because(from*stepRules+stepRaisesHead)) &&
			tail.SetMax(e, head.Max(e)-step, e.Because(from*stepRules+stepLowersTail))
}

func (p *stepsState) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	from, rule := payload/stepRules, payload%stepRules
	to := int32(lit.Value - p.base)
	if rule != stepTooLong {
		to = p.successor(past.Store(), from)
		past.Cite(p.arc(from, to))
	}
	tail, head, step := p.leaving[from], p.arriving[to], p.least(p.citeList(past, from), from, to)
	switch {
	case rule == stepRaisesHead:
		_, least := head.Read(lit)
		past.Cite(tail.Lit(engine.OpGE, least-step))
	case rule == stepLowersTail:
		_, most := tail.Read(lit)
		past.Cite(head.Lit(engine.OpLE, most+step))
	case tail != head:
		most := -head.Neg().PastMin(past)
		past.Cite(head.Lit(engine.OpLE, most))
		past.Cite(tail.Lit(engine.OpGE, most-step+1))
	}
}

func (p *stepsState) StateInequalities(e *engine.Store, q *engine.Inequalities) {
	for from := range int32(len(p.next)) {
		to := p.successor(e, from)
		if !e.Fixed(p.next[from]) || to < 0 || int(to) >= len(p.next) {
			continue
		}
		tail := p.leaving[from]
		tail.Offset = p.least(anyList, from, to)
		propagator.StateAtMostZero(q, p.arc(from, to), tail, p.arriving[to].Neg())
	}
}
