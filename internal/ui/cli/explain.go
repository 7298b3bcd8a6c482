package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/ui/report"
)

func runExplain(c *call, args []string) error {
	const usage = `Usage: regatta explain [flags] FILE

Prints a minimal set of the constraints in FILE that cannot hold together.
At a limit or a signal it prints the smallest set so far, marked as not minimal.`
	f, flags := &raceFlags{}, newFlagSet()
	f.declare(flags)
	assume := flags.StringArray("assume", nil, "add a `COMPARISON` such as x[2]=5 to the constraints; may be repeated")
	asJSON := flags.Bool("json", false, "print one JSON object and nothing else")
	err := c.parseExactly(flags, args, usage, 1, "explain takes one file, or - for standard input")
	if err != nil {
		return err
	}
	if err := f.check(); err != nil {
		return err
	}
	ctx, cancel := c.limited(f)
	defer cancel()
	var smallest atomic.Pointer[explain.Result]
	smallest.Store(&explain.Result{})
	result, err := promptly(ctx, func() (*explain.Result, error) {
		in, err := c.readProblem(ctx, flags.Arg(0), nil)
		if err != nil {
			return nil, err
		}
		config := explain.Config{Race: f.config, NoPresolve: f.noPresolve, OnShrink: smallest.Store}
		names := ir.NewHandle(in.problem)
		for _, text := range *assume {
			a, err := parseAssumption(names, in.problem, text)
			if err != nil {
				return nil, err
			}
			config.Race.Assume = append(config.Race.Assume, a)
		}
		return explain.Run(ctx, in.problem, config)
	})
	if err != nil {
		return err
	}
	if result == nil {
		result = smallest.Load()
	}
	for _, fault := range result.Faults {
		c.warn("warning: " + fault)
	}
	if *asJSON {
		return writeExplanationJSON(c.stdout, result, time.Since(c.start))
	}
	return writeExplanation(c.stdout, result, displayName(flags.Arg(0)))
}

func writeExplanation(w io.Writer, r *explain.Result, file string) error {
	out, members := bufio.NewWriter(w), r.Members()
	fmt.Fprintln(out, report.Printable(headline(r, len(members))))
	for _, m := range members {
		label := m.Label()
		if m.Line > 0 {
			label = fmt.Sprintf("%s:%d: %s", file, m.Line, label)
		}
		fmt.Fprintf(out, "%s: %s\n", report.Printable(label), m.Text)
	}
	return out.Flush()
}

func headline(r *explain.Result, size int) string {
	switch {
	case r.Status == race.Satisfiable:
		return "The problem has a solution, so there is nothing to explain."
	case r.Status == race.Unknown:
		return "Stopped before it was known whether the problem has a solution."
	case r.EmptyDomain != nil:
		return fmt.Sprintf("No solution, whatever the constraints: the domain of %s is empty.", r.EmptyDomain.Name)
	case size == 1:
		return "No solution: this constraint cannot hold within the domains of its variables."
	case r.Minimal:
		return fmt.Sprintf("No solution: these %d constraints cannot hold together. Without any one of them, the rest can.", size)
	}
	return fmt.Sprintf("No solution: these %d constraints cannot hold together. Stopped early, so the set is not minimal: some may play no part.", size)
}

type jsonExplanation struct {
	Status      string           `json:"status"`
	Minimal     bool             `json:"minimal"`
	Constraints []explain.Member `json:"constraints"`
	EmptyDomain string           `json:"empty_domain,omitempty"`
	Seconds     float64          `json:"seconds"`
}

func writeExplanationJSON(w io.Writer, r *explain.Result, elapsed time.Duration) error {
	j := jsonExplanation{Status: r.Status.String(), Minimal: r.Minimal, Constraints: r.Members(), Seconds: roughSeconds(elapsed)}
	if r.EmptyDomain != nil {
		j.EmptyDomain = r.EmptyDomain.Name
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(j)
}
