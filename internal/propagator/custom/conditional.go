package custom

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Conditional enforces a global wherever its condition holds, with the global's own
// propagators. Those are in a network of their own, in which vars stand for the scope.
// An engine of that network follows the domains. Where it fails, the condition is false;
// where the condition is true, what it filters is copied back. Its explanations are
// resolved down to what was copied in.
func Conditional(net *engine.Network, c *flat.Conditional, own *engine.Network, vars []engine.Var) {
	net.Add(&conditional{Conditional: c, own: own, vars: vars})
}

type conditional struct {
	*flat.Conditional
	own  *engine.Network
	vars []engine.Var

	inner    *engine.Engine // once interrupted, it leaves only the check of a full assignment
	hopeless bool           // the global has no solution at all
	level    engine.Cell    // of the inner engine
	sizes    engine.Cell    // by variable, when it was last copied in
	values   []int64

	open, causes []engine.Lit // scratch of an explanation
	visited      map[int32]bool
}

func (c *conditional) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Condition(c.When)
	s.Wake(engine.AnyChange, c.Scope...)
}

func (c *conditional) Instance(e *engine.Store) engine.Propagator {
	p := *c
	p.level, p.sizes = e.NewCells(1), e.NewCells(len(c.Scope))
	p.values, p.visited = make([]int64, len(c.Scope)), map[int32]bool{}
	p.inner = e.Nested(c.own)
	ok := p.inner.Propagate()
	p.hopeless = !ok && !p.inner.Interrupted()
	p.inner.Record(0)
	p.inner.Host(copiedIn{&p})
	return &p
}

func (p *conditional) Propagate(e *engine.Store) bool {
	switch {
	case e.IsFalse(p.When):
		return true
	case p.hopeless:
		return e.Set(p.When.Not(), e.Cited())
	case p.isBroken(e):
		for i, x := range p.Scope {
			e.Cite(engine.EQ(x, p.values[i]))
		}
		return e.Set(p.When.Not(), e.Cited())
	case p.inner.Interrupted():
		return true
	}
	work := p.inner.Work()
	ok := p.follow(e)
	e.Charge(int(p.inner.Work() - work))
	return ok
}

// isBroken reports whether the scope is assigned, and the definition fails. The inner
// engine may not see that, since it leaves its auxiliary variables open.
func (p *conditional) isBroken(e *engine.Store) bool {
	for i, x := range p.Scope {
		if !e.Fixed(x) {
			return false
		}
		p.values[i] = e.Min(x)
	}
	return !p.Then.Holds(p.values)
}

func (p *conditional) follow(e *engine.Store) bool {
	level := e.Get(p.level)
	p.inner.Backtrack(int(level))
	p.inner.Push()
	ok := p.copyIn(e) && p.inner.Propagate()
	if p.inner.Interrupted() {
		return true
	}
	if !ok {
		p.open, p.causes = p.open[:0], p.causes[:0]
		p.open = p.inner.AppendConflict(p.open)
		return e.Set(p.When.Not(), e.Citing(p.resolve()...))
	}
	e.Put(p.level, level+1)
	return !e.IsTrue(p.When) || p.copyOut(e)
}

func (p *conditional) copyIn(e *engine.Store) bool {
	for i, x := range p.Scope {
		seen := p.sizes + engine.Cell(i)
		if e.Get(seen) == e.Size(x) {
			continue
		}
		e.Put(seen, e.Size(x))
		if !narrow(&p.inner.Store, p.vars[i], e, x, engine.ByGuest(int32(i))) {
			return false
		}
	}
	return true
}

func (p *conditional) copyOut(e *engine.Store) bool {
	for i, x := range p.Scope {
		if !narrow(e, x, &p.inner.Store, p.vars[i], e.Because(int32(i))) {
			return false
		}
	}
	return true
}

// narrow takes from x in one store what y has lost in another: of a wide domain, only the ends.
func narrow(to *engine.Store, x engine.Var, from *engine.Store, y engine.Var, why engine.Reason) bool {
	ok := to.SetMin(x, from.Min(y), why) && to.SetMax(x, from.Max(y), why)
	if from.Size(y) > from.Max(y)-from.Min(y) || to.Size(x) > engine.MaxSpan {
		return ok
	}
	to.Charge(int(to.Size(x)))
	for v := to.Min(x); ok && v <= to.Max(x); v = to.Next(x, v) {
		ok = from.Has(y, v) || to.Remove(x, v, why)
	}
	return ok
}

// Explain gives the causes of what was copied out. The inner engine has not gone back
// past it, since it only backtracks after the outer one.
func (p *conditional) Explain(past *engine.Past, l engine.Lit, i int32) {
	l.Var = p.vars[i]
	p.open, p.causes = append(p.open[:0], l), p.causes[:0]
	past.Cite(p.When)
	for _, cause := range p.resolve() {
		past.Cite(cause)
	}
}

// resolve replaces the open literals by their reasons, until only what was copied in is left.
func (p *conditional) resolve() []engine.Lit {
	clear(p.visited)
	for i := 0; i < len(p.open); i++ {
		at := p.inner.Position(p.open[i])
		if at >= 0 && !p.visited[at] {
			p.visited[at] = true
			p.open = p.inner.AppendExplanation(p.open, at, p.inner.Events()[at].Lit())
		}
	}
	return p.causes
}

// copiedIn is asked by the inner engine for the reason of such a change, and notes it as a cause.
type copiedIn struct{ *conditional }

func (p copiedIn) Explain(_ *engine.Past, l engine.Lit, i int32) {
	l.Var = p.Scope[i]
	p.causes = append(p.causes, l)
}
