package ranges

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

// root is the greatest r with r^k <= v, for v in 0..ir.Limit and k >= 1.
func root(v, k int64) int64 {
	if k == 1 {
		return v
	}
	r := int64(math.Pow(float64(v), 1/float64(k))) + 1
	for ir.Power(r, k) > v {
		r--
	}
	return r
}

// leastRoot is the least r >= 0 with r^k >= v.
func leastRoot(v, k int64) int64 {
	if v <= 0 {
		return 0
	}
	return root(v-1, k) + 1
}

// logarithm is the greatest k with base^k <= v, or 0 for v = 0. The base is at least 2.
func logarithm(v, base int64) int64 {
	var k int64
	for ; v >= base; v /= base {
		k++
	}
	return k
}
