package graph

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Pauses enforces the links of breaks on bounds, for each arc that is taken on a known list. It
// relies on their frame. A run costs O(n), and for each such arc the breaks of its list.
func Pauses(net *engine.Network, c *constraint.Pauses[engine.Var]) {
	owned := map[int64][]int{}
	for k, list := range c.Owners {
		owned[list] = append(owned[list], k)
	}
	net.Add(&pauses{c, owned})
}

type pauses struct {
	*constraint.Pauses[engine.Var]
	owned map[int64][]int // by list, its breaks
}

func (p *pauses) Subscribe(s *engine.Subscriber) {
	s.Cost(len(p.Next))
	s.Wake(engine.Assigned, p.Next...)
	s.Wake(engine.Assigned, p.List...)
	for _, times := range [...][]engine.Var{p.Leaving, p.Arriving, p.Starts} {
		s.Wake(engine.AnyChange, times...)
	}
}

func (p *pauses) Propagate(e *engine.Store) bool {
	for from, next := range p.Next {
		if e.Fixed(next) && e.Fixed(p.List[from]) && !p.revise(e, from) {
			return false
		}
	}
	return true
}

func (p *pauses) revise(e *engine.Store, from int) bool {
	to, list, why := e.Min(p.Next[from]), e.Min(p.List[from]), e.Because(int32(from))
	if !p.isArc(to) || len(p.Steps) > 1 && list >= int64(len(p.Steps)) {
		return e.Fail(why)
	}
	steps := p.Steps.On(int(list))
	before, after, step, stay := p.Leaving[from], p.Arriving[to], steps.At(from, int(to)), p.Stay[from]
	if steps.Bars(step) {
		return e.Fail(why)
	}
	precedes := func(x engine.Var, gap int64, y engine.Var) bool {
		return e.SetMin(y, e.Min(x)+gap, why) && e.SetMax(x, e.Max(y)-gap, why)
	}
	paused := int64(0)
	e.Charge(4 * len(p.owned[list]))
	for _, k := range p.owned[list] {
		start, length := p.Starts[k], p.Lengths[k]
		notEarlier, notLater := e.Min(start) >= e.Max(before), e.Max(start) < e.Min(after)
		fits := e.Min(before)+stay <= e.Max(start) && max(e.Min(start), e.Min(before)+step)+length <= e.Max(after)
		ok := true
		switch {
		case notEarlier && notLater:
			paused += length
			ok = precedes(before, stay, start) && precedes(start, length, after)
		case notEarlier && !fits:
			ok = precedes(after, 0, start)
		case notLater && !fits:
			ok = precedes(start, 1, before)
		}
		if !ok {
			return false
		}
	}
	return paused == 0 || precedes(before, step+paused, after)
}

func (p *pauses) isArc(to int64) bool { return to >= 0 && to < int64(len(p.Next)) }

// Explain cites an arc, its list, and the bounds of its two levels and of the breaks of that list.
func (p *pauses) Explain(past *engine.Past, _ engine.Lit, from int32) {
	to, list := past.Min(p.Next[from]), past.Min(p.List[from])
	past.Cite(engine.EQ(p.Next[from], to))
	past.Cite(engine.EQ(p.List[from], list))
	if !p.isArc(to) {
		return
	}
	past.CiteBounds(p.Leaving[from])
	past.CiteBounds(p.Arriving[to])
	for _, k := range p.owned[list] {
		past.CiteBounds(p.Starts[k])
	}
}
