package table

import (
	"math"
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Filtering is what an element takes from the domain of its result.
type Filtering uint8

const (
	// OnValues takes every value without a support, if the result is narrow.
	OnValues Filtering = iota
	// OnBounds treats the result as wide.
	OnBounds
)

// Element requires result = list[index]. It is domain-consistent when the
// variables are narrow and index is none of the others; wide ones are read and
// filtered on their bounds. It keeps the slice.
func Element(net *engine.Network, index flat.Shifted, list []engine.Var, result engine.Var, f Filtering) {
	c := &elementForm{index: propagator.Shifted(index), list: list, result: result, narrowResult: net.Narrow(result) && f == OnValues}
	c.narrow = collect.Map(list, net.Narrow)
	net.Add(c)
}

type elementForm struct {
	index        propagator.Shifted
	list         []engine.Var
	result       engine.Var
	narrow       []bool // by entry
	narrowResult bool
}

// The tags of the variables that are not entries.
const (
	elementIndexTag = -1 - iota
	elementResultTag
)

// What a change by element follows from. The payload adds the entry times elementRules.
const (
	elementDisjoint int32 = iota // the entry and result share no value
	elementUnion                 // no selectable entry has the value
	elementEqual                 // the entry is selected
	elementRules
)

func (c *elementForm) Subscribe(s *engine.Subscriber) {
	if c.narrowResult && !slices.Contains(c.narrow, false) && c.index.Var != c.result && !slices.Contains(c.list, c.index.Var) {
		s.Idempotent()
	}
	s.Cost(10)
	s.Notify(engine.AnyChange, c.index.Var, elementIndexTag)
	s.Notify(engine.AnyChange, c.result, elementResultTag)
	for i, y := range c.list {
		s.Notify(engine.AnyChange, y, i)
	}
}

func (c *elementForm) Instance(e *engine.Store) engine.Propagator {
	p := &element{
		elementForm: *c, fresh: true, resultChanged: true, sourcesChanged: true,
		common: make([]int64, len(c.list)), queued: make([]bool, len(c.list)),
	}
	if c.narrowResult {
		p.doubtful = make([]uint64, bitset.Words(int(e.Max(c.result)-e.Min(c.result))+1))
	}
	return p
}

// element takes O(entries × words) for a run at worst; residues spare most of
// that. What Notify notes and a failure leaves behind only causes needless checks.
type element struct {
	elementForm
	common          []int64 // by entry: a value that it last shared with result
	lowest, highest int64   // the entries that last reached the bounds of result
	cover, spare    []int32 // the entries that last supported its values
	doubtful        []uint64
	changed         []int32
	queued          []bool // by entry: it is in changed

	fresh, resultChanged, sourcesChanged bool
}

func (p *element) Notify(e *engine.Store, tag int32) bool {
	switch {
	case tag == elementResultTag:
		p.resultChanged = true
	case tag == elementIndexTag:
		p.sourcesChanged = true
	case !p.index.Has(e, int64(tag)):
		return true
	case !p.queued[tag]:
		p.queued[tag], p.changed, p.sourcesChanged = true, append(p.changed, tag), true
	}
	e.Schedule()
	return true
}

func (p *element) Propagate(e *engine.Store) bool {
	if p.fresh && !elementClamp(e, p.index, len(p.list)) {
		return false
	}
	ok := e.Fixed(p.index.Var) || p.filterIndex(e)
	for _, i := range p.changed {
		p.queued[i] = false
	}
	// An entry that shares nothing with result supports nothing, except a wide bound.
	filter := p.sourcesChanged || !p.narrowResult
	p.changed, p.fresh, p.resultChanged, p.sourcesChanged = p.changed[:0], false, false, false
	switch {
	case !ok:
		return false
	case e.Fixed(p.index.Var):
		return p.equate(e, p.index.Min(e))
	case !filter || e.Fixed(p.result):
		return true
	case !p.narrowResult && e.Creeps(p.result): // the bounds can wait until the index is fixed
		return true
	}
	return p.boundResult(e) && (!p.narrowResult || p.filterResult(e))
}

// next returns the selectable entry after i, or len(list).
func (p *element) next(e *engine.Store, i int64) int64 {
	if i >= p.index.Max(e) {
		return int64(len(p.list))
	}
	return e.Next(p.index.Var, i-p.index.Offset) + p.index.Offset
}

func (p *element) filterIndex(e *engine.Store) bool {
	if p.resultChanged {
		for i := p.index.Min(e); i < int64(len(p.list)); i = p.next(e, i) {
			if !p.check(e, i) {
				return false
			}
		}
		return true
	}
	for _, i := range p.changed {
		if !p.check(e, int64(i)) {
			return false
		}
	}
	return true
}

func (p *element) check(e *engine.Store, i int64) bool {
	e.Charge(3)
	return e.Has(p.list[i], p.common[i]) && e.Has(p.result, p.common[i]) || p.meets(e, i) ||
		e.Set(p.index.NE(i), e.Because(int32(i)*elementRules+elementDisjoint))
}

// meets reports whether entry i may share a value with result.
func (p *element) meets(e *engine.Store, i int64) bool {
	y := p.list[i]
	lo, hi := max(e.Min(y), e.Min(p.result)), min(e.Max(y), e.Max(p.result))
	if p.common[i] = lo; lo >= hi {
		return lo == hi && e.Has(y, lo) && e.Has(p.result, lo)
	}
	if !p.narrow[i] && !p.narrowResult {
		return true
	}
	for from := lo; from <= hi; from += 64 {
		e.Charge(4)
		if w := propagator.ValueWindow(e, y, p.narrow[i], from) & propagator.ValueWindow(e, p.result, p.narrowResult, from); w != 0 {
			p.common[i] = from + int64(bits.TrailingZeros64(w))
			return true
		}
	}
	return false
}

func (p *element) boundResult(e *engine.Store) bool {
	if p.index.Has(e, p.lowest) && e.Min(p.list[p.lowest]) <= e.Min(p.result) &&
		p.index.Has(e, p.highest) && e.Max(p.list[p.highest]) >= e.Max(p.result) {
		return true
	}
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for i := p.index.Min(e); i < int64(len(p.list)) && (lo > e.Min(p.result) || hi < e.Max(p.result)); i = p.next(e, i) {
		e.Charge(3)
		if v := e.Min(p.list[i]); v < lo {
			lo, p.lowest = v, i
		}
		if v := e.Max(p.list[i]); v > hi {
			hi, p.highest = v, i
		}
	}
	return e.SetMin(p.result, lo, e.Because(elementUnion)) && e.SetMax(p.result, hi, e.Because(elementUnion))
}

// filterResult removes the values that no selectable entry has. It asks first
// the entries that sufficed last time.
func (p *element) filterResult(e *engine.Store) bool {
	first, last := e.WordRange(p.result)
	for k := first; k <= last; k++ {
		p.doubtful[k] = e.Word(p.result, k)
	}
	left, previous := e.Size(p.result), p.cover
	p.cover, p.spare = p.spare[:0], previous
	for _, i := range previous {
		if left > 0 && p.index.Has(e, int64(i)) {
			left -= p.strike(e, int64(i))
		}
	}
	for i := p.index.Min(e); left > 0 && i < int64(len(p.list)); i = p.next(e, i) {
		left -= p.strike(e, i)
	}
	for k := first; left > 0 && k <= last; k++ {
		if !e.Keep(p.result, k, ^p.doubtful[k], e.Because(elementUnion)) {
			return false
		}
	}
	return true
}

// strike takes the values of entry i out of doubt, and counts them.
func (p *element) strike(e *engine.Store, i int64) int64 {
	y, base, struck := p.list[i], e.Base(p.result), 0
	first, last := (max(e.Min(y), e.Min(p.result))-base)>>6, (min(e.Max(y), e.Max(p.result))-base)>>6
	e.Charge(4 + int(max(last-first, 0)))
	for k := first; k <= last; k++ {
		if p.doubtful[k] != 0 {
			w := p.doubtful[k] & propagator.ValueWindow(e, y, p.narrow[i], base+k<<6)
			p.doubtful[k] &^= w
			struck += bits.OnesCount64(w)
		}
	}
	if struck > 0 {
		p.cover = append(p.cover, int32(i))
	}
	return int64(struck)
}

// equate makes result equal to the selected entry.
func (p *element) equate(e *engine.Store, i int64) bool {
	x, y, why := p.result, p.list[i], e.Because(int32(i)*elementRules+elementEqual)
	for !e.Stopped() {
		switch {
		case e.Fixed(y):
			return e.Fix(x, e.Min(y), why)
		case e.Fixed(x):
			return e.Fix(y, e.Min(x), why)
		case e.Min(x) == e.Min(y) && e.Max(x) == e.Max(y):
			return elementCopyHoles(e, x, y, why) && elementCopyHoles(e, y, x, why)
		}
		if !e.SetMin(x, e.Min(y), why) || !e.SetMax(x, e.Max(y), why) || !e.SetMin(y, e.Min(x), why) || !e.SetMax(y, e.Max(x), why) {
			return false
		}
	}
	return true
}

// elementCopyHoles removes from x what y lacks, given equal bounds.
func elementCopyHoles(e *engine.Store, x, y engine.Var, why engine.Reason) bool {
	ok, span := true, e.Max(x)-e.Min(x)+1
	switch net := e.Network(); {
	case net.Narrow(y) && e.Size(y) == span:
	case net.Narrow(x) && net.Narrow(y):
		for k, last := e.WordRange(x); ok && k <= last; k++ {
			e.Charge(4)
			ok = e.Keep(x, k, propagator.ValueWindow(e, y, true, e.Base(x)+int64(k)<<6), why)
		}
	case min(span, e.Size(x)) <= tableFewValues:
		for v := e.Min(x); ok && v < e.Max(x); v = e.Next(x, v) {
			e.Charge(4)
			ok = e.Has(y, v) || e.Remove(x, v, why)
		}
	}
	return ok
}

func (p *element) StateInequalities(e *engine.Store, q *engine.Inequalities) {
	if i := p.index.Min(e); i >= 0 && i < int64(len(p.list)) {
		propagator.StateZero(q, p.index.EQ(i), propagator.View{Var: p.result}, propagator.View{Var: p.list[i], Negated: true})
	}
}
