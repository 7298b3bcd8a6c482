package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

func runCheck(c *call, args []string) error {
	const usage = `Usage: regatta check FILE ANSWER

Verifies the last solution in ANSWER, and its cost, against the problem in FILE.
ANSWER is competition output, an <instantiation>, a FlatZinc solver's output, or
the output of --json. Either may be - for standard input. The exit status is 0
if the solution holds.`
	flags := newFlagSet()
	err := c.parseExactly(flags, args, usage, 2, "check takes two files: the problem and the answer")
	if err != nil {
		return err
	}
	if flags.Arg(0) == "-" && flags.Arg(1) == "-" {
		return wrongCallf("only one of the two files can be standard input")
	}
	ctx := context.Background()
	in, err := c.readProblem(ctx, flags.Arg(0), nil)
	if err != nil {
		return err
	}
	answer, err := c.readAnswer(ctx, flags.Arg(1), in)
	if err != nil {
		return err
	}
	if answer.HasSolution && (in.flatZinc != nil || in.cpSat != nil) {
		if err := completeHidden(ctx, in.problem, answer); err != nil {
			return err
		}
	}
	if err := xcsp.CheckAnswer(in.problem, answer); errors.Is(err, xcsp.ErrNoSolution) {
		return fmt.Errorf("%s: %w", displayName(flags.Arg(1)), err)
	} else if err != nil {
		return err
	}
	values, err := answer.Values(in.problem)
	if err != nil {
		return err
	}
	verdict := "OK: the solution holds"
	if costs := solve.Costs(in.problem, values); len(costs) > 0 {
		verdict += ", at cost " + in.problem.FormatObjective(costs[0])
		for _, cost := range costs[1:] {
			verdict += fmt.Sprint(" ", cost)
		}
	}
	_, err = fmt.Fprintln(c.stdout, verdict)
	return err
}

// completeHidden searches for values of the variables that a model does
// not show: at the cost that the answer declares, or else at the best.
func completeHidden(ctx context.Context, p *ir.Problem, answer *xcsp.Answer) error {
	if len(answer.Assignments) == len(p.Vars) {
		return nil
	}
	var config race.Config
	given := make([]bool, len(p.Vars))
	for _, a := range answer.Assignments {
		x := &p.Vars[a.Var]
		if !x.Admits(a.Value) {
			return &ir.Error{Source: p.Source, Cause: fmt.Sprintf("%s is not a value of %s", p.Fractions.Append(nil, a.Var, a.Value), x.Name)}
		}
		given[a.Var] = true
		config.Assume = append(config.Assume, race.Assumption{Var: a.Var, Op: engine.OpEQ, Value: a.Value})
	}
	for x := range p.Vars {
		if !given[x] && !p.Vars[x].Hidden {
			return &ir.Error{Source: p.Source, Cause: p.Vars[x].Name + " has no value"}
		}
	}
	solver, err := solve.New(p, true)
	if err != nil {
		return err
	}
	if cost := answer.LastCost; cost != nil && len(p.Objectives) > 0 && p.Objectives[0].Expr.Op == ir.OpVar {
		if x := int(p.Objectives[0].Expr.Value); !given[x] && p.Vars[x].Admits(*cost) {
			config.Assume = append(config.Assume, race.Assumption{Var: x, Op: engine.OpEQ, Value: *cost})
		}
	}
	result, err := solver.Run(ctx, config, solve.Goal{})
	switch {
	case err != nil:
		return err
	case result.Status == race.Unsatisfiable:
		if broken := explain.BrokenBy(p, answer.Assignments); len(broken) > 0 {
			return &ir.Error{Source: p.Source, Line: broken[0].Line, Cause: "the answer violates a constraint, " + broken[0].Label() + ": " + broken[0].Text}
		}
		return &ir.Error{Source: p.Source, Cause: "the answer violates a constraint, whatever the values of the variables that the model does not show"}
	case result.Best == nil:
		return &ir.Error{Source: p.Source, Cause: "the search for the variables that the model does not show ended early"}
	}
	answer.Assignments = answer.Assignments[:0]
	for x, v := range result.Best.Values {
		answer.Assignments = append(answer.Assignments, ir.Assignment{Var: x, Value: v})
	}
	return nil
}
