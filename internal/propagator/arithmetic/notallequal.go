package arithmetic

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// NotAllEqual adds: the variables, of which there is at least one, take two values or more.
func NotAllEqual(net *engine.Network, vars []engine.Var) {
	net.Add(&notAllEqual{slices.Compact(slices.Sorted(slices.Values(vars)))})
}

// notAllEqual waits until one variable is left, which makes it domain-consistent.
type notAllEqual struct{ vars []engine.Var }

const noneLeft = -1

func (p *notAllEqual) Subscribe(s *engine.Subscriber) {
	if len(p.vars) <= immediateArity {
		s.Priority(engine.Immediate)
	}
	s.Wake(engine.Assigned, p.vars...)
}

func (p *notAllEqual) Propagate(e *engine.Store) bool {
	free, fixed := noneLeft, engine.NoVar
	for i, x := range p.vars {
		switch {
		case !e.Fixed(x) && free == noneLeft:
			free = i
		case !e.Fixed(x), fixed != engine.NoVar && e.Min(x) != e.Min(fixed):
			return true
		default:
			fixed = x
		}
	}
	if free == noneLeft || fixed == engine.NoVar {
		return e.Fail(e.Because(int32(free)))
	}
	return e.Remove(p.vars[free], e.Min(fixed), e.Because(int32(free)))
}

func (p *notAllEqual) Explain(past *engine.Past, _ engine.Lit, free int32) {
	for i, x := range p.vars {
		if i != int(free) {
			past.Cite(engine.EQ(x, past.Store().Min(x)))
		}
	}
}
