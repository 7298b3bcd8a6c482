package minizinc

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"time"

	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/internal/search/annotation"
)

// transcript prints one run as the FlatZinc specification lays down.
type transcript struct {
	options
	stdout, stderr io.Writer
	start          time.Time

	model      *fzn.Model
	optimizing bool
	readTime   time.Duration
	printed    int64
	seen       map[[sha256.Size]byte]bool // what was printed, if hidden variables can make a solution come twice
	text       []byte
	writeErr   error
	standing   standing
}

func (t *transcript) solve(ctx context.Context) (err error) {
	t.model, err = readModel(ctx, t.file)
	if err != nil {
		return err
	}
	p := t.model.Problem
	t.readTime, t.optimizing = time.Since(t.start), len(p.Objectives) > 0
	t.warn(t.model.Warnings...)
	t.warn(annotation.UnknownChoices(p.Search)...)
	t.log("read %d variables and %d constraints", len(p.Vars), len(p.Constraints))
	config, presolve := t.config(p)
	if config.Over != nil {
		t.seen = map[[sha256.Size]byte]bool{}
	}
	config.OnSolution = t.found
	if t.statistics && t.optimizing {
		config.OnProgress = t.progressed
	}
	solver, err := solve.New(p, presolve)
	if err != nil {
		return err
	}
	result, err := solver.Run(ctx, config, solve.Goal{})
	if err != nil {
		return err
	}
	t.warn(result.Faults...)
	for _, s := range result.Strategies {
		t.log("%s had %.2f s: %d conflicts, %d solutions, %d bounds", s.Name, s.Time.Seconds(), s.Conflicts, s.Solutions, s.Bounds)
	}
	if result.Best != nil && t.printed == 0 {
		t.printSolution(*result.Best)
	}
	t.write([]byte(t.verdict(result, config.All)))
	if t.statistics {
		t.printStatistics(result)
	}
	return nil
}

// found reports whether the race should go on.
func (t *transcript) found(s race.Solution) bool {
	if t.optimizing {
		t.log("%s found a solution with objective %s", s.Finder, t.model.Problem.FormatObjective(s.Objective))
	}
	if !t.optimizing || t.all || t.intermediate {
		if t.statistics && t.optimizing {
			t.standing.now.Best = &s
			t.printStanding()
		}
		t.printSolution(s)
	}
	return t.writeErr == nil && (t.optimizing || t.printed != t.solutions)
}

func (t *transcript) printSolution(s race.Solution) {
	t.text = t.model.Output.AppendSolution(t.text[:0], s.Values)
	if t.seen != nil {
		digest := sha256.Sum256(t.text)
		if t.seen[digest] {
			return
		}
		t.seen[digest] = true
	}
	t.write(t.text)
	t.printed++
}

// verdict returns the status line, if the run has earned one.
func (t *transcript) verdict(result *race.Result, enumerating bool) string {
	switch {
	case result.Status == race.Unsatisfiable:
		return fzn.Unsatisfiable
	case t.printed == 0:
		return fzn.Unknown
	case result.Status == race.Optimum, enumerating && result.Complete && t.printed != t.solutions:
		return fzn.Complete
	}
	return ""
}

func (t *transcript) write(text []byte) {
	if t.writeErr == nil {
		_, t.writeErr = t.stdout.Write(text)
	}
}

func (t *transcript) warn(messages ...string) {
	for _, message := range messages {
		fmt.Fprintln(t.stderr, "Warning:", message)
	}
}

func (t *transcript) log(format string, args ...any) {
	if t.verbose {
		fmt.Fprintf(t.stderr, "%% %.2f s: %s\n", time.Since(t.start).Seconds(), fmt.Sprintf(format, args...))
	}
}
