package fzn

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

func mustRead(t testing.TB, text string) *Model {
	t.Helper()
	m, err := Read(t.Context(), strings.NewReader(text), "m.fzn")
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return m
}

// eachAssignment visits every assignment within the domains.
func eachAssignment(p *ir.Problem, visit func(values []int64)) {
	values := make([]int64, len(p.Vars))
	var extend func(x int)
	extend = func(x int) {
		if x == len(values) {
			visit(values)
			return
		}
		for values[x] = range p.Vars[x].Domain.Values() {
			extend(x + 1)
		}
	}
	extend(0)
}

func printedSolutions(m *Model) string {
	var text []byte
	eachAssignment(m.Problem, func(values []int64) {
		if m.Problem.Check(values) == nil {
			text = m.Output.AppendSolution(text, values)
		}
	})
	return string(text)
}

const sample = `% café
predicate regatta_all_different(array [int] of var int: x, set of int: except);
int: two = 0x2;
float: unused = -1.5e-3;
set of int: odd = {1, 3};
array [1..2] of set of int: sets = [1..0, odd];
array [1..2] of int: weights = [+1, -0o1];
var 1..3: X_INTRODUCED_0_ :: var_is_introduced :: mzn_path("a \"(\" %");
var {1, 2, 3}: X_INTRODUCED_00_;
var bool: b :: output_var;
var 0..1: spare;
var 2..9: alias :: output_var = X_INTRODUCED_00_;
array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [X_INTRODUCED_0_, alias, -7, X_INTRODUCED_0_];
array [1..0] of var int: none :: output_array([1..0]) = [];
array [1..2] of var bool: flags :: output_array([1..2]) = [b, false];
constraint set_in(grid[1], sets[2]);
constraint int_lin_eq(weights, [alias, X_INTRODUCED_0_], two) :: domain :: mzn_constraint_name("gap");
constraint int_eq_reif(spare, 1, true);
constraint bool_clause([b], []) :: defines_var(b);
solve satisfy;
`

const sampleSolution = `b = true;
alias = 3;
grid = array2d(0..1, -1..0, [1, 3, -7, 1]);
none = array1d(1..0, []);
flags = array1d(1..2, [true, false]);
----------
`

