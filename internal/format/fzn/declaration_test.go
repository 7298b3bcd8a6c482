package fzn

import (
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

func TestADomainMayEndPastTheLimit(t *testing.T) {
	for text, want := range map[string]string{
		`var 3..3000000000: x :: output_var; var 4..3000000000: y; var 9..9000000000000000000: p;
constraint int_times(x, y, p); constraint int_eq(p, 12); solve satisfy;`: "x = 3;\n----------\n",
		`var -2000000..2000000: x :: output_var; var -8000000000000000000..8000000000000000000: p;
constraint int_pow(x, 3, p); constraint int_eq(p, -27); solve satisfy;`: "x = -3;\n----------\n",
		`{"variables": {"x": {"type": "int", "domain": [[2, 99999999999999999999]]}}, "arrays": {},
"constraints": [{"id": "int_times", "args": ["x", "x", 49]}], "output": ["x"], "solve": {"method": "satisfy"}, "version": "1.0"}`: "x = 7;\n----------\n",
	} {
		m := mustRead(t, text)
		if len(m.Assumed) > 0 {
			t.Errorf("%v are assumed in\n%s", m.Assumed, text)
		}
		for x := range m.Problem.Vars { // so that there are few to try
			v := &m.Problem.Vars[x]
			v.Domain = v.Domain.Intersect(ir.Range(-30, 30))
		}
		if got := printedSolutions(m); got != want {
			t.Errorf("got %q for\n%s", got, text)
		}
	}
}

func TestValuesPastTheLimitAreRefused(t *testing.T) {
	for _, text := range []string{
		"var 2000000000000000000..9000000000000000000: x;",
		"var {1, 9000000000000000000}: x;",
		"var -9000000000000000000..-2000000000000000000: x = 1;",
		"var int: x = 9000000000000000000;",
		"set of int: s = 1..9000000000000000000;",
	} {
		_, err := Read(t.Context(), strings.NewReader(text+" solve satisfy;"), "m.fzn")
		if err == nil || !strings.Contains(err.Error(), "too large") {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
