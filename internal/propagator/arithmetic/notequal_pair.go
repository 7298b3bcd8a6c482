package arithmetic

import "github.com/regatta-solver/regatta/internal/engine"

// notEqualPair enforces x != y + offset, the commonest case of notEqual, in a fifth
// of the memory. The payload of a reason is the variable that is fixed.
type notEqualPair struct {
	x, y   engine.Var
	offset int64
}

func (p *notEqualPair) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	s.Wake(engine.Assigned, p.x, p.y)
}

func (p *notEqualPair) Propagate(e *engine.Store) bool {
	if e.Fixed(p.x) {
		return e.Remove(p.y, e.Min(p.x)-p.offset, e.Because(int32(p.x)))
	}
	return !e.Fixed(p.y) || e.Remove(p.x, e.Min(p.y)+p.offset, e.Because(int32(p.y)))
}

func (p *notEqualPair) Explain(past *engine.Past, _ engine.Lit, fixed int32) {
	past.Cite(engine.EQ(engine.Var(fixed), past.Store().Min(engine.Var(fixed))))
}
