package table

import (
	"cmp"
	"slices"
	"sort"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// elementMonotone enforces result = values[index] on bounds in O(log n), for values
// that never fall or never rise.
type elementMonotone struct {
	index  propagator.Shifted
	values []int64
	sign   int64 // 1 if they rise, else -1
	result engine.Var
}

// elementSlope returns 1 if the values never fall, -1 if they never rise, and else 0.
func elementSlope(values []int64) int64 {
	switch {
	case slices.IsSorted(values):
		return 1
	case slices.IsSortedFunc(values, func(a, b int64) int { return cmp.Compare(b, a) }):
		return -1
	}
	return 0
}

func (p *elementMonotone) Subscribe(s *engine.Subscriber) {
	s.Cost(10)
	s.Wake(engine.BoundsMoved, p.index.Var, p.result)
}

// height is the value at i, signed so that it rises.
func (p *elementMonotone) height(i int64) int64 { return p.sign * p.values[i] }

// reaching returns the first index whose height is at least h.
func (p *elementMonotone) reaching(h int64) int64 {
	return int64(sort.Search(len(p.values), func(i int) bool { return p.height(int64(i)) >= h }))
}

// atLeast says that the signed result is at least h.
func (p *elementMonotone) atLeast(h int64) engine.Lit {
	if p.sign > 0 {
		return engine.GE(p.result, h)
	}
	return engine.LE(p.result, -h)
}

func (p *elementMonotone) Propagate(e *engine.Store) bool {
	if !elementClamp(e, p.index, len(p.values)) {
		return false
	}
	lowest, highest := e.Min(p.result), e.Max(p.result)
	if p.sign < 0 {
		lowest, highest = -highest, -lowest
	}
	if first := p.reaching(lowest); first > 0 && !imply(e, p.atLeast(p.height(first-1)+1), p.index.GE(first)) {
		return false
	}
	if end := p.reaching(highest + 1); end < int64(len(p.values)) && !imply(e, p.atLeast(p.height(end)).Not(), p.index.LE(end-1)) {
		return false
	}
	lowest, highest = p.height(p.index.Min(e)), p.height(p.index.Max(e))
	return imply(e, p.index.GE(p.reaching(lowest)), p.atLeast(lowest)) &&
		imply(e, p.index.LE(p.reaching(highest+1)-1), p.atLeast(highest+1).Not())
}

// imply sets a literal because of another, which holds.
func imply(e *engine.Store, cause, effect engine.Lit) bool {
	return e.IsTrue(effect) || e.Set(effect, e.Citing(cause))
}
