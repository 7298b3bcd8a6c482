package ir

import (
	"math/rand/v2"
	"testing"
)

func TestFactorHoldsEveryFactor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() Interval {
		lo := random.Int64N(21) - 10
		return Interval{lo, lo + random.Int64N(6)}
	}
	for range 2000 {
		product, other := draw(), draw()
		exact := Nothing()
		for x := int64(-20); x <= 20; x++ {
			for y := other.Lo; y <= other.Hi; y++ {
				if product.Has(x * y) {
					exact = exact.Join(Point(x))
				}
			}
		}
		got := product.Factor(other)
		if !exact.Empty() && got.Meet(exact) != exact || other.Fixed() && other.Lo != 0 && got.Join(exact) != exact {
			t.Fatalf("x * %v in %v gives %v, but x takes %v", other, product, got, exact)
		}
	}
}

func TestArithmeticPastTheLimitIsWeakened(t *testing.T) {
	for name, c := range map[string]struct{ got, want Interval }{
		"sum":            {Point(Limit).Plus(Point(Limit)), Interval{Limit, Infinity}},
		"missing bound":  {AtLeast(1).Minus(Point(Limit)), Interval{1 - Limit, Infinity}},
		"product":        {Point(-Limit).Times(Point(Limit)), Interval{-Infinity, -Limit}},
		"quotient":       {AtLeast(9).Quotient(Interval{2, 4}), AtLeast(2)},
		"remainder":      {Everything().Remainder(Point(5)), Around0(4)},
		"odd power":      {Interval{-3, 2}.Raised(Point(1001)), Everything()},
		"product with 0": {Everything().Times(Point(0)), Point(0)},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}
