package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Addition adds: when the condition holds, a + b <= sum or, if exact, a + b = sum.
// The three variables differ.
func Addition(net *engine.Network, when engine.Lit, a, b, sum flat.View, exact bool) {
	net.Add(&addition{
		when: when, offset: a.Offset + b.Offset - sum.Offset, exact: exact,
		vars: [3]engine.Var{a.Var, b.Var, sum.Var}, negated: [3]bool{a.Negated, b.Negated, !sum.Negated},
	})
}

// addition enforces on bounds, in O(1), that three terms sum to at most 0, or to 0.
// The payload of a reason is twice the pruned term's index, plus 1 for the lower side.
type addition struct {
	when    engine.Lit
	offset  int64 // of the first term; apart from it they are stored without padding
	vars    [3]engine.Var
	negated [3]bool
	exact   bool
}

func (p *addition) terms() [3]propagator.View {
	return [3]propagator.View{{Var: p.vars[0], Negated: p.negated[0], Offset: p.offset}, {Var: p.vars[1], Negated: p.negated[1]}, {Var: p.vars[2], Negated: p.negated[2]}}
}

const additionImpossible = 2 * 3

func (p *addition) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	if !p.exact {
		link, _ := p.Link(0)
		s.Fork(link)
		return
	}
	s.Wake(engine.BoundsMoved, p.vars[:]...)
	s.Condition(p.when)
}

func (p *addition) Propagate(e *engine.Store) bool {
	var lo, hi [3]int64 // without the offset
	for i, x := range p.vars {
		term := propagator.View{Var: x, Negated: p.negated[i]}
		lo[i], hi[i] = term.Min(e), term.Max(e)
	}
	least, most := lo[0]+lo[1]+lo[2]+p.offset, hi[0]+hi[1]+hi[2]+p.offset
	e.Charge(3)
	switch {
	case least > 0:
		return e.Set(p.when.Not(), e.Because(additionImpossible))
	case most < 0 && p.exact:
		return e.Set(p.when.Not(), e.Because(additionImpossible+1))
	case !e.IsTrue(p.when):
		return true
	}
	for i, x := range p.vars {
		term, span := propagator.View{Var: x, Negated: p.negated[i]}, hi[i]-lo[i]
		if span > -least && !term.SetMax(e, lo[i]-least, e.Because(int32(2*i))) ||
			span > most && p.exact && !term.SetMin(e, hi[i]-most, e.Because(int32(2*i+1))) {
			return false
		}
	}
	return true
}

func (p *addition) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	terms, pruned := p.terms(), int(payload/2)
	var bounds [3]int64
	spare := int64(-1)
	for i := range terms {
		if payload%2 == 1 {
			terms[i] = terms[i].Neg()
		}
		if bounds[i] = terms[i].PastMin(past); i == pruned {
			_, bounds[i] = terms[i].Read(lit.Not())
			past.Cite(p.when)
		}
		spare += bounds[i]
	}
	for i, t := range terms {
		if i != pruned {
			back := min(spare, bounds[i]-t.RootMin(past.Store()))
			spare -= back
			past.Cite(t.Lit(engine.OpGE, bounds[i]-back))
		}
	}
}
