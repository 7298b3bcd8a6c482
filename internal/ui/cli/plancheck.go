package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/planning"
)

func runPlanCheck(c *call, args []string) error {
	const usage = `Usage: regatta plan check [flags] DOMAIN PROBLEM PLAN

Exits with 0 if the plan is valid and reaches the goal, and else with 1 and what
is violated. PLAN has lines START: (ACTION) [DURATION],
or only actions in sequence, or is the JSON of regatta plan; - is standard input.`
	flags := newFlagSet()
	var model planning.TimeModel
	declareTimeModel(flags, &model)
	err := c.parseExactly(flags, args, usage, 3, "the command is: regatta plan check DOMAIN PROBLEM PLAN")
	if err != nil {
		return err
	}
	if err := checkOneStandardInput(flags.Args()); err != nil {
		return err
	}
	ctx := context.Background()
	problem, err := c.readPDDL(ctx, flags.Arg(0), flags.Arg(1))
	if err != nil {
		return err
	}
	plan, err := c.open(flags.Arg(2))
	if err != nil {
		return err
	}
	defer plan.Close()
	name := displayName(flags.Arg(2))
	measures, err := model.MeasureFile(ctx, problem, planning.File{Name: name, Text: plan})
	if violation, isViolation := errors.AsType[*planning.Violation](err); isViolation {
		return &ir.Error{Source: name, Line: violation.Line, Cause: "the plan is not valid: " + violation.Cause}
	}
	if err != nil {
		return err
	}
	cost := ""
	if measures.MinimizesCost {
		cost = " and cost " + planTime(measures.Cost)
	}
	_, err = fmt.Fprintf(c.stdout, "The plan is valid, with makespan %s%s.\n", planTime(measures.Makespan), cost)
	return err
}
