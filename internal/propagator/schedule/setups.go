package schedule

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Setups ties the order of a machine to the presences and the starts of its tasks and of
// their set-ups. It relies on a circuit over the order, and leaves a set-up's length and
// end to other propagators.
func Setups(net *engine.Network, c *constraint.Setups[engine.Var]) {
	idle := len(c.Tasks)
	propagator.ConfineToPositions(net, c.Previous, 0, idle+1)
	for i, t := range c.Tasks {
		absent := engine.EQ(c.Previous[i], int64(i))
		net.AddClause(absent, presence(t))
		net.AddClause(absent.Not(), presence(t).Not())
		net.AddClause(absent, engine.NE(c.Previous[idle], int64(idle)))
	}
	net.Add(&neighbours{c, c.Tasks})
	if len(c.Setups) > 0 {
		net.Add(&neighbours{&constraint.Setups[engine.Var]{Tasks: c.Tasks, Previous: c.Previous, From: c.From}, c.Setups})
	}
	Disjunctive(net, &flat.Disjunctive{Tasks: c.Tasks, Changeovers: c.Times})
}

// neighbours starts each follower no sooner than a set-up after the node before its task.
// It works on bounds, in O(n) for each that moves.
type neighbours struct {
	*constraint.Setups[engine.Var]
	followers []flat.Task
}

// What has changed of a task. A tag is the task's number times changes, plus one of these.
const (
	endRose = iota
	startFell
	previousShrank
	changes
)

func (c *neighbours) Subscribe(s *engine.Subscriber) {
	s.Cost(1)
	for i, t := range c.Tasks {
		s.Notify(engine.MinRaised, t.Start, changes*i+endRose)
		s.Notify(engine.MinRaised, t.Length, changes*i+endRose)
		s.Notify(engine.MaxLowered, c.followers[i].Start, changes*i+startFell)
		s.Notify(engine.AnyChange, c.Previous[i], changes*i+previousShrank)
	}
}

func (c *neighbours) Instance(*engine.Store) engine.Propagator {
	n := len(c.Tasks)
	return &neighboursState{neighbours: c, changed: propagator.FullWorklist(changes * n), supports: make([]int, n)}
}

type neighboursState struct {
	*neighbours
	changed  propagator.Worklist
	supports []int // by task, the node that last allowed its earliest start
}

func (p *neighboursState) Notify(e *engine.Store, tag int32) bool {
	p.changed.Add(tag)
	e.Schedule()
	return true
}

func (p *neighboursState) Propagate(e *engine.Store) bool {
	ok := true
	for ok && len(p.changed.Items) > 0 && !e.Stopped() {
		tag := int(p.changed.Pop())
		switch task := tag / changes; tag % changes {
		case endRose:
			ok = p.checkAfter(e, task)
		case startFell:
			ok = p.checkBefore(e, task)
		default:
			ok = p.raise(e, task)
		}
	}
	return ok
}

// ready returns the earliest that b's follower can start, just after node a.
func (p *neighbours) ready(e *engine.Store, a, b int) int64 {
	if a == len(p.Tasks) {
		return p.From + p.Time(a, b)
	}
	return e.Min(p.Tasks[a].Start) + e.Min(p.Tasks[a].Length) + p.Time(a, b)
}

// citeReady cites as little as makes that at least the time.
func (p *neighbours) citeReady(e *engine.Store, a, b int, time int64) {
	if a < len(p.Tasks) {
		length := e.Min(p.Tasks[a].Length)
		e.Cite(engine.GE(p.Tasks[a].Length, length))
		e.Cite(engine.GE(p.Tasks[a].Start, time-length-p.Time(a, b)))
	}
}

func (p *neighboursState) checkAfter(e *engine.Store, a int) bool {
	e.Charge(2 * len(p.Tasks))
	for b := range p.Tasks {
		if !e.Has(p.Previous[b], int64(a)) {
			continue
		}
		if !p.check(e, a, b) {
			return false
		}
		if p.supports[b] == a || e.Fixed(p.Previous[b]) {
			p.changed.Add(int32(changes*b + previousShrank))
		}
	}
	return true
}

