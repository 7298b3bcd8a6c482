package fzn

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/regatta-solver/regatta/internal/ir"
)

const jsonSample = `{
  "variables": {
    "alias": {"type": "int", "domain": [[2, 9]], "rhs": "y"},
    "x": {"type": "int", "domain": [[1, 1], [3, 4]], "ann": [{"id": "mzn_path", "args": [{"string": "a \"(\" \\ %"}]}]},
    "y": {"type": "int", "domain": [[0, 3]], "introduced": true, "defined": true},
    "b": {"type": "bool"},
    "sure": {"type": "bool", "domain": [[true, true]]},
    "half": {"type": "float", "domain": [[0.0, 2.0]]},
    "whole": {"type": "float"}
  },
  "arrays": {
    "weights": {"a": [1, -1]},
    "factors": {"a": [0.5, -1.0]},
    "row": {"a": ["x", -7, "y"], "ann": ["some_note"]},
    "flags": {"a": ["b", false]},
    "none": {"a": []}
  },
  "constraints": [
    {"id": "int_lin_le", "args": ["weights", ["y", "x"], 0], "ann": ["domain", {"id": "mzn_constraint_name", "args": [{"string": "caf\u00e9"}]}]},
    {"id": "set_in_reif", "args": ["x", {"set": [[0, 1], [4, 6]]}, "b"], "defines": "b"},
    {"id": "int2float", "args": ["y", "whole"]},
    {"id": "float_lin_eq", "args": ["factors", ["whole", "half"], 0.0]}
  ],
  "output": ["alias", "sure", "half", "row", "flags", "none"],
  "solve": {"method": "maximize", "objective": "y", "ann": [
    {"id": "seq_search", "args": [[{"id": "int_search", "args": ["row", "first_fail", "indomain_max", "complete"]}]]},
    {"id": "restart_geometric", "args": [1.5, 100]},
    {"id": "warm_start", "args": [["x"], [3]]}]},
  "version": "1.0"
}`

const jsonSampleAsText = `var 2..9: alias :: output_var; var {1, 3, 4}: x; var 0..3: y; var bool: b;
var bool: sure :: output_var; var 0.0..2.0: half :: output_var; var float: whole;
array [1..3] of var int: row :: output_array([1..3]) = [x, -7, y];
array [1..2] of var bool: flags :: output_array([1..2]) = [b, false];
array [1..0] of var int: none :: output_array([1..0]) = [];
constraint int_eq(alias, y); constraint bool_eq(sure, true);
constraint int_lin_le([1, -1], [y, x], 0); constraint set_in_reif(x, {0, 1, 4, 5, 6}, b);
constraint int2float(y, whole); constraint float_lin_eq([0.5, -1.0], [whole, half], 0.0);
solve :: seq_search([int_search(row, first_fail, indomain_max, complete)])
  :: restart_geometric(1.5, 100) :: warm_start([x], [3]) maximize y;`

