package packing

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// NoOverlap requires, of every two boxes, that on some axis one ends where the
// other starts or earlier. With zeroIgnored a box that has a side of length 0 is
// exempt. Each box that changes is compared with every other that it can meet, and the last way
// left to separate two is enforced on bounds.
func NoOverlap(net *engine.Network, boxes []flat.Box, zeroIgnored bool) {
	if len(boxes) < 2 {
		return
	}
	c := &noOverlap{boxes: len(boxes), axes: len(boxes[0].Origin)}
	for _, b := range boxes {
		for k, origin := range b.Origin {
			c.sides = append(c.sides, boxSide{origin: origin, length: b.Length[k]})
			c.vanishing = c.vanishing || zeroIgnored && net.Domain(b.Length[k]).Contains(0)
		}
	}
	c.markSharedOrigins(net)
	c.listNeighbours(net, boxes)
	net.Add(c)
}

type boxSide struct {
	origin, length engine.Var
	shared         bool // another side has the same variable origin, which bounds do not show
}

func (c *noOverlap) markSharedOrigins(net *engine.Network) {
	uses := map[engine.Var]int{}
	for _, side := range c.sides {
		uses[side.origin]++
	}
	for i, side := range c.sides {
		c.sides[i].shared = uses[side.origin] > 1 && net.Domain(side.origin).Size() > 1
	}
}

// listNeighbours gives each box those that it can meet or, if most can, one list of all.
func (c *noOverlap) listNeighbours(net *engine.Network, boxes []flat.Box) {
	pairs, few := flat.MeetingPairs(boxes, net.Domain, len(boxes)*min(len(boxes)/neighbourDivisor, mostNeighbours))
	c.neighbours = make([][]int32, len(boxes))
	for _, pair := range pairs {
		c.neighbours[pair[0]] = append(c.neighbours[pair[0]], int32(pair[1]))
		c.neighbours[pair[1]] = append(c.neighbours[pair[1]], int32(pair[0]))
	}
	if few {
		return
	}
	all := make([]int32, len(boxes))
	for i := range all {
		all[i], c.neighbours[i] = int32(i), all
	}
}

type noOverlap struct {
	sides       []boxSide // box after box
	neighbours  [][]int32 // by box
	boxes, axes int
	vanishing   bool // a side may be 0, which exempts its box
}

func (c *noOverlap) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Cost(4)
	resized := engine.MinRaised
	if c.vanishing {
		resized = engine.AnyChange
	}
	for i, side := range c.sides {
		s.Notify(engine.BoundsMoved, side.origin, i/c.axes)
		s.Notify(resized, side.length, i/c.axes)
	}
}

func (c *noOverlap) Instance(*engine.Store) engine.Propagator {
	return &boxSeparator{c, propagator.FullWorklist(c.boxes), make([]sideCore, len(c.sides))}
}

type boxSeparator struct {
	*noOverlap
	moved propagator.Worklist
	cores []sideCore // beside sides
}

// sideCore is a side's latest start and earliest end when last looked at. After a
// backtrack it may be too tight, which only costs a closer look.
type sideCore struct{ start, end int64 }

func (p *boxSeparator) measure(e *engine.Store, box int) {
	for k, side := range p.box(box) {
		core := &p.cores[box*p.axes+k]
		core.start, core.end = e.Max(side.origin), e.Min(side.origin)+e.Min(side.length)
		if side.shared {
			core.start, core.end = math.MinInt64, math.MaxInt64
		}
	}
}

// waysApart counts the ways left to separate two boxes, or fewer.
func waysApart(a, b []sideCore) (ways int) {
	for k, own := range a {
		if own.end <= b[k].start {
			ways++
		}
		if b[k].end <= own.start {
			ways++
		}
	}
	return ways
}

func (p *boxSeparator) Notify(e *engine.Store, box int32) bool {
	p.moved.Add(box)
	e.Schedule()
	return true
}

