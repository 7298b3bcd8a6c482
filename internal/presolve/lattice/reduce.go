package lattice

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// reduction is the algorithm of Lenstra, Lenstra and Lovász, in integers (Cohen, A Course in
// Computational Algebraic Number Theory, 2.6.7). Lengths are measured so that the box is a cube.
type reduction struct {
	*Lattice
	weights Vector // of the squares of the coordinates
	// For each vector of the basis: its part orthogonal to the earlier ones, times their Gram
	// determinant, and that with the weights.
	orthogonal, weighted []Vector
	determinants         Vector // of the first 0, 1, 2, ... vectors
}

// Reduce shortens the basis until Work reaches mostWork, and moves the origin near the centre of
// a box. It returns, for each vector of the basis, a range that holds its multiplier in every
// point within the box. Ends past ir.Limit are infinite.
func (l *Lattice) Reduce(box []ir.Interval, mostWork int) []ir.Interval {
	centre := collect.Map(box, func(side ir.Interval) int64 { return side.Lo + (side.Hi-side.Lo)/2 })
	radii := collect.Map(box, func(side ir.Interval) int64 { return max((side.Hi-side.Lo+1)/2, 1) })
	n, widest := len(l.Basis), slices.Max(radii)
	r := &reduction{Lattice: l, orthogonal: make([]Vector, n), weighted: make([]Vector, n), determinants: make(Vector, n+1)}
	r.weights = collect.Map(vectorOf(collect.Map(radii, func(radius int64) int64 { return widest / radius })), square)
	r.determinants[0] = big.NewInt(1)
	for i := 0; i < n; i++ {
		r.shorten(l.Basis[i], i)
		r.orthogonalise(i)
		if i > 0 && l.Work < mostWork && r.outOfOrder(i) {
			l.Basis[i-1], l.Basis[i] = l.Basis[i], l.Basis[i-1]
			i -= 2
		}
	}
	l.subtract(l.Origin, big.NewInt(1), vectorOf(centre))
	r.shorten(l.Origin, n)
	ranges := r.multipliers(vectorOf(radii))
	l.subtract(l.Origin, big.NewInt(-1), vectorOf(centre))
	return ranges
}

func square(a *big.Int) *big.Int { return product(a, a) }

// along returns the coordinate of v on orthogonal vector j, times determinants[j+1].
func (r *reduction) along(v Vector, j int) *big.Int { return r.dot(v, r.weighted[j]) }

// shorten subtracts from v the nearest multiple of each of the first n vectors.
func (r *reduction) shorten(v Vector, n int) {
	for j := n - 1; j >= 0; j-- {
		r.subtract(v, nearest(r.along(v, j), r.determinants[j+1]), r.Basis[j])
	}
}

func (r *reduction) orthogonalise(i int) {
	v := collect.Map(r.Basis[i], func(x *big.Int) *big.Int { return new(big.Int).Set(x) })
	for j := range i {
		along := r.along(r.Basis[i], j)
		for k, x := range v {
			x.Mul(x, r.determinants[j+1]).Sub(x, product(along, r.orthogonal[j][k])).Quo(x, r.determinants[j])
		}
		r.Work += 3 * len(v)
	}
	r.orthogonal[i], r.weighted[i] = v, make(Vector, len(v))
	for k, x := range v {
		r.weighted[i][k] = product(x, r.weights[k])
	}
	r.determinants[i+1] = r.along(r.Basis[i], i)
}

// outOfOrder reports whether vector i fails Lovász's condition, with the factor 3/4.
func (r *reduction) outOfOrder(i int) bool {
	d := r.determinants
	swapped := new(big.Int).Add(product(d[i+1], d[i-1]), square(r.along(r.Basis[i], i-1)))
	return product(swapped, big.NewInt(4)).Cmp(product(square(d[i]), big.NewInt(3))) < 0
}

// multipliers takes a box round 0. The coordinate of a point on an orthogonal vector is
// the multiplier of that vector, plus what the origin and the later vectors add.
func (r *reduction) multipliers(radii Vector) []ir.Interval {
	ranges, most := make([]ir.Interval, len(r.Basis)), make(Vector, len(r.Basis))
	for j := range slices.Backward(r.Basis) {
		reach := r.dot(collect.Map(r.weighted[j], magnitude), radii)
		for i := j + 1; i < len(r.Basis); i++ {
			reach.Add(reach, product(magnitude(r.along(r.Basis[i], j)), most[i]))
		}
		offset := r.along(r.Origin, j)
		below, above := new(big.Int).Add(reach, offset), new(big.Int).Sub(reach, offset)
		below.Quo(below, r.determinants[j+1])
		above.Quo(above, r.determinants[j+1])
		most[j] = slices.MaxFunc(Vector{below, above}, (*big.Int).Cmp)
		ranges[j] = ir.Interval{Lo: -Saturated(below), Hi: Saturated(above)}
	}
	return ranges
}

func magnitude(a *big.Int) *big.Int { return new(big.Int).Abs(a) }

// Saturated returns the number, or an infinity if it is past ir.Limit.
func Saturated(a *big.Int) int64 {
	if a.CmpAbs(big.NewInt(ir.Limit)) > 0 {
		return int64(a.Sign()) * ir.Infinity
	}
	return a.Int64()
}
