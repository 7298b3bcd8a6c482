package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/format/source"
	planrace "github.com/regatta-solver/regatta/internal/planner/race"
	"github.com/regatta-solver/regatta/planning"
)

// planFlags is a call to find a plan.
type planFlags struct {
	raceFlags
	domain, problem string
	model           planning.TimeModel
	epsilon         float64
	json, verbose   bool
}

func planUsage() string {
	var text strings.Builder
	text.WriteString(`Usage: regatta plan [flags] DOMAIN PROBLEM
       regatta plan check DOMAIN PROBLEM PLAN

Finds a short plan for a problem in PDDL 2.1, or a cheap one if its metric is the
total cost, and a bound that proves it optimal where it can. At a limit or a signal
it prints the best so far.

Strategies for --mix, each name[:key=value]...:`)
	for _, kind := range planrace.Kinds() {
		fmt.Fprintf(&text, "\n  %-8s %s", kind.Name, kind.About)
		for _, key := range kind.Keys {
			fmt.Fprintf(&text, "\n    %-12s %s (%s)", key.Name+"="+key.Default, key.About, key.Values())
		}
	}
	return text.String()
}

func (c *call) parsePlan(args []string) (*planFlags, error) {
	f, flags := &planFlags{epsilon: planning.DefaultEpsilon}, newFlagSet()
	f.declareCommon(flags, "above")
	declareTimeModel(flags, &f.model)
	flags.Func("epsilon", "print dependent actions this `GAP` apart, as PDDL 2.1 asks (default: 0.01)", into(&f.epsilon, parseEpsilon))
	flags.BoolVar(&f.json, "json", false, "print one JSON object, and nothing else")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "say who found what, and when")
	err := c.parseExactly(flags, args, planUsage(), 2, "the command is: regatta plan [flags] DOMAIN PROBLEM, or regatta plan check DOMAIN PROBLEM PLAN")
	if err != nil {
		return nil, err
	}
	if err := planrace.CheckMix(f.config.Mix); err != nil {
		return nil, wrongCall{err}
	}
	f.domain, f.problem = flags.Arg(0), flags.Arg(1)
	return f, checkOneStandardInput(flags.Args())
}

func declareTimeModel(flags *pflag.FlagSet, model *planning.TimeModel) {
	const usage = "count the plans of this `MODEL`: pddl2.1 (default), or cpt, in which interfering actions do not overlap"
	flags.Func("time-model", usage, into(model, parseTimeModel))
}

func parseTimeModel(text string) (planning.TimeModel, error) {
	switch strings.ToLower(text) {
	case "pddl2.1":
		return planning.PDDL21, nil
	case "cpt":
		return planning.CPT, nil
	}
	return 0, errors.New("give pddl2.1 or cpt")
}

func parseEpsilon(text string) (float64, error) {
	epsilon, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(epsilon) || math.IsInf(epsilon, 0) || epsilon < 0 {
		return 0, errors.New("give a number such as 0.001, or 0 for exact starts")
	}
	return epsilon, nil
}

func checkOneStandardInput(paths []string) error {
	if slices.Contains(paths[slices.Index(paths, "-")+1:], "-") {
		return wrongCallf("only one file can be standard input")
	}
	return nil
}

func runPlan(c *call, args []string) error {
	if len(args) > 0 && args[0] == "check" {
		return runPlanCheck(c, args[1:])
	}
	f, err := c.parsePlan(args)
	if err != nil {
		return err
	}
	ctx, cancel := c.limited(&f.raceFlags)
	defer cancel()
	printer := &planPrinter{call: c, flags: f, latest: &planning.Result{Status: planning.Unknown}}
	result, err := promptly(ctx, func() (*planning.Result, error) {
		problem, err := source.WithinMemory(ctx, f.config.MemoryLimit, displayName(f.problem), func(ctx context.Context) (*planning.Problem, error) {
			return c.readPDDL(ctx, f.domain, f.problem)
		})
		if err != nil {
			return nil, err
		}
		return planning.Solve(ctx, problem, planning.WithWorkers(f.config.Workers), planning.WithMix(f.config.Mix),
			planning.WithSeed(f.config.Seed), planning.WithTimeModel(f.model), planning.WithMemoryLimit(f.config.MemoryLimit),
			planning.WithEpsilon(f.epsilon), planning.WithProgress(printer.progress))
	})
	if err != nil {
		return err
	}
	return printer.finish(result)
}

func (c *call) readPDDL(ctx context.Context, domainPath, problemPath string) (*planning.Problem, error) {
	domain, err := c.open(domainPath)
	if err != nil {
		return nil, err
	}
	defer domain.Close()
	problem, err := c.open(problemPath)
	if err != nil {
		return nil, err
	}
	defer problem.Close()
	return planning.Read(ctx, planning.File{Name: displayName(domainPath), Text: domain}, planning.File{Name: displayName(problemPath), Text: problem})
}
