package portfolio

import (
	"errors"
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
)

// NewSolution makes a solution from stored values, for [Near], [Solution.Changes] and,
// through [Solution.Assignment], [WithHint]. The model may have changed since they were
// found, so they may leave variables out and break constraints; [model.Model.Check] tells.
func NewSolution(m *model.Model, values model.Assignment) (*Solution, error) {
	solver, err := NewSolver(m)
	if err != nil {
		return nil, err
	}
	given, err := solver.assignments(values)
	if err != nil {
		return nil, err
	}
	p := solver.problem
	s := &Solution{solver: solver, values: make([]int64, len(p.Vars)), missing: slices.Repeat([]bool{true}, len(p.Vars))}
	for _, a := range given {
		switch x := &p.Vars[a.Var]; {
		case a.Value < -ir.Limit || a.Value > ir.Limit:
			return nil, fmt.Errorf("the value %d of %s is not within ±2^60", a.Value, x.Name)
		case x.Symbolic && (a.Value < 0 || a.Value >= int64(len(p.Symbols))):
			return nil, fmt.Errorf("the value %d of %s is not the number of a symbol", a.Value, x.Name)
		}
		s.values[a.Var], s.missing[a.Var] = a.Value, false
	}
	if len(p.Objectives) > 0 {
		s.Objective = s.Objectives()[0]
	}
	return s, nil
}

// NewSolutionByName is [NewSolution] for values such as [Solution.ByName] returns. It
// skips the names that the model does not have, unless that is all of them.
func NewSolutionByName(m *model.Model, values map[string]int64) (*Solution, error) {
	if m == nil {
		return nil, errNoModel
	}
	known := make(model.Assignment, len(values))
	for name, value := range values {
		if x, found := m.Var(name); found {
			known[x] = value
		}
	}
	if len(known) == 0 && len(values) > 0 && m.Err() == nil {
		return nil, errors.New("none of the names is that of a variable of the model")
	}
	return NewSolution(m, known)
}

// ByName returns the value of each of [model.Model.Vars] under its name, such as
// "shift[2][0]". That form can be stored, for [NewSolutionByName].
func (s *Solution) ByName() map[string]int64 {
	named := make(map[string]int64, len(s.values))
	for x, value := range s.values {
		if v := &s.solver.problem.Vars[x]; !v.Hidden && s.has(x) {
			named[v.Name] = value
		}
	}
	return named
}

// has reports whether the variable has a value, which a stored solution may lack.
func (s *Solution) has(x int) bool { return s.missing == nil || !s.missing[x] }

// lacking returns an error if a variable of the body has no value.
func (s *Solution) lacking(body ir.Body) error {
	if s.missing == nil {
		return nil
	}
	for _, x := range ir.Scope(body) {
		if s.missing[x] {
			return fmt.Errorf("the solution has no value for %s", s.solver.problem.Vars[x].Name)
		}
	}
	return nil
}
