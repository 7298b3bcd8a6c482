package presolve

import (
	"fmt"

	"github.com/regatta-solver/regatta/internal/flat"
)

// Report is what presolve did.
type Report struct {
	Before, After Size
	Rules         []Applied // in the order in which they first applied
	// Separable says that [Separate] can take the model apart.
	Separable bool
}

// Applied is how many changes one rule made.
type Applied struct {
	Rule    string
	Keeps   Keep
	Changes int
}

// Size counts the variables that are not fixed, the items, and the occurrences of
// variables in those.
type Size struct{ Variables, Constraints, Terms int }

// Measure returns the size of a model.
func Measure(m *flat.Model) Size {
	s := Size{Constraints: len(m.Clauses) + len(m.AtMostOnes) + len(m.Rows) + len(m.Indicators) + len(m.Globals)}
	for x := range m.Domains {
		if !m.Fixed(flat.Var(x)) {
			s.Variables++
		}
	}
	m.EachUse(func(flat.Item, flat.Var) { s.Terms++ })
	return s
}

func (s Size) String() string {
	return fmt.Sprintf("%d variables, %d constraints, %d terms", s.Variables, s.Constraints, s.Terms)
}

// Lines returns the report for a person to read.
func (r *Report) Lines() []string {
	lines := []string{"before presolve: " + r.Before.String()}
	for _, a := range r.Rules {
		line := fmt.Sprintf("  %-15s %8d", a.Rule, a.Changes)
		if a.Keeps == AnOptimum {
			line += "  (may drop solutions, but not all the best)"
		}
		lines = append(lines, line)
	}
	return append(lines, "after presolve: "+r.After.String())
}