func TestSavedFormsReadAlike(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(zipper, sample); err != nil {
		t.Fatal(err)
	}
	zipper.Close()
	for name, text := range map[string]string{
		"plain":       sample,
		"BOM":         "\ufeff" + sample,
		"UTF-16":      utf16,
		"gzip":        zipped.String(),
		"CRLF":        strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":          strings.ReplaceAll(sample, "\n", "\r"),
		"comments":    strings.NewReplacer(",", " % ; \"\n\t,", "..", " .. ").Replace(sample) + "% no newline",
		"long gaps":   strings.ReplaceAll(sample, ";", strings.Repeat(" ", 65521)+";"),
		"long string": strings.Replace(sample, `"gap"`, `"`+strings.Repeat(`\\`, 1<<16)+`"`, 1),
	} {
		m, err := Read(t.Context(), iotest.HalfReader(strings.NewReader(text)), "m.fzn")
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := printedSolutions(m); got != sampleSolution {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestOnlyOutputIsVisible(t *testing.T) {
	p := mustRead(t, sample).Problem
	var visible []string
	for _, x := range p.Vars {
		if !x.Hidden {
			visible = append(visible, x.Name)
		}
	}
	slices.Sort(visible)
	if got, want := strings.Join(visible, " "), "alias b flags[1] flags[2] grid[0,-1] grid[0,0] grid[1,-1] grid[1,0]"; got != want {
		t.Errorf("visible: %s", got)
	}
	if !slices.ContainsFunc(p.Constraints, func(c ir.Constraint) bool { return c.Label() == `int_lin_eq "gap"` && c.Line == 17 }) {
		t.Error("the named constraint lost its name or its line")
	}
}

func TestDeclaredDomainsBindAssignedValues(t *testing.T) {
	for text, want := range map[string]int{
		"var 1..3: x = 4;": 0,
		"var 1..3: x = 3;": 1,
		"var 3..1: x;":     0,
		"var 1..5: x; array [1..1] of var {2, 4, 6}: a = [x];": 2,
		"array [1..2] of var 1..3: a;":                         9,
	} {
		if got := strings.Count(printedSolutions(mustRead(t, text+"solve satisfy;")), SolutionEnd); got != want {
			t.Errorf("%s has %d solutions, want %d", text, got, want)
		}
	}
}

func TestSearchAnnotations(t *testing.T) {
	m := mustRead(t, `var 1..3: x; var 1..3: y; var bool: b; array [1..3] of var int: a = [y, 2, x];
		solve :: seq_search([int_search(a, first_fail, indomain_split, complete),
		    seq_search([bool_search([b, true], input_order, indomain_max)]), warm_start([b, b], [true])])
		  :: restart_geometric(1.5, 100) :: warm_start_array([warm_start(a, [3, 2, 1])])
		  :: novel(a, "text") maximize y;`)
	p := m.Problem
	got := ir.Problem{Search: p.Search, Restart: p.Restart, Hint: p.Hint, Objectives: p.Objectives}
	want := ir.Problem{
		Search: []ir.Phase{
			{Vars: []int{1, 0}, VarChoice: "first_fail", ValueChoice: "indomain_split"},
			{Vars: []int{2}, VarChoice: "input_order", ValueChoice: "indomain_max"},
		},
		Restart:    ir.Restart{Kind: "geometric", Scale: 100, Base: 1.5},
		Hint:       []ir.Assignment{{Var: 2, Value: 1}, {Var: 1, Value: 3}, {Var: 0, Value: 1}},
		Objectives: []ir.Objective{{Expr: ir.Var(1), Maximize: true, Line: 2}},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if !slices.Equal(m.Warnings, []string{"m.fzn: the search annotation novel is ignored"}) {
		t.Errorf("warnings: %q", m.Warnings)
	}
}

func TestEqualRelationsAreShared(t *testing.T) {
	c := mustRead(t, `array [1..4] of int: t = [1, 2, 2, 1]; var 1..2: x; var 1..2: y;
		constraint regatta_table([x, y], t);
		constraint regatta_table([y, x], [1, 2, 2, 1]);
		constraint regatta_table([x], t);
		constraint regatta_regular([x, y], 2, 1..2, t, 1, {2});
		constraint regatta_regular([y, x], 2, 1..2, t, 1, 2..2);
		constraint regatta_regular([y, x], 2, 1..2, t, 1, {1});
		solve satisfy;`).Problem.Constraints
	tuples := func(i int) *ir.Tuples { return c[i].Body.(*constraint.Table[*ir.Expr]).Tuples }
	automaton := func(i int) *ir.Automaton { return c[i].Body.(*constraint.Regular[*ir.Expr]).Automaton }
	if tuples(0) != tuples(1) || tuples(0) == tuples(2) || automaton(3) != automaton(4) || automaton(3) == automaton(5) {
		t.Error("relations must be shared just when they are equal")
	}
}

func TestBadInput(t *testing.T) {
	const start = "var 1..3: x; var bool: b;\n"
	long := "array [1..20000] of int: a = [" + strings.Repeat("1,", 20000) + "];"
	for _, c := range []struct {
		text, cause string
		unsupported bool
	}{
		{text: "var 1..3: x;", cause: "x is declared twice"},
		{text: "constraint int_eq(x, y);", cause: "y is not declared"},
		{text: "constraint int_eq(x);", cause: "int_eq takes 2 arguments, not 1"},
		{text: "constraint int_eq(x, [x]);", cause: "argument 2 of int_eq must be var int, not array of var int"},
		{text: "constraint bool_clause([b, x], []);", cause: "must be array of var bool, not array of var int"},
		{text: "constraint int_lin_le([x], [x], 1);", cause: "must be array of int, not array of var int"},
		{text: "constraint int_lin_le_reif([1, 2], [x], 1, b);", cause: "has 2 members in argument 1 but 1 in argument 2"},
		{text: "constraint int_eq(x, 1.5);", cause: "must be var int, not float"},
		{text: "constraint int_eq(x, 12abc);", cause: `"12abc" is not a number`},
		{text: "constraint int_eq(x, 1e);", cause: `"1e" is not a number`},
		{text: "constraint int_eq(x 1);", cause: `expected "," or ")", found "1"`},
		{text: "constraint int_eq(x, 1) :: a([1);", cause: `expected "]", found ")"`},
		{text: `constraint int_eq(x, 1) :: a("b);`, cause: "no closing quote"},
		{text: "constraint int_eq(x, é);", cause: "unexpected character 'é'"},
		{text: "constraint int_eq(x, 99999999999999999999);", cause: "too large"},
		{text: "constraint int_eq(x, -1152921504606846977);", cause: "too large"},
		{text: "var 1..9: y; constraint int_lin_ne([1152921504606846976, -1152921504606846976], [x, y], 0);", cause: "int_lin_ne may overflow"},
		{text: "constraint regatta_table([x, x], [1]);", cause: "do not divide into tuples"},
		{text: "constraint regatta_regular([x], 1, 1..1, [2], 1, {1});", cause: "a state is out of range"},
		{text: "constraint regatta_no_overlap(0, [x], [x], true);", cause: "do not divide into boxes"},
		{text: "constraint regatta_element_2d(x, 1..2, x, 1..2, [1], x);", cause: "do not match the array"},
		{text: "constraint regatta_precede([1, 1], [x]);", cause: "a value is repeated"},
		{text: "int: n;", cause: "the parameter n has no value"},
		{text: "int: n = x;", cause: "declared as int but given var int"},
		{text: "array [1..2] of int: a = [1];", cause: "declared with 2 members but given 1"},
		{text: "array [0..1] of int: a = [1, 2];", cause: "must be 1..n"},
		{text: "array [1..2] of int: a = [1, {2}];", cause: "mixes int and set of int"},
		{text: "array [1..1] of int: a = [1]; constraint int_eq(x, a[2]);", cause: "index 2 is outside 1..1"},
		{text: "array [1..1] of var int: a :: output_array([1..2]) = [x];", cause: "do not cover its 1 members"},
		{text: "solve :: int_search(y, input_order, indomain_min, complete) satisfy;", cause: "int_search needs an array"},
		{text: "solve :: warm_start([x]) satisfy;", cause: "takes 2 arguments, not 1"},
		{text: "solve minimize {1};", cause: "must be a number"},
		{text: "solve satisfy;", cause: "expected the end of the file"},
		{text: `include "globals.mzn";`, cause: "MiniZinc model"},
		{text: "var 0.0..1.0: f;", cause: "f is a float", unsupported: true},
		{text: "var set of 1..3: s;", cause: "s is a set variable", unsupported: true},
		{text: "constraint gecode_circuit(1, [x]);", cause: "gecode_circuit is not supported", unsupported: true},

		{text: "var bool: " + strings.Repeat("n", 100000) + ";", cause: "limit of 4096 bytes"},
		{text: "var bool: c :: " + strings.Repeat("a(", 100000), cause: "limit of 200"},
		{text: "solve :: a(" + strings.Repeat("[", 100000), cause: "limit of 200"},
		{text: "array [1..1000000000000] of var bool: a;", cause: "limit of 1048576"},
		{text: long + strings.Repeat("constraint int_lin_le(a, a, 0);", 10000), cause: "expand past the limit"},
		{text: "constraint regatta_automaton([x], 1000000000000, [], [], [], 1, {1});", cause: "expand past the limit"},
	} {
		_, err := Read(t.Context(), strings.NewReader(start+c.text+" solve satisfy;"), "m.fzn")
		var got *ir.Error
		if !errors.As(err, &got) || got.Source != "m.fzn" || got.Line != 2 || !strings.Contains(got.Cause, c.cause) || got.Unsupported != c.unsupported {
			t.Errorf("%.70s gives %v, want line 2 and %q", c.text, err, c.cause)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for size := range strings.LastIndex(sample, ";") + 1 {
		var placed *ir.Error
		if _, err := Read(t.Context(), strings.NewReader(sample[:size]), "m.fzn"); !errors.As(err, &placed) {
			t.Fatalf("cut after %d bytes: %v", size, err)
		}
	}
}

func TestCancelledRead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, strings.NewReader(sample), "m.fzn"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// FuzzRead requires an error with a place, or a problem that can be evaluated.
func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add("var int: x; solve :: seq_search([int_search([x], smallest, indomain, complete)]) :: restart_luby(5) :: warm_start([x], [1]) minimize x;")
	examples := map[shape]string{
		{kindBool, true, false}: "b", {kindInt, true, false}: "y", {kindInt, false, false}: "1", {kindSet, false, false}: "1..2",
		{kindBool, true, true}: "[b,true]", {kindInt, true, true}: "[x,y]", {kindInt, false, true}: "[1,2]", {kindSet, false, true}: "[{1},1..2]",
	}
	all := predicates{}
	all.addBuiltins()
	all.addGlobals()
	for name, forms := range all {
		var args []string
		for _, param := range forms[0].params {
			args = append(args, examples[param])
		}
		f.Add(fmt.Sprintf("var 0..3: x; var int: y; var bool: b; constraint %s(%s); solve satisfy;", name, strings.Join(args, ",")))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Read(t.Context(), strings.NewReader(text), "m.fzn")
		if err != nil {
			if placed := new(*ir.Error); !errors.As(err, placed) {
				t.Fatalf("%v has no place", err)
			}
			return
		}
		values := make([]int64, len(m.Problem.Vars))
		for x := range values {
			values[x] = m.Problem.Hull(x).Lo
		}
		for _, c := range m.Problem.Constraints {
			c.Body.Holds(values)
		}
		m.Output.AppendSolution(nil, values)
	})
}

func BenchmarkRead(b *testing.B) {
	const n = 100000
	var text bytes.Buffer
	for i := range n {
		fmt.Fprintf(&text, "var 0..500: X_INTRODUCED_%d_;\nvar bool: X_INTRODUCED_%d_ ::var_is_introduced :: is_defined_var;\n", 2*i, 2*i+1)
	}
	for i := range n {
		fmt.Fprintf(&text, "constraint int_lin_le_reif([1,-1],[X_INTRODUCED_%d_,X_INTRODUCED_%d_],-7,X_INTRODUCED_%d_):: defines_var(X_INTRODUCED_%[3]d_);\n", 2*i, 2*(i*31%n), 2*i+1)
	}
	text.WriteString("solve satisfy;")
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(b.Context(), bytes.NewReader(text.Bytes()), "m.fzn"); err != nil {
			b.Fatal(err)
		}
	}
}

// FuzzReadAnswer requires an error with a place, or values for the model's variables.
func FuzzReadAnswer(f *testing.F) {
	m, err := Read(f.Context(), strings.NewReader(sample), "m.fzn")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(m.Output.AppendSolution(nil, make([]int64, len(m.Problem.Vars)))) + Complete)
	f.Fuzz(func(t *testing.T, text string) {
		var assignments []ir.Assignment
		in, err := source.OpenText(t.Context(), strings.NewReader(text), "answer")
		if err == nil {
			assignments, _, err = m.ReadAnswer(in)
		}
		if placed := new(*ir.Error); err != nil && !errors.As(err, placed) {
			t.Fatalf("%v has no place", err)
		}
		for _, a := range assignments {
			if m.Problem.Vars[a.Var].Hidden {
				t.Fatalf("%+v is not shown", a)
			}
		}
	})
}
