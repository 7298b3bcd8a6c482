// Package lattice solves linear equations over the integers, exactly. The solutions are one
// point plus the integer combinations of a basis, which is then reduced so that few combinations
// lie in a box (Aardal, Hurkens and Lenstra, Mathematics of Operations Research, 2000).
package lattice

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// Vector has a number for each variable.
type Vector []*big.Int

// Lattice is Origin plus the integer combinations of Basis.
type Lattice struct {
	Origin Vector
	Basis  []Vector
	// Work counts the operations on numbers so far.
	Work int
}

// New returns all points with so many coordinates.
func New(variables int) *Lattice {
	zero := func() Vector { return vectorOf(make([]int64, variables)) }
	l := &Lattice{Origin: zero(), Basis: collect.Times(variables, zero)}
	for i, b := range l.Basis {
		b[i].SetInt64(1)
	}
	return l
}

func vectorOf(values []int64) Vector { return collect.Map(values, big.NewInt) }

// Require keeps the points that satisfy an equation, and reports whether there are any. It runs
// Euclid's algorithm on the basis, until only one vector of that changes the sum.
func (l *Lattice) Require(coefs []int64, constant int64) bool {
	row := vectorOf(coefs)
	missing := new(big.Int).Sub(big.NewInt(constant), l.dot(row, l.Origin))
	sums := collect.Map(l.Basis, func(b Vector) *big.Int { return l.dot(row, b) })
	pivot := leastNonzero(sums)
	if pivot < 0 {
		return missing.Sign() == 0
	}
	for last := -1; pivot != last; last, pivot = pivot, leastNonzero(sums) {
		for i, sum := range sums {
			if i != pivot && sum.Sign() != 0 {
				times := nearest(sum, sums[pivot])
				sum.Sub(sum, product(times, sums[pivot]))
				l.subtract(l.Basis[i], times, l.Basis[pivot])
			}
		}
	}
	steps, rest := new(big.Int).QuoRem(missing, sums[pivot], new(big.Int))
	l.subtract(l.Origin, steps.Neg(steps), l.Basis[pivot])
	l.Basis = slices.Delete(l.Basis, pivot, pivot+1)
	return rest.Sign() == 0
}

// leastNonzero returns the place of the least magnitude above 0, or -1.
func leastNonzero(v Vector) int {
	least := -1
	for i, x := range v {
		if x.Sign() != 0 && (least < 0 || x.CmpAbs(v[least]) < 0) {
			least = i
		}
	}
	return least
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// nearest returns the integer that is nearest to a/b.
func nearest(a, b *big.Int) *big.Int {
	twice := new(big.Int).Lsh(a, 1)
	twice.Add(twice, new(big.Int).Abs(b))
	return twice.Div(twice, new(big.Int).Lsh(b, 1))
}

func (l *Lattice) dot(a, b Vector) *big.Int {
	var sum, term big.Int
	for i := range a {
		sum.Add(&sum, term.Mul(a[i], b[i]))
	}
	l.Work += len(a)
	return &sum
}

// subtract takes a multiple of b from a.
func (l *Lattice) subtract(a Vector, times *big.Int, b Vector) {
	var term big.Int
	for i := range a {
		a[i].Sub(a[i], term.Mul(times, b[i]))
	}
	l.Work += len(a)
}
