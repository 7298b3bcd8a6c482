package graph

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// listBounds keeps the levels at both ends of an arc within the bounds of its list, once that is known.
type listBounds struct {
	*constraint.Accumulation[engine.Var]
}

func (c *listBounds) Subscribe(s *engine.Subscriber) {
	for node, next := range c.Next {
		s.Notify(engine.Assigned, next, node)
		s.Notify(engine.Assigned, c.List[node], node)
	}
	s.Mention(c.Leaving...)
	s.Mention(c.Arriving...)
}

func (c *listBounds) Propagate(e *engine.Store) bool { return propagator.NotifyAll(e, c, len(c.Next)) }

func (c *listBounds) Notify(e *engine.Store, from int32) bool {
	list, next := e.Min(c.List[from]), e.Min(c.Next[from])
	if !e.Fixed(c.List[from]) || list < 0 {
		return true
	}
	on := engine.EQ(c.List[from], list)
	if list >= int64(len(c.Within)) {
		return e.Fail(e.Citing(on))
	}
	confine := func(level engine.Var, why engine.Reason) bool {
		return e.SetMin(level, c.Within[list].Lo, why) && e.SetMax(level, c.Within[list].Hi, why)
	}
	if !confine(c.Leaving[from], e.Citing(on)) {
		return false
	}
	to := next - c.Base
	return !e.Fixed(c.Next[from]) || to < 0 || to >= int64(len(c.Next)) || confine(c.Arriving[to], e.Citing(on, engine.EQ(c.Next[from], next)))
}
