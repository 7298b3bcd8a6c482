package table

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// ElementConst requires result = values[index]. It is domain-consistent, except
// that a wide result is filtered on its bounds, and so are both when a wide
// index selects among thousands of values, or any among hundreds that are in order. It keeps the slice.
func ElementConst(net *engine.Network, index flat.Shifted, values []int64, result engine.Var, f Filtering) {
	if sign := elementSlope(values); sign != 0 && len(values) > elementLongRun {
		net.Add(&elementMonotone{propagator.Shifted(index), values, sign, result})
		return
	}
	elementConstAdd(net, index, values, result, f, !net.Narrow(index.Var) && len(values) > elementManyHoles)
}

func elementConstAdd(net *engine.Network, index flat.Shifted, values []int64, result engine.Var, f Filtering, boundsOnly bool) {
	c := &elementConstForm{index: propagator.Shifted(index), values: values, result: result, boundsOnly: boundsOnly}
	for i := range values {
		if net.Domain(index.Var).Contains(int64(i) - index.Offset) {
			c.order = append(c.order, int32(i))
		}
	}
	if index.Var == result || len(c.order) == 0 {
		var fixedPoints []int64
		for _, i := range c.order {
			if values[i] == int64(i)-index.Offset {
				fixedPoints = append(fixedPoints, values[i])
			}
		}
		tableConfine(net, result, fixedPoints)
		return
	}
	slices.SortFunc(c.order, func(a, b int32) int { return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(a, b)) })
	c.groups = make([]int32, len(values))
	for k, i := range c.order {
		if k == 0 || values[i] != c.distinct[len(c.distinct)-1] {
			c.distinct, c.starts = append(c.distinct, values[i]), append(c.starts, int32(k))
		}
		c.groups[i] = int32(len(c.distinct) - 1)
	}
	c.starts = append(c.starts, int32(len(c.order)))
	c.narrowIndex, c.narrowResult = net.Narrow(index.Var), net.Narrow(result) && f == OnValues
	net.Add(c)
}

// elementConstForm groups the indices by their value.
type elementConstForm struct {
	index    propagator.Shifted
	values   []int64
	result   engine.Var
	order    []int32 // the indices, by increasing value
	distinct []int64 // by group
	starts   []int32 // by group: where it begins in order
	groups   []int32 // by index

	narrowIndex, narrowResult, boundsOnly bool
}

func (c *elementConstForm) group(g int) []int32 { return c.order[c.starts[g]:c.starts[g+1]] }

func (c *elementConstForm) Subscribe(s *engine.Subscriber) {
	s.Idempotent()
	s.Cost(10)
	s.Wake(engine.AnyChange, c.index.Var)
	s.Wake(engine.BoundsMoved, c.result)
	s.Notify(engine.AnyChange&^engine.BoundsMoved, c.result, 0)
}

func (c *elementConstForm) Instance(e *engine.Store) engine.Propagator {
	p := &elementConst{elementConstForm: *c, lo: e.NewCells(1), hi: e.NewCells(1), fresh: true}
	e.Put(p.hi, int64(len(c.order)-1))
	if c.narrowResult && !c.boundsOnly {
		p.seenResult = tableSee(e, c.result)
		for g := range c.distinct {
			p.supports = append(p.supports, c.group(g)[0])
		}
		if c.narrowIndex {
			p.seenIndex = tableSee(e, c.index.Var)
		}
	}
	return p
}

// elementConst takes time about linear in what the two domains lost.
type elementConst struct {
	elementConstForm
	lo, hi                engine.Cell // the selectable indices lie within order[lo..hi]
	supports              []int32     // by group: an index that is selectable if any is; nil on bounds
	seenIndex, seenResult tableSeen
	lost                  []uint16
	fresh                 bool // it has not run yet
	holed                 bool // result may have new holes
}

// What a change by elementConst follows from.
const (
	elementByMin int32 = iota
	elementByMax
	elementByHole
	elementByIndices
)

func (p *elementConst) Notify(e *engine.Store, _ int32) bool {
	p.holed = true
	e.Schedule()
	return true
}

func (p *elementConst) Propagate(e *engine.Store) bool {
	if p.fresh && !elementClamp(e, p.index, len(p.values)) {
		return false
	}
	if !e.Fixed(p.index.Var) && !p.filterIndex(e) {
		return false
	}
	if i := p.index.Min(e); e.Fixed(p.index.Var) {
		return e.IsTrue(engine.EQ(p.result, p.values[i])) || e.Fix(p.result, p.values[i], e.Citing(p.index.EQ(i)))
	}
	ok := p.boundResult(e) && (p.supports == nil || p.filterResult(e))
	p.fresh, p.holed = false, false
	return ok
}

// elementClamp restricts an index to 0..n-1, at the root.
func elementClamp(e *engine.Store, index propagator.Shifted, n int) bool {
	return e.Set(index.GE(0), engine.Given()) && e.Set(index.LE(int64(n)-1), engine.Given())
}

func (p *elementConst) drop(e *engine.Store, i int32, why int32) bool {
	e.Charge(2)
	return e.Remove(p.index.Var, int64(i)-p.index.Offset, e.Because(why))
}

