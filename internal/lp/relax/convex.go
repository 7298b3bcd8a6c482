package relax

import (
	"cmp"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// point is a value of a lookup's index, and the result there.
type point struct{ x, y int64 }

// corners returns where the graph of a lookup begins, bends and ends, if that is convex or
// concave and has many points, as that of an absolute value or a tardiness has. The side is
// 1 if it is convex and -1 if concave.
func (b *builder) corners(c *flat.Lookup) (corners []point, side int64, found bool) {
	index := b.model.Domains[c.Index.Var]
	if index.Size() < fewestConvexValues || index.Size() > int64(len(c.Values)) {
		return nil, 0, false
	}
	var checked exact.Checked
	for x := range index.Values() {
		b.poll()
		at := x + c.Index.Offset
		if at < 0 || at >= int64(len(c.Values)) {
			continue
		}
		next := point{x, c.Values[at]}
		if n := len(corners); n >= 2 {
			p, q := corners[n-2], corners[n-1]
			bend := checked.AddMul(checked.Mul(next.y-q.y, q.x-p.x), p.y-q.y, next.x-q.x)
			switch {
			case checked.Overflowed || bend > 0 && side < 0 || bend < 0 && side > 0:
				return nil, 0, false
			case bend == 0:
				corners = corners[:n-1]
			default:
				side = max(-1, min(bend, 1))
			}
		}
		corners = append(corners, next)
	}
	return corners, cmp.Or(side, 1), len(corners) >= 2
}

// convexLookup states the hull of such a graph, which says as much as a column for each value
// would, unless something else uses those. A result that nothing reads needs no rows.
func (b *builder) convexLookup(c *flat.Lookup) {
	const termsEach = 2
	if b.encoded[c.Index.Var] {
		b.lookup(c)
		return
	}
	corners, side, _ := b.corners(c)
	if !b.hasColumns(c.Result) || !b.afford(termsEach*int64(len(corners))) {
		return
	}
	index, result := b.variable(c.Index.Var), b.variable(c.Result)
	beyond := func(side int64, p, q point) {
		x := new(exact.Expression)
		x.Plus(side*(q.x-p.x), result).Plus(side*(p.x-q.x), exact.Constant(p.y))
		x.Plus(side*(p.y-q.y), index).Plus(side*(q.y-p.y), exact.Constant(p.x))
		b.require(x.AtLeast(0))
	}
	for i, q := range corners[1:] {
		beyond(side, corners[i], q)
	}
	beyond(-side, corners[0], corners[len(corners)-1])
}
