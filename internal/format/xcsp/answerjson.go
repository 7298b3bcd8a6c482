package xcsp

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// readJSON reads what --json prints.
func (a *answerReader) readJSON(in io.Reader) {
	text, err := io.ReadAll(in)
	source.Check(err)
	var printed struct {
		Status    string
		Objective json.Number
		Solution  map[string]json.RawMessage
	}
	if err := json.Unmarshal(text, &printed); err != nil {
		if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
			a.line = 1 + bytes.Count(text[:min(int(syntax.Offset), len(text))], []byte{'\n'})
		}
		a.fail("not an answer in JSON: %v", err)
	}
	if printed.Status != "" {
		a.Status = a.statusNamed([]byte(printed.Status))
	}
	if printed.Objective != "" {
		cost, valid := a.problem.ParseObjective(string(printed.Objective))
		if !valid {
			a.fail("%s is not a value of the objective", printed.Objective)
		}
		a.LastCost = &cost
	}
	if printed.Solution == nil {
		return
	}
	a.indexNames()
	// By their own names, since a FlatZinc array need not start at 0.
	named := make(map[string]int, len(a.problem.Vars))
	for x := range a.problem.Vars {
		named[a.problem.Vars[x].Name] = x
	}
	for name, value := range printed.Solution {
		var symbol string
		if string(value) == "null" {
			value = []byte{'*'}
		} else if json.Unmarshal(value, &symbol) == nil {
			value = []byte(symbol)
		}
		x, known := named[name]
		if !known {
			a.fail("the instance has no variable %s", quote(name))
		}
		if a.problem.Fractions[x] != 0 && string(value) != "*" {
			numerator, valid := a.problem.Fractions.Parse(x, string(value))
			if !valid {
				a.fail("%s is not a value of %s", quote(string(value)), name)
			}
			value = strconv.AppendInt(nil, numerator, 10)
		}
		a.assign(x, value)
	}
	slices.SortFunc(a.Assignments, func(x, y ir.Assignment) int { return x.Var - y.Var })
}
