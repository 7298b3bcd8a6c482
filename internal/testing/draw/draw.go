// Package draw makes random constraints from the arguments of their kinds, so that a new
// kind is in the random tests as soon as it is defined.
package draw

import (
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Kinds returns those whose arguments are all operands, numbers, flags and matrices, or lists of those.
func Kinds[T constraint.Operand]() []constraint.Global[T] {
	return slices.DeleteFunc(constraint.Kinds[T](), func(kind constraint.Global[T]) bool {
		for _, field := range reflect.ValueOf(kind).Elem().Fields() {
			switch field.Interface().(type) {
			case []T, T, [][]int64, []int64, int64, int, []bool, bool, constraint.Matrices, []ir.Interval:
			default:
				return true
			}
		}
		return false
	})
}

// Global returns a well-formed constraint of the kind. Most of its lists have n items.
func Global[T constraint.Operand](r *rand.Rand, kind constraint.Global[T], n int, operands func(n int) []T, number func() int64) constraint.Global[T] {
	length := func() int { return []int{n, n, r.IntN(4)}[r.IntN(3)] }
	mostlyBelow := func(limit int64) int64 { return []int64{r.Int64N(limit), r.Int64N(limit), number()}[r.IntN(3)] }
	numbers := func(count int) (list []int64) {
		for range count {
			list = append(list, mostlyBelow(4))
		}
		return list
	}
	for {
		drawn := reflect.New(reflect.TypeOf(kind).Elem())
		for _, field := range drawn.Elem().Fields() {
			switch argument := field.Addr().Interface().(type) {
			case *[]T:
				*argument = operands(length())
			case *T:
				*argument = operands(1)[0]
			case *[]int64:
				*argument = numbers(length())
			case *[][]int64:
				for range []int{n, n, 0}[r.IntN(3)] {
					*argument = append(*argument, numbers(n))
				}
			case *constraint.Matrices:
				for range []int{1, 1, 2, 0}[r.IntN(4)] {
					*argument = append(*argument, constraint.MatrixOf(collect.Times(n, func() []int64 { return numbers(n) })))
				}
			case *[]ir.Interval:
				for range []int{0, 1, 2, n}[r.IntN(4)] {
					lo := mostlyBelow(2)
					*argument = append(*argument, ir.Interval{Lo: lo, Hi: lo + r.Int64N(4)})
				}
			case *[]bool:
				for range length() {
					*argument = append(*argument, r.IntN(2) == 0)
				}
			case *int64:
				*argument = mostlyBelow(2)
			case *int:
				*argument = 1 + r.IntN(2)
			case *bool:
				*argument = r.IntN(2) == 0
			}
		}
		if c := drawn.Interface().(constraint.Global[T]); c.WellFormed() {
			return c
		}
	}
}
