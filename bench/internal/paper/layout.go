package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/bench/internal/config"
	"github.com/regatta-solver/regatta/bench/internal/report"
	"github.com/regatta-solver/regatta/bench/internal/results"
	"github.com/regatta-solver/regatta/bench/internal/score"
)

// Entrants runs each strategy of the study alone, on one worker, and without
// presolve, so that it searches the network that a paper's solver would.
func (s Study) Entrants(regatta string) []config.Entrant {
	var entrants []config.Entrant
	for _, mix := range s.Mixes {
		words := []string{strings.ReplaceAll(regatta, "$", "$$"), "{file}", "-p", "1", "--mix", s.inFull(mix), "--json", "--seed", "{seed}", "-t", "{milliseconds}ms"}
		format := config.JSON
		if s.Planning {
			words, format = slices.Insert(words, 1, "plan", "--time-model", "cpt", "{data}"), config.PDDL
		} else {
			words = append(words, "--no-presolve")
		}
		solver := config.Solver{Name: mix, Command: config.Words(words...), Format: format, Cores: 1, Uncompressed: true}
		entrants = append(entrants, config.Entrant{Solvers: []config.Solver{solver}})
	}
	return entrants
}

// inFull adds the paper's settings to a strategy, if that is an ordering.
func (s Study) inFull(mix string) string {
	name, _, _ := strings.Cut(mix, ":")
	if s.Settings == "" || name == "sls" || name == "fac" {
		return mix
	}
	return mix + ":" + s.Settings
}

// Markdown lays out the study's results, given those of each seed.
func (s Study) Markdown(boards []*score.Board) string {
	b := pooled(boards)
	footer := report.Footer(b)
	if s.Settings != "" {
		footer += "\nEvery ordering has the settings " + s.Settings + ".\n"
	}
	if len(boards) > 1 {
		footer += fmt.Sprintf("\nThat is the first of %d seeds. Scores are summed over them; decisions and seconds are medians, with the range.\n", len(boards))
	}
	if s.Planning {
		const legend = "Decisions and seconds are totals over the instances that every strategy solved."
		return fmt.Sprintf("## %s\n\n%s\n\n%s%s", s.Title, legend, byFamily(b).Markdown(), footer)
	}
	if len(s.Instances) == 0 {
		return fmt.Sprintf("## %s\n\n%s%s", s.Title, s.ranking(b).Markdown(), footer)
	}
	return fmt.Sprintf("## %s\n\nDecisions (assignments and refutations), and seconds.\n\n%s%s", s.Title, s.efforts(b).Markdown(), footer)
}

// ranking sorts the strategies by score, leaving the virtual best last.
func (s Study) ranking(b *score.Board) report.Table {
	t, totals := report.Scores(b), b.Totals()
	t.Header[0] = "Strategy"
	scores := map[string]float64{}
	for i, total := range totals {
		scores[total.Solver] = total.Score()
		if s.CountFAC {
			share := ""
			if i < len(b.Solvers) {
				share = fmt.Sprintf("%d (%.0f%%)", total.WithFAC, 100*float64(total.WithFAC)/float64(max(len(b.Rows), 1)))
			}
			t.Rows[i] = append(t.Rows[i], share)
		}
	}
	if s.CountFAC {
		t.Header = append(t.Header, "With FAC variables")
	}
	t.Header = append(t.Header, "Behind the best, with a 95% interval")
	best := slices.Index(b.Solvers, slices.MaxFunc(b.Solvers, func(x, y string) int { return cmp.Compare(scores[x], scores[y]) }))
	for i := range totals {
		behind := ""
		if i < len(b.Solvers) && i != best {
			points, margin := lead(b, best, i)
			behind = strings.Replace(fmt.Sprintf("%g ± %.1f", points, margin), "+Inf", "∞", 1)
		}
		t.Rows[i] = append(t.Rows[i], behind)
	}
	slices.SortStableFunc(t.Rows[:len(b.Solvers)], func(x, y []string) int { return cmp.Compare(scores[y[0]], scores[x[0]]) })
	return t
}

// efforts has a row for each strategy, since they outnumber the instances.
func (s Study) efforts(b *score.Board) report.Table {
	t := report.Table{Header: []string{"Strategy"}}
	for _, mix := range b.Solvers {
		t.Rows = append(t.Rows, []string{mix})
	}
	for _, rows := range byInstance(b) {
		t.Header = append(t.Header, rows[0].Instance)
		for i := range b.Solvers {
			t.Rows[i] = append(t.Rows[i], s.effort(rows, i))
		}
	}
	return t
}

// effort describes one solver's runs on one instance.
func (s Study) effort(rows []score.Row, solver int) string {
	var decisions, fac []int64
	var seconds []float64
	unfinished := 0
	for _, row := range rows {
		run := row.Runs[solver]
		if run.Wrong || run.Decisions == nil {
			return report.Outcome(row, run)
		}
		if run.Status == results.Unknown {
			unfinished++
		}
		if run.FACVariables != nil {
			fac = append(fac, *run.FACVariables)
		}
		decisions, seconds = append(decisions, *run.Decisions), append(seconds, run.Seconds)
	}
	text := fmt.Sprint(median(decisions))
	if least, most := slices.Min(decisions), slices.Max(decisions); least < most {
		text += fmt.Sprintf(" (%d to %d)", least, most)
	}
	switch unfinished {
	case len(rows):
		text = "unfinished after " + text
	case 0:
		text += fmt.Sprintf(", %.2f s", median(seconds))
	default:
		text += fmt.Sprintf(", %.2f s, %d unfinished", median(seconds), unfinished)
	}
	if s.CountFAC && len(fac) > 0 {
		text += fmt.Sprintf(", %d FAC", median(fac))
	}
	return text
}
