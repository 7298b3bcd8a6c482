package table

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// tableSeen is a narrow domain as a propagator last saw it.
type tableSeen struct {
	x     engine.Var
	state engine.Cell // size<<32 | first word<<16 | last word; the words follow
}

// tableSee starts from the present domain.
func tableSee(e *engine.Store, x engine.Var) tableSeen {
	_, last := e.WordRange(x)
	s := tableSeen{x, e.NewCells(last + 2)}
	s.update(e)
	return s
}

// lost counts the values removed since update.
func (s tableSeen) lost(e *engine.Store) int64 { return e.Get(s.state)>>32 - e.Size(s.x) }

func (s tableSeen) update(e *engine.Store) {
	first, last := e.WordRange(s.x)
	e.Put(s.state, e.Size(s.x)<<32|int64(first<<16|last))
	if e.Fixed(s.x) {
		return // it can lose nothing more
	}
	for i := first; i <= last; i++ {
		if c, w := s.state+1+engine.Cell(i), e.Word(s.x, i); uint64(e.Get(c)) != w {
			e.PutBits(c, w)
		}
	}
}

// appendLost appends the values removed since update, counted from the base.
// There must be some.
func (s tableSeen) appendLost(e *engine.Store, cells []uint16) []uint16 {
	state := int(uint32(e.Get(s.state)))
	first, last := e.WordRange(s.x)
	for i := state >> 16; i <= state&0xffff; i++ {
		w := uint64(e.Get(s.state + 1 + engine.Cell(i)))
		if first <= i && i <= last {
			w &^= e.Word(s.x, i)
		}
		cells = tableAppendBits(cells, i, w)
	}
	return cells
}

// tableAppendValues appends the values of a narrow variable, counted from the base.
func tableAppendValues(e *engine.Store, x engine.Var, cells []uint16) []uint16 {
	for i, last := e.WordRange(x); i <= last; i++ {
		cells = tableAppendBits(cells, i, e.Word(x, i))
	}
	return cells
}

func tableAppendBits(cells []uint16, i int, w uint64) []uint16 {
	for ; w != 0; w &= w - 1 {
		cells = append(cells, uint16(i<<6+bits.TrailingZeros64(w)))
	}
	return cells
}

// tableKeep removes the values of a narrow variable that are not in words.
func tableKeep(e *engine.Store, x engine.Var, words []uint64, why engine.Reason) bool {
	for i, last := e.WordRange(x); i <= last; i++ {
		if !e.Keep(x, i, words[i], why) {
			return false
		}
	}
	return true
}

// tableConfine restricts x to sorted values for good. In a large wide domain
// clauses make the bounds jump over the gaps.
func tableConfine(net *engine.Network, x engine.Var, values []int64) {
	initial := net.Domain(x)
	allowed := ir.DomainOf(values...).Intersect(initial)
	switch {
	case len(allowed) == 0:
		net.AddClause(engine.False())
	case allowed.Size() == initial.Size():
	case net.Narrow(x) || initial.Size() <= tableFewValues:
		net.Add(&tableUnary{x, allowed})
	default:
		net.AddClause(engine.GE(x, allowed.Min()))
		net.AddClause(engine.LE(x, allowed.Max()))
		for i, part := range allowed[1:] {
			net.AddClause(engine.LE(x, allowed[i].Hi), engine.GE(x, part.Lo))
		}
	}
}

// tableUnary removes the values that are not allowed, once, at the root.
type tableUnary struct {
	x       engine.Var
	allowed ir.Domain
}

func (p *tableUnary) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	s.Mention(p.x)
}

func (p *tableUnary) Propagate(e *engine.Store) bool {
	ok := e.SetMin(p.x, p.allowed.Min(), engine.Given()) && e.SetMax(p.x, p.allowed.Max(), engine.Given())
	for v := e.Min(p.x); ok && v <= e.Max(p.x); v = max(v+1, e.Next(p.x, v)) {
		ok = p.allowed.Contains(v) || e.Remove(p.x, v, engine.Given())
	}
	return ok
}
