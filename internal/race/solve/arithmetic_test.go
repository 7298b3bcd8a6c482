package solve

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/race"
)

// signals has the ticks up to last at which five repeating signals fall together.
func signals(last int64, congruence string) string {
	text := fmt.Sprintf("var 0..%d: cost :: output_var;\n", last)
	for i, signal := range [][2]int64{{101, 7}, {223, 5}, {307, 110}, {419, 18}, {97, 30}} {
		text += fmt.Sprintf("var 0..%d: laps%d;\n", last/signal[0], i) + fmt.Sprintf(congruence, i, signal[0], signal[1])
	}
	return text
}

// shift has six jobs on one machine, at any times. The cost runs from the first start to the last end.
func shift(machine string) string {
	text := "var int: first; var int: last; var int: cost :: output_var;\n"
	lengths := []int{4, 7, 3, 9, 5, 6}
	for i, length := range lengths {
		text += fmt.Sprintf("var int: s%[1]d; var int: e%[1]d; constraint int_le(0, s%[1]d); constraint int_plus(s%[1]d, %d, e%[1]d);\n", i, length)
		for j := 0; j < i && machine == ""; j++ {
			text += fmt.Sprintf(`var bool: a%[1]d%[2]d; var bool: b%[1]d%[2]d; constraint bool_clause([a%[1]d%[2]d, b%[1]d%[2]d], []);
constraint int_le_reif(e%[1]d, s%[2]d, a%[1]d%[2]d); constraint int_le_reif(e%[2]d, s%[1]d, b%[1]d%[2]d);`, i, j)
		}
	}
	const starts = "[s0, s1, s2, s3, s4, s5]"
	return text + strings.ReplaceAll(machine, "#", starts) + "constraint array_int_minimum(first, " + starts + `);
constraint array_int_maximum(last, [e0, e1, e2, e3, e4, e5]); constraint int_plus(first, cost, last);`
}

func TestArithmeticIsSettledWithoutCreep(t *testing.T) {
	const (
		byEquation  = "constraint int_lin_eq([1, -%[2]d], [cost, laps%[1]d], %[3]d);\n"
		byRemainder = "constraint int_mod(cost, %[2]d, %[3]d);\n"
		alone       = "solve minimize cost;"
		// An unrelated rule, whose least price is 5.
		amongOthers = `var 0..9: u; var 0..9: v; var int: total; constraint int_times(u, v, 6);
constraint int_lin_eq([1, 1, 1, -1], [cost, u, v, total], 0); solve minimize total;`
	)
	for name, c := range map[string]struct {
		text string
		want int64
	}{
		"congruences":         {signals(1e12, byEquation), 135494776144},
		"near the limit":      {signals(5e17, byEquation), 135494776144},
		"remainders":          {signals(1e12, byRemainder), 135494776144},
		"a span":              {shift(""), 34},
		"a span on a machine": {shift("constraint regatta_cumulative(#, [4, 7, 3, 9, 5, 6], [1, 1, 1, 1, 1, 1], 1);"), 34},
	} {
		for goal, extra := range map[string]int64{alone: 0, amongOthers: 5} {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			got := outline(run(ctx, t, read(t, c.text+goal), race.Config{ConflictLimit: 20_000}))
			cancel()
			if want := fmt.Sprint("optimum ", c.want+extra); got != want {
				t.Errorf("%s: %s, want %s", name, got, want)
			}
		}
	}
}
