package bench

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/bench/internal/config"
	"github.com/regatta-solver/regatta/bench/internal/report"
	"github.com/regatta-solver/regatta/bench/internal/results"
	"github.com/regatta-solver/regatta/bench/internal/runner"
	"github.com/regatta-solver/regatta/bench/internal/score"
	"github.com/regatta-solver/regatta/internal/format/atomicfile"
)

func runCommand(s session, flags *pflag.FlagSet) func([]string) error {
	solvers := declareConfigFlags(flags)
	choice := declareCorpusFlags(flags, 1)
	conditions := declareRunFlags(flags, 10)
	output := flags.StringP("results", "o", "results.jsonl", "the results `file`; runs that it holds are skipped")
	redo := flags.StringSlice("redo", nil, "run these solvers or teams again, replacing their results")
	external := flags.Bool("external-check", false, "also give each solution to the config's checker")
	return func(files []string) error {
		c, entrants, err := solvers.load()
		if err != nil {
			return err
		}
		instances, err := choice.instances(files)
		if err != nil {
			return err
		}
		options := conditions.options(s.stderr)
		options.Redo = *redo
		names := columns(entrants)
		for _, name := range *redo {
			if !slices.ContainsFunc(entrants, func(e config.Entrant) bool { return e.Name() == name }) {
				return wrongCallf("--redo names %q, which is not a solver or team of this run", name)
			}
		}
		if *external {
			if options.Checker = c.Checker; c.Checker == nil {
				return wrongCallf("--external-check needs a checker in %s", solvers.path)
			}
		}
		board, err := s.play(runner.AllAgainstAll(instances, entrants), *output, options, names)
		if err != nil {
			return err
		}
		if err := s.print(report.Scores(board).Markdown() + report.Footer(board)); err != nil {
			return err
		}
		return contradictions(board)
	}
}

// columns names each solver, and each team before its members.
func columns(entrants []config.Entrant) []string {
	var names []string
	for _, e := range entrants {
		if e.Team != "" {
			names = append(names, e.Team)
		}
		for _, solver := range e.Solvers {
			names = append(names, solver.Name)
		}
	}
	return names
}

func (s session) play(matches []runner.Match, path string, options runner.Options, solvers []string) (*score.Board, error) {
	records, err := runner.Run(s.ctx, matches, path, options)
	if err != nil {
		return nil, err
	}
	return score.Compare(records, solvers)
}

func contradictions(b *score.Board) error {
	if len(b.Findings) > 0 {
		return fmt.Errorf("contradictions found: %d", len(b.Findings))
	}
	return nil
}

// declareBoard declares the flag that chooses among stored results.
func declareBoard(flags *pflag.FlagSet) func(files []string) (*score.Board, error) {
	solvers := flags.StringSlice("solvers", nil, "compare only these; scores are relative to them")
	return func(files []string) (*score.Board, error) {
		if len(files) == 0 {
			return nil, wrongCallf("name at least one results file")
		}
		records, err := results.Read(files...)
		if err != nil {
			return nil, err
		}
		return score.Compare(records, *solvers)
	}
}

func tableCommand(s session, flags *pflag.FlagSet) func([]string) error {
	load := declareBoard(flags)
	loser := flags.String("losses", "", "also list the instances on which this `solver` scores less than another")
	rates := flags.Bool("rates", false, "also compare the first solver's wrong decisions a second with the others'")
	proofs := flags.Bool("proofs", false, "also compare the first solver's proofs, bounds, first solutions and memory with the others'")
	challenge := flags.Bool("challenge", false, "also score the first solver against the others as the MiniZinc Challenge does")
	all := flags.Bool("instances", false, "also list every instance")
	return func(files []string) error {
		board, err := load(files)
		if err != nil {
			return err
		}
		text := report.Scores(board).Markdown() + report.Footer(board)
		if *loser != "" {
			losses, err := report.Losses(board, *loser)
			if err != nil {
				return wrongCall{err}
			}
			text += fmt.Sprintf("\nInstances that %s loses: %d\n\n%s", *loser, len(losses.Rows), losses.Markdown())
		}
		if *rates {
			text += "\nWrong decisions a second, where the first solver makes under half of the most:\n\n" + report.Rates(board).Markdown()
		}
		if *proofs {
			text += "\n" + report.Proofs(board).Markdown()
		}
		if *challenge {
			text += "\n" + report.Challenge(board).Markdown()
		}
		if *all {
			text += "\n" + report.Instances(board, nil, report.Outcome).Markdown()
		}
		return s.print(text)
	}
}

func reportCommand(_ session, flags *pflag.FlagSet) func([]string) error {
	load := declareBoard(flags)
	output := flags.StringP("output", "o", "report.html", "the `file` to write")
	return func(files []string) error {
		board, err := load(files)
		if err != nil {
			return err
		}
		if err := atomicfile.Check(*output, report.IsPage); err != nil {
			return wrongCallf("cannot write a report to %s: %w", *output, err)
		}
		return atomicfile.Write(*output, func(w io.Writer) error { return report.Page(w, board) })
	}
}
