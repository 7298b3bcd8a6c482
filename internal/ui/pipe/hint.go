package pipe

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// fixedToHint returns the problem with a constraint for each value of the hint. The assumptions stay last.
func fixedToHint(m *cpsat.Model) (*ir.Problem, error) {
	p := *m.Problem
	var fixings []ir.Constraint
	for _, a := range m.Hint {
		x, body := &p.Vars[a.Var], ir.Const(0)
		if x.IsOpen() && (a.Value < -ir.Limit || a.Value > ir.Limit) { // the model's own domain may have it
			cause := fmt.Sprintf("the hint fixes %s to %d, which is not within ±2^60", x.Name, a.Value)
			return nil, &ir.Error{Cause: cause, Unsupported: true}
		}
		if x.Admits(a.Value) {
			body = ir.Apply(ir.OpEq, ir.Var(a.Var), ir.Const(a.Value))
		}
		fixings = append(fixings, ir.Constraint{Body: body, Kind: "hint", Name: x.Name})
	}
	given := len(p.Constraints) - len(m.Assumptions)
	p.Constraints = slices.Concat(p.Constraints[:given], fixings, p.Constraints[given:])
	return &p, nil
}

// checkHint fails if it was asked to check the hint, and no solution has the hint's values.
func (s *solving) checkHint(ctx context.Context) error {
	if !s.Parameters.CheckHint || len(s.m.Hint) == 0 {
		return nil
	}
	p, err := fixedToHint(s.m)
	if err != nil {
		return err
	}
	p.Objectives = nil
	why, err := explain.Run(ctx, p, explain.Config{Race: s.config()})
	if err != nil || why.Status != race.Unsatisfiable {
		return err
	}
	text := "debug_crash_on_bad_hint: no solution has the hint's values"
	for _, member := range why.Members() {
		text += fmt.Sprintf("\n  %s: %s", member.Label(), member.Text)
	}
	return errors.New(text)
}

func (s *solving) logBrokenHint() {
	if !s.Parameters.Log || len(s.m.Hint) == 0 {
		return
	}
	if broken := explain.BrokenBy(s.m.Problem, s.m.Hint); len(broken) > 0 {
		s.logf("The solution hint breaks %d constraints. The first is %s: %s", len(broken), broken[0].Label(), broken[0].Text)
	}
}

// isHint reports whether the hint gives a solution's value for each variable that has a choice.
func (s *solving) isHint(values []int64) bool {
	hinted := make([]bool, s.m.Variables)
	for _, a := range s.m.Hint {
		hinted[a.Var] = values[a.Var] == a.Value
	}
	for x := range hinted {
		if !hinted[x] && s.m.Problem.Vars[x].Domain.Size() > 1 {
			return false
		}
	}
	return true
}
