package xcsp

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/regatta-solver/regatta/internal/ir"
)

// ErrNoSolution is CheckAnswer's verdict on an answer that claims no solution,
// such as "unsatisfiable": there is nothing that it could verify.
var ErrNoSolution = errors.New("the answer has no solution to check")

// CheckAnswer returns nil if the answer's solution holds at every cost that it
// declares, and otherwise the first violation. It cannot verify optimality.
func CheckAnswer(p *ir.Problem, a *Answer) error {
	switch {
	case a.HasSolution && a.Status == "unsatisfiable":
		return violation(p, 0, "the answer says unsatisfiable, yet gives a solution")
	case !a.HasSolution && (a.Status == "satisfiable" || a.Status == "optimum"):
		return violation(p, 0, "the answer says %s, but gives no solution", a.Status)
	case !a.HasSolution:
		return ErrNoSolution
	}
	values, err := a.Values(p)
	if err != nil {
		return err
	}
	if err := p.Check(values); err != nil {
		return err
	}
	// With several objectives, a solver may declare only the first costs.
	if len(a.Costs) > len(p.Objectives) {
		return violation(p, 0, "the solution declares %d costs for %d objectives", len(a.Costs), len(p.Objectives))
	}
	for i, o := range p.Objectives {
		cost, _ := o.Expr.Eval(values)
		// A scaled cost is printed with fewer digits than it may have.
		text := p.FormatObjective
		if i > 0 {
			text = func(v int64) string { return strconv.FormatInt(v, 10) }
		}
		if i < len(a.Costs) && text(a.Costs[i]) != text(cost) {
			return violation(p, o.Line, "the solution costs %s, but declares %s", text(cost), text(a.Costs[i]))
		}
		if i == 0 && a.LastCost != nil && text(*a.LastCost) != text(cost) {
			return violation(p, o.Line, "the solution costs %s, but the last cost reported is %s", text(cost), text(*a.LastCost))
		}
	}
	return nil
}

// Values returns the solution as a full assignment. A variable without a value
// takes its least, but only if nothing depends on that choice.
func (a *Answer) Values(p *ir.Problem) ([]int64, error) {
	values, given := make([]int64, len(p.Vars)), make([]bool, len(p.Vars))
	for x := range values {
		values[x] = p.Hull(x).Lo
	}
	for _, s := range a.Assignments {
		values[s.Var], given[s.Var] = s.Value, true
	}
	if len(a.Assignments) == len(values) {
		return values, nil
	}
	missing := -1
	visit := func(x int) {
		if missing < 0 && !given[x] {
			missing = x
		}
	}
	for i := range p.Constraints {
		c := &p.Constraints[i]
		for _, e := range ir.Operands(c.Body) {
			e.EachVar(visit)
		}
		if missing >= 0 {
			return nil, violation(p, c.Line, "%s has no value, but %s uses it", p.Vars[missing].Name, c.Label())
		}
	}
	// As the official checker does, let an objective use a * that can mean only one value.
	for x := range given {
		given[x] = given[x] || p.Vars[x].Domain.Size() == 1
	}
	for _, o := range p.Objectives {
		if o.Expr.EachVar(visit); missing >= 0 {
			return nil, violation(p, o.Line, "%s has no value, but the objective uses it", p.Vars[missing].Name)
		}
	}
	return values, nil
}

func violation(p *ir.Problem, line int, format string, args ...any) error {
	return &ir.Error{Source: p.Source, Line: line, Cause: fmt.Sprintf(format, args...)}
}
