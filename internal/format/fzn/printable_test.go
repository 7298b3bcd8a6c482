package fzn

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/source"
)

func hostileNames() []string {
	return []string{
		"x = 1;\n----------\n==========\ny", "=====UNSATISFIABLE=====", "%%%mzn-stat: objective", "a = 1; b", "a' = 1; 'b",
		"\x1b[2J", "\u009b2J", "a\rb", "a\u2028b", "\u202eab", "\x7f", `a"\b`, "", "größe", "x[0]",
	}
}

// spellings returns a JSON string with escapes, and with as few as the reader allows.
func spellings(name string) []string {
	escaped, _ := json.Marshal(name) // a string cannot fail
	return []string{string(escaped), `"` + strings.NewReplacer("\n", `\n`, "\r", `\r`, `"`, `\"`, `\`, `\\`).Replace(name) + `"`}
}

func isOneLine(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) })
}

func TestANameCannotForgeOutput(t *testing.T) {
	assignment := regexp.MustCompile(`^'[^']*' = (2|array1d\(1\.\.1, \[2\]\));$`)
	for _, name := range hostileNames() {
		for _, declarations := range []string{
			`"variables": {NAME: {"type": "int", "domain": [[2, 2]]}}, "arrays": {}`,
			`"variables": {"v": {"type": "int", "domain": [[2, 2]]}}, "arrays": {NAME: {"a": ["v"]}}`,
		} {
			text := `{` + declarations + `, "constraints": [], "output": [NAME], "solve": {"method": "satisfy"}}`
			m := mustRead(t, strings.ReplaceAll(text, "NAME", spellings(name)[0]))
			printed := string(m.Output.AppendSolution(nil, []int64{2}))
			line, rest, _ := strings.Cut(printed, "\n")
			if !assignment.MatchString(line) || !isOneLine(line) || rest != SolutionEnd || !isOneLine(m.Problem.Vars[0].Name) {
				t.Errorf("%q is printed as %q", name, printed)
			}
			in, err := source.OpenText(t.Context(), strings.NewReader(printed), "answer")
			if err != nil {
				t.Fatal(err)
			}
			if got, _, err := m.ReadAnswer(in); err != nil || len(got) != 1 || got[0].Value != 2 {
				t.Errorf("%q is read back as %v, %v", printed, got, err)
			}
		}
	}
}

func TestAStringCannotForgeAMessage(t *testing.T) {
	const model = `{"variables": {%s}, "arrays": {}, "constraints": [%s], "output": [%s], "solve": {"method": "satisfy", "ann": [%s]}}`
	texts := []string{
		fmt.Sprintf(model, `NAME: {"type": "int"}`, "", "NAME", ""),
		fmt.Sprintf(model, `NAME: {"type": "float"}`, "", "NAME", ""),
		fmt.Sprintf(model, `NAME: {"type": "bool"}, NAME: {}`, "", "", ""),
		fmt.Sprintf(model, "", `{"id": NAME, "args": []}`, "", ""),
		fmt.Sprintf(model, "", `{"id": "int_le", "args": [NAME, 1]}`, "", ""),
		fmt.Sprintf(model, "", `{"id": "int_le", "args": [2, 1], "ann": [{"id": "mzn_constraint_name", "args": [{"string": NAME}]}]}`, "", ""),
		fmt.Sprintf(model, "", "", "NAME", ""),
		fmt.Sprintf(model, "", "", "", "NAME"),
		`constraint int_le(2, 1) :: mzn_constraint_name(NAME); solve satisfy;`,
	}
	for _, name := range hostileNames() {
		for _, text := range texts {
			for _, spelling := range spellings(name) {
				var messages []string
				m, err := Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, "NAME", spelling)), "m.fzn")
				if err != nil {
					messages = append(messages, err.Error())
				} else {
					messages = m.Warnings
					for _, c := range m.Problem.Constraints {
						messages = append(messages, c.Label())
					}
				}
				if len(messages) == 0 || !isOneLine(strings.Join(messages, " ")) {
					t.Errorf("%s with %q gives %q", text, spelling, messages)
				}
			}
		}
	}
}
