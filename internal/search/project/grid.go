package project

import "slices"

// grid is what is free of some cumulative resources at each time. It suits short tasks.
// All is free outside it, and nothing can be booked before its origin.
type grid struct {
	packing
	origin int64
	free   []uint64
	// It differs from base only before the time that has the number touched.
	base    *grid
	touched int
}

func (g *grid) fit(n *need, t, length int64) (start, work int64) {
	free, amounts, fields := g.free, n.amounts, g.packing
	first := int(t - g.origin)
	// From the far end, so that a time that is full rules out all starts up to it.
	for k := min(first+int(length), len(free)) - 1; k >= first && k >= 0; k-- {
		work++
		if fields.lacks(free[k], amounts) {
			first = k + 1
			k = min(first+int(length), len(free))
		}
	}
	return int64(first) + g.origin, work / 3
}

func (g *grid) fitBack(n *need, t, length int64) (start, work int64) {
	free, amounts, fields := g.free, n.amounts, g.packing
	end := int(t - g.origin + length)
	for k := max(end-int(length), 0); k < end && k < len(free); k++ {
		work++
		if fields.lacks(free[k], amounts) {
			end = k
			k = max(end-int(length), 0) - 1
		}
	}
	return int64(end) - length + g.origin, work / 3
}

func (g *grid) book(n *need, start, length int64)   { g.take(n.amounts, start, length) }
func (g *grid) cancel(n *need, start, length int64) { g.take(-n.amounts, start, length) }

func (g *grid) take(amounts uint64, start, length int64) {
	first, end := max(int(start-g.origin), 0), max(int(start+length-g.origin), 0)
	for len(g.free) < end {
		g.free = append(g.free, g.whole)
	}
	g.touched = max(g.touched, end)
	during := g.free[first:end]
	for k := range during {
		during[k] -= amounts
	}
}

func (g *grid) become(other timeline) int64 {
	o := other.(*grid)
	changed := g.touched
	g.touched = 0
	if o != g.base {
		changed, g.touched = max(changed, o.touched), o.touched
	}
	g.free = slices.Grow(g.free, max(len(o.free)-len(g.free), 0))[:len(o.free)]
	return int64(copy(g.free, o.free[:min(changed, len(o.free))]) / 32)
}

// clone takes a grid that has its bookings alone.
func (g *grid) clone() timeline {
	return &grid{packing: g.packing, origin: g.origin, free: slices.Clone(g.free), base: g}
}