func (p *elementConst) filterIndex(e *engine.Store) bool {
	least, most := e.Min(p.result), e.Max(p.result)
	if least == most {
		if g, found := slices.BinarySearch(p.distinct, least); found && len(p.group(g)) == 1 {
			return e.Set(p.index.EQ(int64(p.group(g)[0])), e.Citing(engine.EQ(p.result, least)))
		}
	}
	if p.boundsOnly {
		return p.shaveIndex(e, p.index.Min) && p.shaveIndex(e, p.index.Max)
	}
	lo, hi := e.Get(p.lo), e.Get(p.hi)
	for ; lo <= hi && p.values[p.order[lo]] < least; lo++ {
		if !p.drop(e, p.order[lo], elementByMin) {
			return false
		}
	}
	for ; lo <= hi && p.values[p.order[hi]] > most; hi-- {
		if !p.drop(e, p.order[hi], elementByMax) {
			return false
		}
	}
	switch {
	case p.fresh || p.holed && p.supports == nil:
		e.Charge(int(hi-lo) + 1)
		for _, i := range p.order[lo : hi+1] {
			if !e.Has(p.result, p.values[i]) && !p.drop(e, i, elementByHole) {
				return false
			}
		}
	case p.holed && p.seenResult.lost(e) > 0:
		return p.followHoles(e)
	}
	return true
}

// shaveIndex removes one end of the index until result has its value.
func (p *elementConst) shaveIndex(e *engine.Store, end func(*engine.Store) int64) bool {
	for i := end(e); !e.Has(p.result, p.values[i]); i = end(e) {
		if !p.drop(e, int32(i), elementByHole) {
			return false
		}
	}
	return true
}

// followHoles removes the indices of the values that result lost between its bounds.
func (p *elementConst) followHoles(e *engine.Store) bool {
	p.lost = p.seenResult.appendLost(e, p.lost[:0])
	for _, a := range p.lost {
		v := e.Base(p.result) + int64(a)
		if v < e.Min(p.result) || v > e.Max(p.result) {
			continue
		}
		g, _ := slices.BinarySearch(p.distinct, v)
		for _, i := range p.group(g) {
			if !p.drop(e, i, elementByHole) {
				return false
			}
		}
	}
	return true
}

func (p *elementConst) selectable(e *engine.Store, i int32) bool {
	return p.index.Has(e, int64(i)) && (!p.boundsOnly || e.Has(p.result, p.values[i]))
}

func (p *elementConst) boundResult(e *engine.Store) bool {
	lo, hi := e.Get(p.lo), e.Get(p.hi)
	before := hi - lo
	for !p.selectable(e, p.order[lo]) {
		lo++
	}
	for !p.selectable(e, p.order[hi]) {
		hi--
	}
	if hi-lo < before {
		e.Charge(int(before - hi + lo))
		e.Put(p.lo, lo)
		e.Put(p.hi, hi)
	}
	why := e.Because(elementByIndices)
	return e.SetMin(p.result, p.values[p.order[lo]], why) && e.SetMax(p.result, p.values[p.order[hi]], why)
}

// filterResult removes the values whose indices are all gone.
func (p *elementConst) filterResult(e *engine.Store) bool {
	ok := true
	if p.fresh || !p.narrowIndex {
		g := int(p.groups[p.order[e.Get(p.lo)]])
		for v := e.Min(p.result); ok && v < e.Max(p.result); v = e.Next(p.result, v) {
			for p.distinct[g] < v {
				g++
			}
			ok = p.distinct[g] == v && p.supported(e, g) || e.Remove(p.result, v, e.Because(elementByIndices))
		}
	} else if p.seenIndex.lost(e) > 0 {
		p.lost = p.seenIndex.appendLost(e, p.lost[:0])
		e.Charge(len(p.lost) + len(p.values)>>6)
		for _, a := range p.lost {
			i := e.Base(p.index.Var) + int64(a) + p.index.Offset
			if v := p.values[i]; ok && e.Has(p.result, v) && !p.supported(e, int(p.groups[i])) {
				ok = e.Remove(p.result, v, e.Because(elementByIndices))
			}
		}
	}
	if p.narrowIndex && p.seenIndex.lost(e) > 0 {
		p.seenIndex.update(e)
	}
	if p.seenResult.lost(e) > 0 {
		p.seenResult.update(e)
	}
	return ok
}

func (p *elementConst) supported(e *engine.Store, g int) bool {
	e.Charge(2)
	if p.index.Has(e, int64(p.supports[g])) {
		return true
	}
	for _, i := range p.group(g) {
		e.Charge(1)
		if p.index.Has(e, int64(i)) {
			p.supports[g] = i
			return true
		}
	}
	return false
}

func (p *elementConst) Explain(past *engine.Past, lit engine.Lit, why int32) {
	if why == elementByIndices {
		p.explainResult(past, lit)
		return
	}
	switch v := p.values[lit.Value+p.index.Offset]; why {
	case elementByMin:
		past.Cite(engine.GE(p.result, v+1))
	case elementByMax:
		past.Cite(engine.LE(p.result, v-1))
	default:
		past.Cite(engine.NE(p.result, v))
	}
}

// explainResult cites the absence of the indices whose values break lit.
func (p *elementConst) explainResult(past *engine.Past, lit engine.Lit) {
	indices, results := tableAbsenceOf(past, p.index.Var), tableAbsenceOf(past, p.result)
	lo, hi := lit.Value, lit.Value
	switch lit.Op {
	case engine.OpGE:
		lo, hi = results.rootLo, lit.Value-1
	case engine.OpLE:
		lo, hi = lit.Value+1, results.rootHi
	default:
	}
	first, _ := slices.BinarySearch(p.distinct, lo)
	end, _ := slices.BinarySearch(p.distinct, hi+1)
	breaking := p.order[p.starts[first]:p.starts[end]]
	past.Store().Charge(len(breaking))
	for _, i := range breaking {
		if v := int64(i) - p.index.Offset; !p.boundsOnly || indices.lacked(past, v) {
			indices.add(past, v)
		} else {
			results.add(past, p.values[i])
		}
	}
	indices.cite(past)
	results.cite(past)
}
