package fzn

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

// asPrinted writes a float as MiniZinc does.
func asPrinted(f float64) string { return strconv.FormatFloat(f, 'e', 15, 64) }

func reread(f float64) float64 {
	f, _ = strconv.ParseFloat(asPrinted(f), 64)
	return f
}

// MiniZinc moves the constants of "spent + price*n <= budget" to one side, in floats.
func TestBudgetsInCentsHoldAsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 26))
	dollars := func(cents int64) float64 { return float64(cents) / 100 }
	for range 1000 {
		price, count := 1+random.Int64N(100000), random.Int64N(20)
		spent := 10_000_000 + random.Int64N(int64(math.Pow10(7+random.IntN(6))))
		budget := spent + price*count + random.Int64N(3) - 1
		op := []string{"le", "lt", "eq", "ne"}[random.IntN(4)]
		text := fmt.Sprintf("var 0..20: n; var 0.0..20.0: f; constraint int2float(n, f); constraint float_lin_%s([%s], [f], %s); solve satisfy;",
			op, asPrinted(dollars(price)), asPrinted(dollars(budget)-dollars(spent)))
		p := mustRead(t, text).Problem
		for n := range int64(21) {
			over := spent + price*n - budget
			want := map[string]bool{"le": over <= 0, "lt": over < 0, "eq": over == 0, "ne": over != 0}[op]
			if got := p.Check([]int64{n, n}) == nil; got != want {
				t.Fatalf("%d + %d*%d %s %d cents is %v in\n%s", spent, price, n, op, budget, got, text)
			}
		}
	}
}

func TestTypedAmountsAreNotMoved(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 26))
	for range 5000 {
		// Amounts just off a round one are the likeliest to pass for it.
		round := (1 + random.Int64N(9)) * int64(math.Pow10(random.IntN(15)))
		places := []int64{100, 1000, 1e6}[random.IntN(3)]
		amount := big.NewRat(round+random.Int64N(200), places)
		if places > 1000 && round >= 1e14 {
			continue
		}
		if got := numberOf(reread(toFloat(amount))); got.value.Cmp(amount) != 0 {
			t.Fatalf("%s is read as %s", amount.FloatString(6), got.value.FloatString(9))
		}
	}
}

func TestComputedFractionsAreRecognised(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 26))
	for range 5000 {
		p, q := random.Int64N(20000)-10000, 1+random.Int64N(1000)
		if got := numberOf(reread(float64(p) / float64(q))); got.value.Cmp(big.NewRat(p, q)) != 0 {
			t.Fatalf("%d/%d is read as %s", p, q, got.value)
		}
	}
}

func TestIrrationalNumbersSeldomMove(t *testing.T) {
	const count = 10000
	moved := 0
	for n := range count {
		f := math.Sqrt(float64(n))
		got := numberOf(reread(f))
		distance := math.Abs(toFloat(got.value) - f)
		if distance > inheritedRounding {
			t.Errorf("sqrt(%d) is read as %s", n, got.value.FloatString(12))
		}
		if distance > got.doubt {
			moved++
		}
	}
	if moved > count/1000 {
		t.Errorf("%d of %d square roots move by more than their doubt", moved, count)
	}
}
