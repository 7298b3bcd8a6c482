package minizinc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Each row of answers.txt is a model or the name of one, and its answer.
func TestFloatsAndWideRanges(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(readText(t, "testdata/floats/answers.txt")), "\n")
	eachRelease(t, func(t *testing.T, r release) {
		for i, row := range rows {
			want, model, _ := strings.Cut(row, " | ")
			if strings.HasSuffix(model, ".mzn") {
				model = readText(t, "testdata/floats/"+model)
			}
			var format []string
			if r.minor >= 8 && i%2 == 0 {
				format = []string{"--fzn-format", "json"}
			}
			flat, err := r.flatten(model, format...)
			if err != nil {
				t.Fatalf("%s: %v", model, err)
			}
			// A rounded optimum is given by its first digits.
			digits, rounded := strings.CutSuffix(want, "...")
			if got := answer(t, flat, strings.HasPrefix(want, "solutions")); got != want && (!rounded || !strings.HasPrefix(got, digits)) {
				t.Errorf("got %s, want %s for\n%s", got, want, model)
			}
		}
	})
}

// realTerm is a float in FlatZinc, and its value for the integers a and b. That is NaN where it is undefined.
type realTerm struct {
	text string
	at   func(a, b float64) float64
}

// realModel is a random model of floats that a and b define.
type realModel struct {
	*rand.Rand
	declarations, constraints string
	count                     int
}

// tie is the greatest difference that the reference takes for its own rounding.
const tie = 1e-13

func (m *realModel) define(constraint string, at func(a, b float64) float64) realTerm {
	m.count++
	name := fmt.Sprint("f", m.count)
	m.declarations += "var float: " + name + ";\n"
	m.constraints += "constraint " + strings.ReplaceAll(constraint, "#", name) + ";\n"
	return realTerm{name, at}
}

func (m *realModel) literal() realTerm {
	values := []float64{math.Sqrt2, math.Sqrt(8), math.Log(0.3), 0.35, 1.0 / 3, -1.5, 0, 1, 2}
	value := values[m.IntN(len(values))]
	return realTerm{strconv.FormatFloat(value, 'e', 15, 64), func(float64, float64) float64 { return value }}
}

func (m *realModel) term(depth int) realTerm {
	if depth == 0 {
		weights := []float64{0, 1, 1, 2, -1, 37, 150}
		p, q, k := weights[m.IntN(len(weights))], weights[m.IntN(len(weights))], float64(m.IntN(5)-1)
		return m.define(fmt.Sprintf("float_lin_eq([%.1f, %.1f, -1.0], [fa, fb, #], %.1f)", p, q, -k), func(a, b float64) float64 { return p*a + q*b + k })
	}
	x, y, k := m.term(depth-1), m.term(m.IntN(depth)), m.literal()
	quotient := func(x, y float64) float64 { return x / y * (y / y) }
	forms := []struct {
		text string
		at   func(x, y, k, b float64) float64
	}{
		{"float_lin_eq([K, 1.0, -1.0], [X, Y, #], 0.0)", func(x, y, k, _ float64) float64 { return k*x + y }},
		{"float_times(X, Y, #)", func(x, y, _, _ float64) float64 { return x * y }},
		{"float_div(X, Y, #)", func(x, y, _, _ float64) float64 { return quotient(x, y) }},
		{"float_div(Y, X, #)", func(x, y, _, _ float64) float64 { return quotient(y, x) }},
		{"float_sqrt(X, #)", func(x, _, _, _ float64) float64 { return math.Sqrt(x) }},
		{"float_ln(X, #)", func(x, _, _, _ float64) float64 { return math.Log(x) * (x / x) }},
		{"float_pow(X, -2.0, #)", func(x, _, _, _ float64) float64 { return quotient(1, x*x) }},
		{"float_pow(0.99, X, #)", func(x, _, _, _ float64) float64 { return math.Pow(0.99, x) }},
		{"float_abs(X, #)", func(x, _, _, _ float64) float64 { return math.Abs(x) }},
		{"float_max(X, K, #)", func(x, _, k, _ float64) float64 { return max(x, k) }},
		{"float_eq_imp(#, X, low); constraint float_eq_reif(#, K, same); constraint bool_clause([low, same], [])", func(x, _, k, b float64) float64 {
			return map[bool]float64{true: x, false: k}[b <= 1]
		}},
	}
	form := forms[m.IntN(len(forms))]
	same := fmt.Sprint("same", m.count)
	m.declarations += "var bool: " + same + ";\n"
	text := strings.NewReplacer("X", x.text, "Y", y.text, "K", k.text, "same", same).Replace(form.text)
	return m.define(text, func(a, b float64) float64 {
		x, y := x.at(a, b), y.at(a, b)
		if math.IsNaN(x + y) { // FlatZinc requires every float to be defined, used or not
			return math.NaN()
		}
		if value := form.at(x, y, k.at(a, b), b); !(math.Abs(value) < tie) {
			return value
		}
		return 0
	})
}

func TestRoundedFloatsKeepTheSolutions(t *testing.T) {
	const models, margin = 120, 1e-7
	const integers = `var -2..5: a :: output_var; var -2..3: b :: output_var; var float: fa; var float: fb; var bool: low;`
	const links = `constraint int2float(a, fa); constraint int2float(b, fb); constraint int_le_reif(b, 1, low);`
	refused := 0
	for seed := range uint64(models) {
		m := &realModel{Rand: rand.New(rand.NewPCG(seed, 7))}
		left, right := m.term(1+m.IntN(2)), m.literal()
		if m.IntN(3) == 0 {
			right = m.term(1)
		}
		op := []string{"le", "lt", "eq", "ne"}[m.IntN(4)]
		if m.IntN(2) == 0 {
			left, right = right, left
		}
		text := fmt.Sprintf("%s\n%s%s\n%sconstraint float_%s(%s, %s); solve satisfy;", integers, m.declarations, links, m.constraints, op, left.text, right.text)
		var stdout, stderr strings.Builder
		status := run(t.Context(), []string{"-a", "-p", "1", "-f", writeFile(t, "m.fzn", text)}, &stdout, &stderr)
		if status != answered && strings.Contains(stderr.String(), "tighter bounds") {
			refused++
			continue
		}
		if !regexp.MustCompile(`==========|UNSATISFIABLE`).MatchString(stdout.String()) {
			t.Fatalf("%s%s for\n%s", &stdout, &stderr, text)
		}
		found := strings.Split(stdout.String(), "----------\n")
		for i := range 8 * 6 {
			a, b := float64(i/6-2), float64(i%6-2)
			gap := left.at(a, b) - right.at(a, b)
			if math.Abs(gap) < tie {
				gap = 0
			}
			want := !math.IsNaN(gap) && map[string]bool{"le": gap <= 0, "lt": gap < 0, "eq": gap == 0, "ne": gap != 0}[op]
			got := slices.Contains(found, fmt.Sprintf("a = %v;\nb = %v;\n", a, b))
			if near := gap != 0 && math.Abs(gap) < margin; got != want && !near {
				t.Fatalf("a=%v, b=%v, with sides %v apart, is a solution: %v, in\n%s", a, b, gap, got, text)
			}
		}
	}
	if refused > models/8 {
		t.Errorf("%d of %d models are refused", refused, models)
	}
}
