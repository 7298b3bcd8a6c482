package cli

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// question resolves the flags that speak of the problem's variables or objective.
func (c *call) question(ctx context.Context, f *solveFlags, in *input) (race.Config, error) {
	p := in.problem
	config, optimises := f.config, len(p.Objectives) > 0
	switch {
	case optimises && (f.count || f.over != nil):
		return config, wrongCallf("--count and --over need a problem without an objective; --all prints each improving solution")
	case !optimises && f.goal != solve.Goal{}:
		return config, wrongCallf("--target and --gap need a problem with an objective")
	}
	if target := f.goal.Target; target != nil && p.IsScaled() {
		scaled, valid := p.ParseObjective(strconv.FormatInt(*target, 10))
		if !valid {
			return config, wrongCallf("--target %d is out of the objective's range", *target)
		}
		// The nearest value may fall short of the target.
		switch reached, _ := strconv.ParseFloat(p.FormatObjective(scaled), 64); {
		case p.Objectives[0].Maximize && reached < float64(*target):
			scaled++
		case !p.Objectives[0].Maximize && reached > float64(*target):
			scaled--
		}
		f.goal.Target = &scaled
	}
	config.All = !optimises && (f.all || f.count)
	names := ir.NewHandle(p)
	for _, list := range f.over {
		vars, err := variablesNamed(names, list)
		if err != nil {
			return config, err
		}
		config.Over = append(config.Over, vars...)
	}
	slices.Sort(config.Over)
	config.Over = slices.Compact(config.Over)
	for _, text := range f.assume {
		a, err := parseAssumption(names, p, text)
		if err != nil {
			return config, err
		}
		config.Assume = append(config.Assume, a)
	}
	if f.hint != "" && (!f.resumes() || hasText(f.hint)) {
		answer, err := c.readAnswer(ctx, f.hint, in)
		if err != nil {
			return config, err
		}
		if !answer.HasSolution && !f.resumes() {
			return config, &ir.Error{Source: displayName(f.hint), Cause: "the hint has no solution: give one in the form that a run prints"}
		}
		config.Hint = answer.Assignments
		in.brokenByHint = explain.BrokenBy(p, config.Hint)
		if !f.json {
			c.warnOfHint(p, in.brokenByHint)
		}
	}
	return config, nil
}

func (c *call) warnOfHint(p *ir.Problem, broken []explain.Member) {
	const shown = 5
	for _, m := range broken[:min(len(broken), shown)] {
		fault := ir.Error{Source: p.Source, Line: m.Line, Cause: "the hint breaks " + m.Label() + ": " + m.Text}
		c.warn("warning: " + fault.Error())
	}
	if len(broken) > shown {
		c.warn(fmt.Sprintf("warning: the hint breaks %d more; --json lists them all", len(broken)-shown))
	}
}

func variablesNamed(names *ir.Handle, list string) (vars []int, err error) {
	// A comma within brackets is part of a name, as in grid[2,3].
	for _, name := range regexp.MustCompile(`(\[[^]]*\]|[^,\s])+`).FindAllString(list, -1) {
		if x, found := names.VarNamed(name); found {
			vars = append(vars, x)
		} else if a := names.ArrayNamed(strings.ReplaceAll(name, "[]", "")); a != nil {
			vars = append(vars, a.Vars...)
		} else {
			return nil, wrongCallf("--over: there is no variable or array %q", name)
		}
	}
	if vars = slices.DeleteFunc(vars, func(x int) bool { return x < 0 }); len(vars) == 0 {
		return nil, wrongCallf("--over %q names no variable", list)
	}
	return vars, nil
}

func parseAssumption(names *ir.Handle, p *ir.Problem, text string) (race.Assumption, error) {
	parts := regexp.MustCompile(`^\s*([^\s!<>=]+)\s*([!<>]?=)\s*(\S+)\s*$`).FindStringSubmatch(text)
	if parts == nil {
		return race.Assumption{}, wrongCallf("--assume %q: write a variable, one of = != <= >=, and a value", text)
	}
	x, found := names.VarNamed(parts[1])
	if !found {
		return race.Assumption{}, wrongCallf("--assume: there is no variable %q", parts[1])
	}
	op := map[string]engine.Op{"=": engine.OpEQ, "!=": engine.OpNE, "<=": engine.OpLE, ">=": engine.OpGE}[parts[2]]
	value, valid := p.Fractions.Parse(x, parts[3])
	valid = valid && value >= -ir.Limit && value <= ir.Limit
	if p.Vars[x].Symbolic {
		value = int64(slices.Index(p.Symbols, parts[3]))
		valid = value >= 0 && (op == engine.OpEQ || op == engine.OpNE)
	}
	if !valid {
		return race.Assumption{}, wrongCallf("--assume %q: %s cannot be compared with that value", text, parts[1])
	}
	return race.Assumption{Var: x, Op: op, Value: value}, nil
}
