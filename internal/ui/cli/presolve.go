package cli

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/presolve"
)

func runPresolve(c *call, args []string) error {
	const usage = `Usage: regatta presolve [flags] FILE

Prints the model that is searched, and what presolve did to get it.
The text is for a person to read, and may change.`
	flags := newFlagSet()
	all := flags.BoolP("all", "a", false, "keep every solution, as for counting")
	asWritten := flags.Bool("no-presolve", false, "print the flat model before presolve")
	err := c.parseExactly(flags, args, usage, 1, "presolve takes one file, or - for standard input")
	if err != nil {
		return err
	}
	in, err := c.readProblem(context.Background(), flags.Arg(0), nil)
	if err != nil {
		return err
	}
	if err := in.problem.Validate(); err != nil {
		return err
	}
	keep := presolve.AnOptimum
	if *all || *asWritten {
		keep = presolve.Exactly(!*asWritten)
	}
	plan := compile.Prepare(in.problem, keep, new(atomic.Bool))
	for _, line := range plan.Report.Lines() {
		fmt.Fprintln(c.stdout, "%", line)
	}
	return plan.Model.Print(c.stdout, in.problem)
}

type jsonPresolve struct {
	Before jsonSize   `json:"before"`
	After  jsonSize   `json:"after"`
	Rules  []jsonRule `json:"rules"`
}

type jsonSize struct {
	Variables   int `json:"variables"`
	Constraints int `json:"constraints"`
	Terms       int `json:"terms"`
}

type jsonRule struct {
	Name     string `json:"name"`
	Changes  int    `json:"changes"`
	KeepsAll bool   `json:"keeps_every_solution"`
}

func newJSONPresolve(r *presolve.Report) *jsonPresolve {
	if r == nil {
		return nil
	}
	j := &jsonPresolve{Before: jsonSize(r.Before), After: jsonSize(r.After), Rules: []jsonRule{}}
	for _, a := range r.Rules {
		j.Rules = append(j.Rules, jsonRule{a.Rule, a.Changes, a.Keeps == presolve.EverySolution})
	}
	return j
}