func (p *boxSeparator) Propagate(e *engine.Store) bool {
	for len(p.moved.Items) > 0 && !e.Stopped() {
		i := int(p.moved.Pop())
		p.measure(e, i)
		e.Charge(len(p.neighbours[i]))
		own := p.cores[i*p.axes : (i+1)*p.axes]
		for _, other := range p.neighbours[i] {
			j := int(other)
			if waysApart(own, p.cores[j*p.axes:]) > 1 || p.moved.Listed[j] || j == i {
				continue
			}
			e.Charge(8)
			p.measure(e, j)
			if !p.separate(e, p.box(i), p.box(j)) {
				return false
			}
		}
	}
	return true
}

func (c *noOverlap) box(i int) []boxSide { return c.sides[i*c.axes : (i+1)*c.axes] }

// mayPrecede reports whether a can end by the time b starts.
func (a boxSide) mayPrecede(e *engine.Store, b boxSide) bool {
	if a.origin == b.origin {
		return e.Min(a.length) <= 0
	}
	return e.Min(a.origin)+e.Min(a.length) <= e.Max(b.origin)
}

func (c *noOverlap) separate(e *engine.Store, a, b []boxSide) bool {
	var first, second boxSide
	ways := 0
	for k := range a {
		if a[k].mayPrecede(e, b[k]) {
			ways, first, second = ways+1, a[k], b[k]
		}
		if b[k].mayPrecede(e, a[k]) {
			ways, first, second = ways+1, b[k], a[k]
		}
		if ways > 1 {
			return true
		}
	}
	flat := engine.NoVar
	for k := 0; c.vanishing && k < len(a); k++ {
		for _, length := range [...]engine.Var{a[k].length, b[k].length} {
			if length != flat && e.Has(length, 0) {
				ways, flat = ways+1, length
			}
		}
	}
	switch {
	case ways > 1:
		return true
	case ways == 0:
		return e.Fail(c.because(e, a, b))
	case flat != engine.NoVar:
		return e.Fixed(flat) || e.Fix(flat, 0, c.because(e, a, b))
	case first.origin == second.origin:
		return e.Max(first.length) <= 0 || e.SetMax(first.length, 0, c.because(e, a, b))
	}
	return c.order(e, a, b, first, second.origin)
}

// order ends a side by next, as the last way to separate a and b.
func (c *noOverlap) order(e *engine.Store, a, b []boxSide, side boxSide, next engine.Var) bool {
	origin, length, limit := e.Min(side.origin), e.Min(side.length), e.Max(next)
	from, long, by := engine.GE(side.origin, origin), engine.GE(side.length, length), engine.LE(next, limit)
	return (e.Min(next) >= origin+length || e.SetMin(next, origin+length, c.because(e, a, b, from, long))) &&
		(e.Max(side.origin) <= limit-length || e.SetMax(side.origin, limit-length, c.because(e, a, b, by, long))) &&
		(e.Max(side.length) <= limit-origin || e.SetMax(side.length, limit-origin, c.because(e, a, b, by, from)))
}

// because cites the ways to separate a and b that are gone, and some bounds.
func (c *noOverlap) because(e *engine.Store, a, b []boxSide, bounds ...engine.Lit) engine.Reason {
	if !e.Explaining() {
		return engine.Given()
	}
	e.Charge(16 * len(a))
	for k := range a {
		c.citeBlocked(e, a[k], b[k])
		c.citeBlocked(e, b[k], a[k])
	}
	return e.Citing(bounds...)
}

func (c *noOverlap) citeBlocked(e *engine.Store, a, b boxSide) {
	if c.vanishing && !e.Has(a.length, 0) {
		e.Cite(engine.NE(a.length, 0))
	}
	if a.mayPrecede(e, b) {
		return
	}
	if a.origin == b.origin {
		e.Cite(engine.GE(a.length, 1))
		return
	}
	// Any pivot from the latest start of b to just before the earliest end of a
	// will do. Best is one at which either bound holds at the root.
	length := e.Min(a.length)
	pivot := e.RootMax(b.origin)
	if pivot >= e.Min(a.origin)+length {
		pivot = max(e.Max(b.origin), e.RootMin(a.origin)+length-1)
	}
	e.Cite(engine.GE(a.origin, pivot+1-length))
	e.Cite(engine.LE(b.origin, pivot))
	if length > e.RootMin(a.length) {
		e.Cite(engine.GE(a.length, length))
	}
}
