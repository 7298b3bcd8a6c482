package schedule

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Changeovers keeps every two tasks of a machine a changeover apart. It reads the matrix where it
// is, and orders a pair on bounds once the other order is impossible. A task that moves costs O(n).
func Changeovers(net *engine.Network, machine *flat.Disjunctive) {
	net.Add(&changeovers{machine})
}

type changeovers struct{ *flat.Disjunctive }

func (c *changeovers) Subscribe(s *engine.Subscriber) {
	s.Cost(1)
	for i, t := range c.Tasks {
		s.Notify(engine.BoundsMoved, t.Start, i)
		s.Notify(engine.MinRaised, t.Length, i)
		if t.Optional {
			s.Notify(engine.MinRaised, t.Present, i)
		}
	}
}

func (c *changeovers) Instance(*engine.Store) engine.Propagator {
	return &changeoversState{*c, propagator.FullWorklist(len(c.Tasks))}
}

type changeoversState struct {
	changeovers
	moved propagator.Worklist
}

func (p *changeoversState) Notify(e *engine.Store, task int32) bool {
	p.moved.Add(task)
	e.Schedule()
	return true
}

func (p *changeoversState) Propagate(e *engine.Store) bool {
	for len(p.moved.Items) > 0 && !e.Stopped() {
		a := int(p.moved.Pop())
		e.Charge(4 * len(p.Tasks))
		for b := range p.Tasks {
			if a != b && (!p.revise(e, a, b) || !p.revise(e, b, a)) {
				return false
			}
		}
	}
	return true
}

// gap returns the least time from the start of a to that of a later b.
func (p *changeoversState) gap(e *engine.Store, a, b int) int64 {
	return max(e.Min(p.Tasks[a].Length), 1) + p.Changeover(a, b)
}

// revise puts a first if b cannot be. If that fails too, one of them does not take the machine.
func (p *changeoversState) revise(e *engine.Store, a, b int) bool {
	first, second := p.Tasks[a].Start, p.Tasks[b].Start
	if e.Min(second)+p.gap(e, b, a) <= e.Max(first) {
		return true
	}
	gap := p.gap(e, a, b)
	earliest, latest := e.Min(first)+gap, e.Max(second)-gap
	if earliest <= e.Min(second) && latest >= e.Max(first) {
		return true
	}
	conditions := p.conditions(a, b)
	doubt := engine.True()
	for _, l := range conditions {
		switch {
		case e.IsTrue(l):
		case e.IsFalse(l) || doubt != engine.True() && doubt != l:
			return true
		default:
			doubt = l
		}
	}
	if doubt != engine.True() {
		return earliest <= e.Max(second) ||
			e.Set(doubt.Not(), p.because(e, a, b, engine.GE(first, e.Min(first)), engine.LE(second, earliest-1)))
	}
	if earliest > e.Min(second) && !e.SetMin(second, earliest, p.because(e, a, b, engine.GE(first, earliest-gap))) {
		return false
	}
	return latest >= e.Max(first) || e.SetMax(first, latest, p.because(e, a, b, engine.LE(second, latest+gap)))
}

// conditions returns the literals under which both tasks take the machine.
func (p *changeoversState) conditions(a, b int) (lits [4]engine.Lit) {
	for k, t := range [...]flat.Task{p.Tasks[a], p.Tasks[b]} {
		lits[2*k] = engine.GE(t.Length, 1)
		if t.Optional {
			lits[2*k+1] = engine.GE(t.Present, 1)
		}
	}
	return lits
}

// because cites that b cannot come before a, the conditions that hold, the lengths, and the bounds.
func (p *changeoversState) because(e *engine.Store, a, b int, bounds ...engine.Lit) engine.Reason {
	first, second := p.Tasks[a], p.Tasks[b]
	for _, l := range p.conditions(a, b) {
		if e.IsTrue(l) {
			e.Cite(l)
		}
	}
	e.Cite(engine.GE(first.Length, e.Min(first.Length)))
	e.Cite(engine.GE(second.Length, e.Min(second.Length)))
	e.Cite(engine.LE(first.Start, e.Max(first.Start)))
	e.Cite(engine.GE(second.Start, e.Max(first.Start)-p.gap(e, b, a)+1))
	return e.Citing(bounds...)
}
