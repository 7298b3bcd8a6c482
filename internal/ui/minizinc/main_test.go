package minizinc

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/fzn"
)

const (
	threeValues = "var 1..3: x :: output_var; var 1..9: hidden; constraint int_le(x, hidden);"
	upwards     = "solve :: int_search([x], input_order, indomain_min, complete) "
)

// outline writes a solution as its value of x, and each status line as a word.
func outline(output string) string {
	return strings.TrimSpace(strings.NewReplacer("x = ", "", ";\n"+fzn.SolutionEnd, " ",
		fzn.Complete, "complete", fzn.Unsatisfiable, "unsatisfiable", fzn.Unknown, "unknown").Replace(output))
}

// pigeons has no solution, and no quick proof of that by search or learning.
func pigeons() string {
	const n = 30
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "var 2..%d: p%d;\n", n, i)
	}
	for i := range n {
		for j := range i {
			fmt.Fprintf(&text, "var bool: b%[1]d_%[2]d; constraint int_eq_reif(p%[1]d, p%[2]d, b%[1]d_%[2]d); constraint bool_clause([], [b%[1]d_%[2]d, c]); constraint bool_clause([c], [b%[1]d_%[2]d]);\n", i, j)
		}
	}
	return "var bool: c;" + text.String()
}

func TestDriver(t *testing.T) {
	for _, c := range []struct {
		flags, model   string
		stdout, stderr string // patterns
		status         int
	}{
		{flags: "", model: threeValues + "solve satisfy;", stdout: `[123]`},
		{flags: "-a -p 3", model: threeValues + "solve satisfy;", stdout: `([123] ){3}complete`},
		{flags: "-a -p 1", model: threeValues + upwards + "satisfy;", stdout: `1 2 3 complete`},
		{flags: "-n 2 -p 1", model: threeValues + upwards + "satisfy;", stdout: `1 2`},
		{flags: "-n 1", model: threeValues + "solve satisfy;", stdout: `[123]`},
		{flags: "-n 7 -f -r -1", model: threeValues + upwards + "satisfy;", stdout: `([123] ){3}complete`},
		{flags: "-r 18446744073709551615", model: threeValues + "solve satisfy;", stdout: `[123]`},
		{flags: "-r 1.5", stderr: `whole number`, status: wrongCall},
		{
			flags: "-a -p 1", model: threeValues + "solve :: int_search([x], frist_fail, indomain_mx, complete) satisfy;",
			stdout: `1 2 3 complete`, stderr: `variable choice "frist_fail" is unknown.*\n.*value choice "indomain_mx" is unknown`,
		},
		{flags: "-a", model: "var 1..3: y; solve satisfy;", stdout: `-{10}\ncomplete`},
		{flags: "-a", model: "solve satisfy;", stdout: `-{10}\ncomplete`},
		{flags: "-p 1", model: threeValues + upwards + "maximize x;", stdout: `3 complete`},
		{flags: "-p 1 -i", model: threeValues + upwards + "maximize x;", stdout: `1 2 3 complete`},
		{flags: "-p 1 -a", model: threeValues + upwards + "maximize x;", stdout: `1 2 3 complete`},
		{flags: "-v --mix chs", model: threeValues + "solve minimize 4;", stdout: `[123] complete`, stderr: `chs.* objective 4`},
		{flags: "-v -p 1 --mix chs", model: threeValues + "solve satisfy;", stdout: `[123]`, stderr: `chs had [\d.]+ s: 0 conflicts, 1 solutions`},
		{flags: "", model: threeValues + "constraint int_lt(hidden, x); solve satisfy;", stdout: `unsatisfiable`},
		{flags: "-t 50", model: pigeons() + "solve satisfy;", stdout: `unknown|unsatisfiable`},
		{flags: "-s", model: threeValues + "solve maximize x;", stdout: `(%%%.*\n)*3 complete%%%mzn-stat: objective=3\n(%%%mzn-stat: \w+=\S+\n)+%%%mzn-stat-end`},
		{flags: "", model: "var int: x :: output_var; constraint int_le(5, x); solve minimize x;", stdout: `5 complete`, stderr: `x is unbounded`},
		{
			flags: "-p 1", model: "var int: x :: output_var; solve :: int_search([x], input_order, indomain_max, complete) maximize x;",
			stdout: `1\d{17}`, stderr: `may be unbounded`,
		},
		{flags: "", model: "\nvar float: x; solve satisfy;", stderr: `m.fzn:2: x is a float`, status: badInput},
		{flags: "--mix nonesuch", model: "solve satisfy;", stderr: `nonesuch`, status: wrongCall},
		{flags: "-t -1", stderr: `cannot be negative`, status: wrongCall},
		{flags: "--nonesuch", stderr: `unknown flag`, status: wrongCall},
		{flags: "second.fzn", stderr: `one FlatZinc file`, status: wrongCall},
		{flags: "--help", stdout: `(?s)Usage.*--mix.*`},
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), append(strings.Fields(c.flags), writeFile(t, "m.fzn", c.model)), &stdout, &stderr)
		if status != c.status || !regexp.MustCompile(`^(`+c.stdout+`)$`).MatchString(outline(stdout.String())) ||
			!regexp.MustCompile(c.stderr).MatchString(stderr.String()) || c.stderr == "" && stderr.Len() > 0 {
			t.Errorf("%s on %.150q: status %d, output %q, messages %q", c.flags, c.model, status, stdout.String(), stderr.String())
		}
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(text []byte) (int, error) { return f(text) }

