package fzn

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

func TestFloatsStandForSimpleNumbers(t *testing.T) {
	for f, want := range map[float64]string{
		0.8: "4/5", -2.5e-7: "-1/4000000", 1e20: "100000000000000000000", 1234567890.123: "1234567890123/1000",
		1.0000000000001: "10000000000001/10000000000000", 0.30000000000000004: "3/10", 9.949999999999999: "199/20",
		0.10000000000002274: "1/10", 0.3333333333333333: "1/3", -0.142857142857143: "-1/7", 8.333333333333334: "25/3",
		62.29999999981374: "623/10", 0.04999995231628418: "1/20", 57.94999999981374: "1159/20",
		2500000000000.75: "10000000000003/4", 2500000000000.01: "250000000000001/100", 4.999999999: "4999999999/1000000000",
		1.000000002000001: "500000001/500000000", 1.0009765625: "1025/1024", 344.9999999720603: "345", 0.1099999999999: "11/100", 0.999969482421875: "32767/32768",
		1.4142135623730951: "14142135623730951/10000000000000000",
	} {
		if got := numberOf(f).value; got.RatString() != want {
			t.Errorf("%v is read as %s, want %s", f, got.RatString(), want)
		}
	}
}

// floatModel is a random model in which integers i and j define every float.
type floatModel struct {
	*rand.Rand
	declarations, constraints string
	values                    []func(i, j int64) *big.Rat // of f0, f1, ...
}

// operand draws a literal or an earlier variable.
func (m *floatModel) operand() (string, func(i, j int64) *big.Rat) {
	if m.IntN(4) == 0 {
		text, value := m.literal()
		return text, func(int64, int64) *big.Rat { return value }
	}
	k := m.IntN(len(m.values))
	return fmt.Sprint("f", k), m.values[k]
}

// literal draws a fraction, written as a float that was computed.
func (m *floatModel) literal() (string, *big.Rat) {
	n, d := m.Int64N(15)-7, []int64{1, 2, 3, 10}[m.IntN(4)]
	return fmt.Sprintf("%.16e", float64(n)*(1/float64(d))), big.NewRat(n, d)
}

func (m *floatModel) define(constraint string, value func(i, j int64) *big.Rat) {
	name := fmt.Sprint("f", len(m.values))
	m.declarations += "var float: " + name + ";\n"
	m.constraints = "constraint " + strings.ReplaceAll(constraint, "#", name) + ";\n" + m.constraints
	m.values = append(m.values, value)
}

func (m *floatModel) grow() {
	aText, a := m.operand()
	bText, b := m.operand()
	kText, k := m.literal()
	extreme := func(sign int) func(a, b *big.Rat, _ int64) *big.Rat {
		return func(a, b *big.Rat, _ int64) *big.Rat { return map[bool]*big.Rat{true: a, false: b}[a.Cmp(b) == sign] }
	}
	chosen := func(a, b *big.Rat, j int64) *big.Rat { return []*big.Rat{a, b}[j-1] }
	forms := []struct {
		text  string
		value func(a, b *big.Rat, j int64) *big.Rat
	}{
		{"float_plus(A, B, #)", func(a, b *big.Rat, _ int64) *big.Rat { return new(big.Rat).Add(a, b) }},
		{"float_plus(A, #, B)", func(a, b *big.Rat, _ int64) *big.Rat { return new(big.Rat).Sub(b, a) }},
		{"float_times(A, B, #)", func(a, b *big.Rat, _ int64) *big.Rat { return times(a, b) }},
		{"float_div(A, 0.7, #)", func(a, _ *big.Rat, _ int64) *big.Rat { return times(a, big.NewRat(10, 7)) }},
		{"float_div(A, divisor, #)", func(a, _ *big.Rat, j int64) *big.Rat { return times(a, big.NewRat(1, j)) }},
		{"float_pow(A, 2.0, #)", func(a, _ *big.Rat, _ int64) *big.Rat { return times(a, a) }},
		{"float_abs(A, #)", func(a, _ *big.Rat, _ int64) *big.Rat { return new(big.Rat).Abs(a) }},
		{"float_max(A, B, #)", extreme(1)},
		{"array_float_minimum(#, [A, B])", extreme(-1)},
		{"array_var_float_element(j, [A, B], #)", chosen},
		{"float_eq_imp(#, A, first); constraint float_lin_eq_imp([2.0, -2.0], [#, B], 0.0, second)", chosen},
		{"float_lin_eq([K, 0.5, -1.0, 0.25], [A, B, #, #], 0.1)", func(a, b *big.Rat, _ int64) *big.Rat {
			total := new(big.Rat).Add(times(k, a), times(b, big.NewRat(1, 2)))
			return times(total.Sub(total, big.NewRat(1, 10)), big.NewRat(4, 3))
		}},
	}
	form := forms[m.IntN(len(forms))]
	m.define(strings.NewReplacer("A", aText, "B", bText, "K", kText).Replace(form.text), func(i, j int64) *big.Rat { return form.value(a(i, j), b(i, j), j) })
}

