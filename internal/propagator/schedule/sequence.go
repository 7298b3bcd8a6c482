package schedule

import (
	"github.com/regatta-solver/regatta/internal/engine"
)

// Sequences adds a propagator whose precedences among the starts can be replaced during
// the search, and returns its number. Each engine's instance is a [*Sequence].
func Sequences(net *engine.Network, starts []engine.Var) int {
	net.Add(sequenceForm{starts})
	return net.Propagators() - 1
}

type sequenceForm struct{ starts []engine.Var }

func (c sequenceForm) Subscribe(s *engine.Subscriber) {
	for i, x := range c.starts {
		s.Notify(engine.BoundsMoved, x, i)
	}
}

func (c sequenceForm) Instance(*engine.Store) engine.Propagator {
	return &Sequence{starts: c.starts, leaving: make([][]int32, len(c.starts)), entering: make([][]int32, len(c.starts))}
}

// Sequence enforces its precedences on bounds, in O(1) for each. The payload of a reason
// is twice the precedence's number, plus 1 if the earlier start was lowered.
type Sequence struct {
	starts            []engine.Var
	precedences       []sequenced
	leaving, entering [][]int32 // by start
}

// sequenced says that after is at least before plus gap.
type sequenced struct {
	before, after engine.Var
	gap           int64
}

// Require adds, at ground, that one start is at least gap past another. Both are places
// in the list of starts. It reports false as a change does.
func (p *Sequence) Require(e *engine.Store, before, after int32, gap int64) bool {
	number := int32(len(p.precedences))
	s := sequenced{p.starts[before], p.starts[after], gap}
	p.precedences = append(p.precedences, s)
	p.leaving[before] = append(p.leaving[before], number)
	p.entering[after] = append(p.entering[after], number)
	return e.SetMin(s.after, e.Min(s.before)+gap, engine.Given()) && e.SetMax(s.before, e.Max(s.after)-gap, engine.Given())
}

// Clear drops every precedence, once the engine has left the level that had them.
func (p *Sequence) Clear() {
	if len(p.precedences) == 0 {
		return
	}
	p.precedences = p.precedences[:0]
	for i := range p.starts {
		p.leaving[i], p.entering[i] = p.leaving[i][:0], p.entering[i][:0]
	}
}

// Propagate implements engine.Propagator. There is no precedence at the start.
func (p *Sequence) Propagate(*engine.Store) bool { return true }

// Notify implements engine.Notifier.
func (p *Sequence) Notify(e *engine.Store, moved int32) bool {
	e.Charge(2 * (len(p.leaving[moved]) + len(p.entering[moved])))
	for _, number := range p.leaving[moved] {
		s := &p.precedences[number]
		if !e.SetMin(s.after, e.Min(s.before)+s.gap, e.Because(2*number)) {
			return false
		}
	}
	for _, number := range p.entering[moved] {
		s := &p.precedences[number]
		if !e.SetMax(s.before, e.Max(s.after)-s.gap, e.Because(2*number+1)) {
			return false
		}
	}
	return true
}

// Explain implements engine.Explainer.
func (p *Sequence) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	s := &p.precedences[payload/2]
	if payload%2 == 0 {
		past.Cite(engine.GE(s.before, lit.Value-s.gap))
	} else {
		past.Cite(engine.LE(s.after, lit.Value+s.gap))
	}
}
