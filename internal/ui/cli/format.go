package cli

import (
	"bufio"
	"errors"
	"fmt"

	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// competitionFormat prints as the XCSP3 competition asks. PyCSP3 looks for the
// statuses anywhere in the output, so only cause may quote the user's file.
type competitionFormat struct {
	out     *bufio.Writer
	flags   *solveFlags
	printer *xcsp.Printer
	problem *ir.Problem
}

func (f *competitionFormat) begin(in *input) {
	f.printer, f.problem = xcsp.NewPrinter(in.problem), in.problem
	if len(in.unused) > 0 {
		f.comment(unusedRemark(len(in.unused), f.flags.skipUnused))
	}
}

func (f *competitionFormat) cost(objective int64) {
	fmt.Fprintln(f.out, "o", f.problem.FormatObjective(objective))
}
func (f *competitionFormat) solution(values []int64) { f.values(values, false) }
func (f *competitionFormat) comment(text string)     { fmt.Fprintln(f.out, "c", text) }

func (f *competitionFormat) values(values []int64, optimal bool) {
	line := f.printer.Append(append(f.out.AvailableBuffer(), "v "...), values, optimal)
	put(f.out, append(line, '\n'))
}

func (f *competitionFormat) finish(r *race.Result, failure error) {
	for _, fault := range r.Faults {
		f.cause("warning: " + fault)
	}
	if failure != nil {
		f.cause("error: " + failure.Error())
	}
	statuses := [...]string{
		race.Unknown: "UNKNOWN", race.Satisfiable: "SATISFIABLE",
		race.Unsatisfiable: "UNSATISFIABLE", race.Optimum: "OPTIMUM FOUND",
	}
	fmt.Fprintln(f.out, "s", statuses[r.Status])
	every := f.flags.all || f.flags.count
	if r.Best != nil && !every {
		f.values(r.Best.Values, r.Status == race.Optimum)
	}
	fmt.Fprintf(f.out, "d FOUND SOLUTIONS %d\nd DECISIONS %d\nd CONFLICTS %d\n", r.Solutions, r.Decisions, r.Conflicts)
	if every && r.Complete {
		fmt.Fprint(f.out, "d COMPLETE EXPLORATION\n")
	} else if every {
		fmt.Fprint(f.out, "d INCOMPLETE EXPLORATION\n")
	}
	summary := fmt.Sprintf("%.2f s", r.Elapsed.Seconds())
	if r.HasBound && !r.Complete {
		summary += ", bound " + f.problem.FormatObjective(r.Bound)
	}
	if r.Complete && r.Winner != "" {
		summary += ", won by " + r.Winner
	} else if r.Best != nil {
		summary += ", found by " + r.Best.Finder
	}
	f.comment(summary)
}

// cause repeats a message that goes to standard error.
func (f *competitionFormat) cause(message string) {
	if f.flags.commentsCauses {
		f.comment(asComment(message))
	}
}

func (f *competitionFormat) fail(err error) {
	f.cause("error: " + err.Error())
	if fault, ok := errors.AsType[*ir.Error](err); ok && fault.Unsupported {
		fmt.Fprint(f.out, "s UNSUPPORTED\n")
	}
}

// flatZincFormat prints as a FlatZinc solver does.
type flatZincFormat struct {
	out    *bufio.Writer
	flags  *solveFlags
	output fzn.Output
}

func (f *flatZincFormat) begin(in *input)     { f.output = in.flatZinc.Output }
func (f *flatZincFormat) cost(int64)          {}
func (f *flatZincFormat) comment(text string) { fmt.Fprintln(f.out, "%", text) }
func (f *flatZincFormat) fail(error)          {}

func (f *flatZincFormat) solution(values []int64) {
	put(f.out, f.output.AppendSolution(f.out.AvailableBuffer(), values))
}

func (f *flatZincFormat) finish(r *race.Result, _ error) {
	every := f.flags.all || f.flags.count
	if r.Best != nil && !every {
		f.solution(r.Best.Values)
	}
	switch {
	case r.Status == race.Unknown:
		fmt.Fprint(f.out, fzn.Unknown)
	case r.Status == race.Unsatisfiable:
		fmt.Fprint(f.out, fzn.Unsatisfiable)
	case r.Status == race.Optimum, every && r.Complete:
		fmt.Fprint(f.out, fzn.Complete)
	}
	if f.flags.count {
		fmt.Fprintf(f.out, "%%%%%%mzn-stat: nSolutions=%d\n%%%%%%mzn-stat-end\n", r.Solutions)
	}
}

// put writes text. The writer keeps any error, and the session asks for it.
func put(out *bufio.Writer, text []byte) { _, _ = out.Write(text) }
