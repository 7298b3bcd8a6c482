// Package annotation is the choices of variables and values that FlatZinc's search
// annotations name.
package annotation

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// What an unknown choice counts as.
const defaultVariableChoice, defaultValueChoice = "input_order", "indomain_min"

// Choices returns how each phase chooses a variable, and how it branches on it.
func Choices(search []ir.Phase) (variables []VariableChoice, values []*ValueChoice) {
	byVariable, byValue := variableChoices(), valueChoices()
	for _, p := range search {
		choose, known := byVariable[p.VarChoice]
		if !known {
			choose = byVariable[defaultVariableChoice]
		}
		variables = append(variables, choose)
		values = append(values, cmp.Or(byValue[p.ValueChoice], byValue[defaultValueChoice]))
	}
	return variables, values
}

// UnknownChoices returns a warning for each choice of the search that is not known.
func UnknownChoices(search []ir.Phase) []string {
	const enough = 20
	var warnings []string
	warn := func(kind, name, substitute string) {
		warning := fmt.Sprintf("the %s choice %q is unknown; %s takes its place", kind, name, substitute)
		if len(warnings) < enough && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	byVariable, byValue := variableChoices(), valueChoices()
	for _, p := range search {
		if byVariable[p.VarChoice] == nil {
			warn("variable", p.VarChoice, defaultVariableChoice)
		}
		if byValue[p.ValueChoice] == nil {
			warn("value", p.ValueChoice, defaultValueChoice)
		}
	}
	return warnings
}

// Lexicographic reports whether the search meets its solutions in the same order
// however much is pruned.
func Lexicographic(search []ir.Phase) bool {
	byValue := valueChoices()
	return !slices.ContainsFunc(search, func(p ir.Phase) bool {
		choice := cmp.Or(byValue[p.ValueChoice], byValue[defaultValueChoice])
		return p.VarChoice != "input_order" && len(p.Vars) > 1 || !choice.monotone
	})
}