// resaved is the sample as a JSON library writes it: on one line, with its keys
// sorted, and with 2.0 as 2.
func resaved(t *testing.T) string {
	var tree map[string]any
	if err := json.Unmarshal([]byte(jsonSample), &tree); err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(tree)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// meaning describes a model without the numbers of its variables.
func meaning(m *Model) map[string]any {
	p, solutions := m.Problem, map[string]bool{}
	for text := range strings.SplitSeq(printedSolutions(m), SolutionEnd) {
		solutions[text] = true
	}
	var searched []string
	for _, x := range p.Search[0].Vars {
		searched = append(searched, p.Vars[x].Name)
	}
	return map[string]any{
		"solutions": solutions, "restart": p.Restart, "searched": searched, "choices": p.Search[0].VarChoice + p.Search[0].ValueChoice,
		"hint": []any{p.Vars[p.Hint[0].Var].Name, p.Hint[0].Value}, "goal": []any{p.Vars[p.Objectives[0].Expr.Value].Name, p.Objectives[0].Maximize},
	}
}

func TestJSONMeansWhatTextDoes(t *testing.T) {
	want := meaning(mustRead(t, jsonSampleAsText))
	padding := strings.Repeat(" ", 1<<17) // more than the lexer's buffer
	for name, text := range map[string]string{
		"as written":  jsonSample,
		"resaved":     resaved(t),
		"long":        strings.Replace(resaved(t), `"solve"`, padding+`"solve"`, 1),
		"long string": strings.Replace(jsonSample, `\\ %`, strings.Repeat(`\u00e9`, 1<<15), 1),
		"Windows":     "\ufeff" + strings.ReplaceAll(jsonSample, "\n", "\r\n"),
		"escaped":     strings.Replace(jsonSample, `"x"`, `"\u0078"`, 1),
	} {
		m, err := Read(t.Context(), iotest.HalfReader(strings.NewReader(text)), "m.json")
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if diff := cmp.Diff(want, meaning(m)); diff != "" {
			t.Errorf("%s: -text +JSON:\n%s", name, diff)
		}
		if got := m.Problem.Constraints[1].Name; got != "café" {
			t.Errorf("%s: the constraint is named %q", name, got)
		}
	}
}

func TestBadJSON(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"constraints"`, `"constraint"`, `:18: FlatZinc in JSON has no key "constraint"; its keys are variables, arrays`},
		{`"version": "1.0"`, `"output": []`, `:29: FlatZinc in JSON has the key "output" twice`},
		{`"1.0"`, `"2.0"`, `:29: this is version "2.0"`},
		{`"b": {"type": "bool"}`, `"b": {}`, `:6: a variable lacks the key "type"`},
		{`"b": {"type": "bool"}`, `"x": {"type": "bool"}`, `:6: x is declared twice`},
		{`"bool"`, `"boolean"`, `:6: the type of b is "boolean"`},
		{`"bool"`, `"set of int"`, `:6: b is a set variable`},
		{`[[0, 3]]`, `[0, 3]`, `:5: expected "[", found "0"`},
		{`[[0, 3]]`, `[[0, 2, 3]]`, `:5: a range must be a pair`},
		{`[[0, 3]]`, `[[0, 3.5]]`, `:5: y is declared as int but its domain holds floats`},
		{`[[0, 3]]`, `[["0", 3]]`, `:5: expected a number without quotes, found a string`},
		{`[[0, 3]]`, `null`, `:5: expected "[", found "null"`},
		{`"rhs": "y"`, `"rhs": "z"`, `:3: z is not declared`},
		{`"rhs": "y"`, `"rhs": [1]`, `:3: the rhs of a variable must be`},
		{`[1, -1]`, `[1, "-1"]`, `:12: -1 is not declared`},
		{`[1, -1]`, `[1, [-1]]`, `:12: expected a value, found "["`},
		{`[1, -1]`, `[1, 2.5]`, `:19: argument 1 of int_lin_le must be array of int, not array of float`},
		{`"int2float"`, `"nonesuch"`, `:21: the predicate nonesuch is not supported`},
		{`"id": "int2float", `, ``, `:21: a constraint lacks the key "id"`},
		{`caf\u00e9`, `caf\q`, `:19: this is not valid JSON: invalid escape`},
		{`[1, -1]`, `[1, -1,]`, `:12: this is not valid JSON: invalid character ','`},
		{`[1, -1]`, `[1 -1]`, `:12: this is not valid JSON`},
		{`"output": ["alias"`, `"output": ["nonesuch"`, `:24: nonesuch is not declared`},
		{`"maximize"`, `"maximise"`, `:25: the method is "maximise"`},
		{`"maximize"`, `"satisfy"`, `:25: the method satisfy takes no objective`},
		{`"objective": "y", `, ``, `:25: the method maximize needs an objective`},
		{`"objective": "y"`, `"objective": "row"`, `:25: the objective must be a number`},
		{`[1.5, 100]`, strings.Repeat(`[{"args": `, 300), `:27: brackets nest deeper`},
		{"\n}", "\n}{}", `:30: expected the end of the file`},
	} {
		_, err := Read(t.Context(), strings.NewReader(strings.Replace(jsonSample, c.old, c.replacement, 1)), "m.json")
		if _, placed := errors.AsType[*ir.Error](err); !placed || !strings.Contains(err.Error(), "m.json"+c.want) {
			t.Errorf("%.40s: got %v, want %s", c.replacement, err, c.want)
		}
	}
}

func TestFaultInAnEarlySectionKeepsItsLine(t *testing.T) {
	const text = `{"solve": {"method": "satisfy"}, "output": [],
		"constraints": [
		{"id": "int_le", "args": [1, "z"]}],
		"arrays": {}, "variables": {}}`
	if _, err := Read(t.Context(), strings.NewReader(text), "m.json"); err == nil || err.Error() != "m.json:3: z is not declared" {
		t.Errorf("got %v", err)
	}
	broken := strings.Replace(text, `"z"`, `z`, 1)
	if _, err := Read(t.Context(), strings.NewReader(broken), "m.json"); err == nil || !strings.HasPrefix(err.Error(), "m.json:3: this is not valid JSON") {
		t.Errorf("got %v", err)
	}
}

func TestEveryCutOfJSONIsAnError(t *testing.T) {
	for _, text := range []string{jsonSample, resaved(t)} {
		for end := 0; end < len(text); end += 3 {
			if _, err := Read(t.Context(), strings.NewReader(text[:end]), "m.fzn.json"); err == nil {
				t.Fatalf("no error in %q", text[:end])
			}
		}
	}
}

func FuzzReadJSON(f *testing.F) {
	f.Add(jsonSample)
	f.Fuzz(func(t *testing.T, text string) {
		_, err := Read(context.Background(), strings.NewReader(text), "m.fzn.json")
		if _, placed := errors.AsType[*ir.Error](err); err != nil && !placed {
			t.Errorf("%v has no place", err)
		}
	})
}
