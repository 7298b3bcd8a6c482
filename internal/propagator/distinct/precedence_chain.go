package distinct

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Precedence lets each of values, which are distinct, occur in list only after the
// one before it has. It is domain consistent on the whole chain for distinct
// variables, in two passes over the list after its assigned prefix.
func Precedence(net *engine.Network, list []engine.Var, values []int64) {
	if len(values) < 2 {
		return
	}
	c := &valueChain{list: list, values: values, distinct: propagator.Unrepeated(net, list)}
	counting := true
	for k, v := range values {
		counting = counting && v == values[0]+int64(k)
	}
	if !counting {
		c.ranks = make(map[int64]int, len(values))
		for k, v := range values {
			c.ranks[v] = k + 1
		}
	}
	net.Add(c)
}

// valueChain ranks its values from 1, and all others 0. What matters of a prefix
// of the list is the highest rank that it has seen.
type valueChain struct {
	list     []engine.Var
	values   []int64
	ranks    map[int64]int // nil if the values count up by one
	distinct bool
}

func (c *valueChain) rank(v int64) int {
	if c.ranks != nil {
		return c.ranks[v]
	}
	if k := v - c.values[0]; k >= 0 && k < int64(len(c.values)) {
		return int(k) + 1
	}
	return 0
}

func (c *valueChain) Subscribe(s *engine.Subscriber) {
	s.Cost(2)
	s.Wake(engine.AnyChange, c.list...)
	if c.distinct {
		s.Idempotent()
	}
}

func (c *valueChain) Instance(e *engine.Store) engine.Propagator {
	n := len(c.list)
	return &valueChainState{*c, e.NewCells(1), e.NewCells(1), e.NewCells(n), make([]int, n)}
}

type valueChainState struct {
	valueChain
	start, seen engine.Cell // the length of the assigned prefix, and what it has seen
	cut         engine.Cell // by position: how many of the highest ranks are removed
	reach       []int       // by position: the most that can be seen before it
}

func (p *valueChainState) Propagate(e *engine.Store) bool {
	top, reach := len(p.values), int(e.Get(p.seen))
	if reach >= top-1 {
		return true
	}
	i := int(e.Get(p.start))
	e.Charge(6 * (len(p.list) - i))
	for ; i < len(p.list) && reach < top-1; i++ {
		x, cut := p.list[i], p.cut+engine.Cell(i)
		if allowed := top - int(e.Get(cut)); allowed > reach+1 {
			if e.Stopped() {
				return true
			}
			e.Charge(3 * (allowed - reach))
			for rank := allowed; rank > reach+1; rank-- {
				if !e.Remove(x, p.values[rank-1], e.Because(int32(i))) {
					return false
				}
			}
			e.Put(cut, int64(top-reach-1))
		}
		p.reach[i] = reach
		if e.Has(x, p.values[reach]) {
			reach++
		}
		if e.Fixed(x) && e.Get(p.start) == int64(i) {
			e.Put(p.start, int64(i+1))
			e.Put(p.seen, int64(reach))
		}
	}
	return p.meetNeeds(e, i)
}

// meetNeeds works backwards on the least rank that the prefix must have seen.
// From horizon on, any need can be met.
func (p *valueChainState) meetNeeds(e *engine.Store, horizon int) bool {
	need := 0
	for i, start := len(p.list)-1, int(e.Get(p.start)); i >= start; i-- {
		x := p.list[i]
		if i < horizon && p.reach[i] < need && !e.Fix(x, p.values[need-1], e.Because(int32(i))) {
			return false
		}
		if need > 0 && e.Has(x, p.values[need-1]) {
			need--
			continue
		}
		if e.Has(x, p.values[need]) {
			continue
		}
		least := len(p.values)
		for v := e.Min(x); v <= e.Max(x) && least > need+1; v = e.Next(x, v) {
			least = min(least, p.rank(v))
			e.Charge(2)
		}
		need = max(need, least-1)
	}
	return true
}

// Explain cites that a value does not occur before position i and, for an
// assignment, why it cannot wait until after.
func (p *valueChainState) Explain(past *engine.Past, lit engine.Lit, i int32) {
	rank := p.rank(lit.Value)
	if lit.Op == engine.OpNE {
		rank--
	}
	for _, x := range p.list[:i] {
		past.Cite(engine.NE(x, p.values[rank-1]))
	}
	if lit.Op == engine.OpNE {
		return
	}
	for _, x := range p.list[i+1:] {
		switch {
		case p.wasAbove(past, x, rank):
			p.citeAbove(past, x, rank)
			return
		case past.Has(x, p.values[rank-1]):
			rank++
		default:
			past.Cite(engine.NE(x, p.values[rank-1]))
		}
	}
}

// wasAbove reports whether every value of x outranked rank.
func (p *valueChainState) wasAbove(past *engine.Past, x engine.Var, rank int) bool {
	lo, hi := past.Min(x), past.Max(x)
	initial := past.Store().Network().Domain(x)
	for _, part := range initial[initial.Locate(lo):] {
		for v := max(part.Lo, lo); v <= min(part.Hi, hi); v++ {
			if p.rank(v) <= rank && past.Has(x, v) {
				return false
			}
		}
	}
	return true
}

func (p *valueChainState) citeAbove(past *engine.Past, x engine.Var, rank int) {
	if p.ranks != nil {
		past.CiteDomain(x)
		return
	}
	past.Cite(engine.GE(x, p.values[rank]))
	past.Cite(engine.LE(x, p.values[len(p.values)-1]))
}
