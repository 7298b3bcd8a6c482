package lattice

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

func eachPoint(box []ir.Interval, point []int64, visit func([]int64)) {
	if len(point) == len(box) {
		visit(point)
		return
	}
	for v := box[len(point)].Lo; v <= box[len(point)].Hi; v++ {
		eachPoint(box, append(point, v), visit)
	}
}

func dot(a, b []int64) (sum int64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func TestTheMultipliersNumberTheSolutionsInTheBox(t *testing.T) {
	solvable := 0
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		box := collect.Times(2+r.IntN(3), func() ir.Interval { return ir.Interval{Lo: -r.Int64N(3), Hi: r.Int64N(9)} })
		small := func() int64 { return r.Int64N(15) - 7 }
		rows := collect.Times(1+r.IntN(2), func() []int64 { return collect.Times(len(box), small) })
		constants := collect.Times(len(rows), small)
		l, possible := New(len(box)), true
		for i, row := range rows {
			possible = possible && l.Require(row, constants[i])
		}
		want, got := map[string]int{}, map[string]int{}
		eachPoint(box, nil, func(point []int64) {
			if slices.Equal(collect.Map(rows, func(row []int64) int64 { return dot(row, point) }), constants) {
				want[fmt.Sprint(point)]++
			}
		})
		if possible {
			eachPoint(l.Reduce(box, r.IntN(2)<<20), nil, func(multipliers []int64) {
				point, inside := collect.Map(l.Origin, Saturated), true
				for i := range point {
					point[i] += dot(multipliers, collect.Map(l.Basis, func(b Vector) int64 { return Saturated(b[i]) }))
					inside = inside && box[i].Has(point[i])
				}
				if inside {
					got[fmt.Sprint(point)]++
				}
			})
		}
		if !maps.Equal(got, want) {
			t.Fatalf("seed %d: %v = %v in %v has the solutions %v, not %v", seed, rows, constants, box, want, got)
		}
		solvable += min(len(want), 1)
	}
	if solvable < 200 {
		t.Errorf("only %d systems have a solution", solvable)
	}
}