const manyValues = "var 1..1000000000: x :: output_var; solve satisfy;"

func TestStoppedRunClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var stdout, stderr strings.Builder
	stopping := writerFunc(func(text []byte) (int, error) {
		cancel()
		return stdout.Write(text)
	})
	args := []string{"-a", writeFile(t, "m.fzn", manyValues)}
	if status := run(ctx, args, stopping, &stderr); status != answered || !strings.HasSuffix(stdout.String(), fzn.SolutionEnd) {
		t.Errorf("stopped while searching: status %d, output %.100q", status, stdout.String())
	}
	stdout.Reset()
	if status := run(ctx, args, &stdout, &stderr); status != answered || stdout.String() != fzn.Unknown {
		t.Errorf("stopped while reading: status %d, output %.100q", status, stdout.String())
	}
}

func TestFailedOutputEndsTheRun(t *testing.T) {
	for fault, want := range map[error]int{syscall.EPIPE: answered, syscall.ENOSPC: badInput} {
		var stderr strings.Builder
		failing := writerFunc(func([]byte) (int, error) { return 0, fault })
		status := run(t.Context(), []string{"-a", writeFile(t, "m.fzn", manyValues)}, failing, &stderr)
		if status != want || (stderr.Len() == 0) != (want == answered) {
			t.Errorf("%v: status %d, messages %q", fault, status, stderr.String())
		}
	}
}

func TestFlagsAndAnnotationsThroughMiniZinc(t *testing.T) {
	c := newClient(t)
	const model = `var 1..3: x; var 1..2: y; output ["\(x)\(y) "];
		solve :: seq_search([int_search([y], input_order, indomain_max), int_search([x], first_fail, indomain_split)]) satisfy;`
	if got := c.run(t, model, "--solver", "regatta", "-a", "-p", "1", "--soln-sep", ""); strings.Join(strings.Fields(got), " ") != "12 22 32 11 21 31 ==========" {
		t.Errorf("the annotated search gives %q", got)
	}
	got := c.run(t, "var 1..9: x; solve maximize x;", "--solver", "regatta", "-f", "-s", "-r", "7", "-t", "60000", "--mix", "chs")
	if !strings.Contains(got, "x = 9;\n"+fzn.SolutionEnd+fzn.Complete) || !strings.Contains(got, `winner="chs`) {
		t.Errorf("got %q", got)
	}
	if _, stderr, err := c.try(t, "var 0.0..1.0: share;", "--solver", "regatta"); err == nil || !strings.Contains(stderr, "share is a float") {
		t.Errorf("a float gives %v and %q", err, stderr)
	}
}