func TestFloatsThatIntegersDefineAreExact(t *testing.T) {
	const integers = `var -2..2: i; var 1..2: j; var bool: first; var bool: second; var bool: holds; var 1.0..2.0: divisor;
`
	const links = `constraint int2float(j, divisor); constraint int_eq_reif(j, 1, first); constraint bool_not(first, second);
`
	for seed := range uint64(400) {
		m := &floatModel{Rand: rand.New(rand.NewPCG(seed, 5))}
		m.define("int2float(i, #)", func(i, _ int64) *big.Rat { return big.NewRat(i, 1) })
		for range 1 + m.IntN(3) {
			m.grow()
		}
		last, comparison := len(m.values)-1, m.IntN(4)
		otherText, other := m.operand()
		text := fmt.Sprintf("%s%s%s%sconstraint float_%s_reif(f%d, %s, holds); solve satisfy;",
			integers, m.declarations, links, m.constraints, []string{"eq", "ne", "le", "lt"}[comparison], last, otherText)
		p := mustRead(t, text).Problem
		for assignment := range int64(10) {
			i, j := assignment/2-2, 1+assignment%2
			order := m.values[last](i, j).Cmp(other(i, j))
			holds := map[bool]int64{true: 1}[[]bool{order == 0, order != 0, order <= 0, order < 0}[comparison]]
			values := []int64{i, j, 2 - j, j - 1, holds, j}
			for _, value := range m.values {
				numerator := times(value(i, j), big.NewRat(p.Fractions[len(values)], 1))
				if !numerator.IsInt() {
					t.Fatalf("i=%d, j=%d: %s is not a multiple of 1/%d in\n%s", i, j, value(i, j), p.Fractions[len(values)], text)
				}
				values = append(values, numerator.Num().Int64())
			}
			if err := p.Check(values); err != nil {
				t.Fatalf("%v is refused: %v\n%s", values, err, text)
			}
			for x := 4; x < len(values); x++ {
				if values[x] ^= 1; p.Check(values) == nil {
					t.Fatalf("%v is accepted by\n%s", values, text)
				}
				values[x] ^= 1
			}
		}
		if ends := ranges.Ends(p); len(ends) > 0 {
			t.Fatalf("%v are assumed in\n%s", ends, text)
		}
	}
}

func TestFloatsArePrintedAndReadBack(t *testing.T) {
	m := mustRead(t, `var 0..3: n; var 0.2..0.8999999999999999: f :: output_var; var float: g; var {-1.5}: fixed :: output_var;
array [1..3] of var float: list :: output_array([1..3]) = [g, 2.0, f];
constraint int2float(n, g); constraint float_times(0.3, g, f); constraint float_lt(2.5, g); solve maximize f;`)
	const want = "f = 0.9;\nfixed = -1.5;\nlist = array1d(1..3, [3.0, 2.0, 0.9]);\n----------\n"
	if got := printedSolutions(m); got != want {
		t.Errorf("got\n%s", got)
	}
	for text, valid := range map[string]bool{"0.9": true, "0.8999999999999999": true, "0.91": false, "1e99": false, "x": false} {
		if v, ok := m.Problem.Fractions.Parse(1, text); ok != valid || ok && v != 9 {
			t.Errorf("%s is read as %d, %v", text, v, ok)
		}
	}
}

func TestFloatsThatCannotBeScaledAreRefused(t *testing.T) {
	for constraints, cause := range map[string]string{
		"float_le(f, g)": "g is a float that no integers define",
		"float_eq_imp(g, 0.5, a); constraint float_eq_imp(g, f, b)":                          "g is a float that no integers define",
		"float_times(-0.1, f, l); constraint float_exp(l, g); constraint float_div(f, g, h)": "tighter bounds",
		"float_sqrt(g, f)":                           "g is a float that no integers define",
		"float_exp(f, h); constraint float_le(h, f)": "float_exp cannot be scaled to integers",
		"float_sqrt(f, g); constraint float_plus(g, f, l); constraint float_plus(l, -3.7, h); constraint float_div(1.0, h, k)": "keep divisors away from 0",
	} {
		text := "var 1..900: n; var 1.0..900.0: f; var 0.0..2000.0: g; var float: h; var float: k; var float: l; var bool: a; var bool: b; constraint int2float(n, f); constraint " + constraints + "; solve satisfy;"
		_, err := Read(t.Context(), strings.NewReader(text), "m.fzn")
		if fault, ok := errors.AsType[*ir.Error](err); !ok || !fault.Unsupported || !strings.Contains(fault.Cause, cause) {
			t.Errorf("%s gives %v", constraints, err)
		}
	}
}