func (p *neighboursState) checkBefore(e *engine.Store, b int) bool {
	previous := p.Previous[b]
	e.Charge(3 * int(e.Size(previous)))
	for a := e.Min(previous); a <= e.Max(previous); a = e.Next(previous, a) {
		if !p.check(e, int(a), b) {
			return false
		}
	}
	return p.lower(e, b)
}

// check removes a from before b, if there is no time for that.
func (p *neighbours) check(e *engine.Store, a, b int) bool {
	start := p.followers[b].Start
	latest := e.Max(start)
	if a == b || p.ready(e, a, b) <= latest {
		return true
	}
	p.citeReady(e, a, b, latest+1)
	return e.Remove(p.Previous[b], int64(a), e.Citing(engine.LE(start, latest)))
}

// raise starts the follower of a present task no sooner than some node before it allows.
func (p *neighboursState) raise(e *engine.Store, b int) bool {
	previous, start, best := p.Previous[b], p.followers[b].Start, p.supports[b]
	e.Charge(4)
	if e.Has(previous, int64(b)) {
		return true
	}
	if e.Has(previous, int64(best)) && p.ready(e, best, b) <= e.Min(start) {
		return p.lower(e, b)
	}
	e.Charge(3 * int(e.Size(previous)))
	best = int(e.Min(previous))
	for a := e.Min(previous); a <= e.Max(previous); a = e.Next(previous, a) {
		if p.ready(e, int(a), b) < p.ready(e, best, b) {
			best = int(a)
		}
	}
	p.supports[b] = best
	earliest := p.ready(e, best, b)
	if earliest > e.Min(start) && !e.SetMin(start, earliest, p.whyRaised(e, b, earliest)) {
		return false
	}
	return p.lower(e, b)
}

func (p *neighbours) whyRaised(e *engine.Store, b int, earliest int64) engine.Reason {
	previous := p.Previous[b]
	if !e.Explaining() {
		return engine.Given()
	}
	if e.Fixed(previous) {
		p.citeReady(e, int(e.Min(previous)), b, earliest)
		return e.Citing(engine.EQ(previous, e.Min(previous)))
	}
	e.Charge(4 * len(p.Previous))
	for a := range p.Previous {
		if e.Has(previous, int64(a)) {
			p.citeReady(e, a, b, earliest)
		} else {
			e.Cite(engine.NE(previous, int64(a)))
		}
	}
	return e.Cited()
}

// lower ends the task that is known to come before b in time for it.
func (p *neighbours) lower(e *engine.Store, b int) bool {
	a := int(e.Min(p.Previous[b]))
	if !e.Fixed(p.Previous[b]) || a == b || a == len(p.Tasks) {
		return true
	}
	t, latest := p.Tasks[a], e.Max(p.followers[b].Start)
	end := latest - p.Time(a, b)
	shorten := func(x, other engine.Var) bool {
		rest := e.Min(other)
		return end-rest >= e.Max(x) ||
			e.SetMax(x, end-rest, e.Citing(engine.EQ(p.Previous[b], int64(a)), engine.LE(p.followers[b].Start, latest), engine.GE(other, rest)))
	}
	return shorten(t.Start, t.Length) && shorten(t.Length, t.Start)
}

// StateInequalities implements engine.Arithmetic, for the neighbours that are known.
func (p *neighbours) StateInequalities(e *engine.Store, q *engine.Inequalities) {
	for b, follower := range p.followers {
		a := int(e.Min(p.Previous[b]))
		if e.Fixed(p.Previous[b]) && a != b && a < len(p.Tasks) {
			t, next := p.Tasks[a], propagator.View{Var: follower.Start, Offset: -p.Time(a, b)}
			propagator.StateAtMostZero(q, engine.EQ(p.Previous[b], int64(a)), propagator.View{Var: t.Start}, propagator.View{Var: t.Length}, next.Neg())
		}
	}
}
