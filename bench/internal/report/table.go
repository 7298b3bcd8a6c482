// Package report lays out scored results as Markdown or as an HTML page.
package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/regatta-solver/regatta/bench/internal/corpus"
	"github.com/regatta-solver/regatta/bench/internal/score"
)

// Table is a header and rows of plain text.
type Table struct {
	Header []string
	Rows   [][]string
}

// Markdown writes the table with its first column to the left, the rest to the right.
func (t Table) Markdown() string {
	var text strings.Builder
	line := func(cells []string) {
		for _, cell := range cells {
			text.WriteString("| " + escape(cell) + " ")
		}
		text.WriteString("|\n")
	}
	line(t.Header)
	text.WriteString("| --- |" + strings.Repeat(" ---: |", len(t.Header)-1) + "\n")
	for _, row := range t.Rows {
		line(row)
	}
	return text.String()
}

func escape(s string) string {
	return strings.NewReplacer("|", `\|`, "<", `\<`, `\`, `\\`).Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s))
}

func points(p float64) string { return strconv.FormatFloat(p, 'f', -1, 64) }

// Scores is the main table: a row for each solver, and the virtual best.
func Scores(b *score.Board) Table {
	var cops int
	var halves [2]int
	for _, row := range b.Rows {
		if row.Sense.Optimizes() {
			cops++
		}
		halves[corpus.Half(row.Instance)]++
	}
	of := func(name string, count int) string { return fmt.Sprintf("%s (%d)", name, count) }
	t := Table{Header: []string{"Solver", of("Score", len(b.Rows)), of("CSP", len(b.Rows)-cops), of("COP", cops),
		of("Half 0", halves[0]), of("Half 1", halves[1]), "Finished", "Optima", "Wrong", "Failed", "Median peak MiB"}}
	for i, total := range b.Totals() {
		faults := []string{strconv.Itoa(total.Wrong), strconv.Itoa(total.Failed), ""}
		if i == len(b.Solvers) {
			faults = make([]string, 3)
		} else if total.MedianMemory > 0 {
			faults[2] = fmt.Sprintf("%.0f", float64(total.MedianMemory)/(1<<20))
		}
		t.Rows = append(t.Rows, append([]string{total.Solver, points(total.Score()), points(total.CSP), points(total.COP),
			points(total.Halves[0]), points(total.Halves[1]), strconv.Itoa(total.Settled), strconv.Itoa(total.Optima)}, faults...))
	}
	return t
}

// Challenge has the first solver's duels.
func Challenge(b *score.Board) Table {
	t := Table{Header: []string{b.Solvers[0] + " against", "Challenge score", "Closed"}}
	for _, d := range b.Duels() {
		t.Rows = append(t.Rows, []string{d.Rival, fmt.Sprintf("%.1f to %.1f", d.Points[0], d.Points[1]), fmt.Sprintf("%d to %d", d.Closed[0], d.Closed[1])})
	}
	return t
}

// Instances has a row for each instance that keep accepts, and a column for each solver.
func Instances(b *score.Board, keep func(score.Row) bool, cell func(score.Row, score.Run) string) Table {
	t := Table{Header: append([]string{"Instance"}, b.Solvers...)}
	for _, row := range b.Rows {
		if keep == nil || keep(row) {
			cells := []string{row.Instance}
			for _, run := range row.Runs {
				cells = append(cells, cell(row, run))
			}
			t.Rows = append(t.Rows, cells)
		}
	}
	return t
}

// Outcome is a run's answer, with its time if it finished.
func Outcome(row score.Row, run score.Run) string {
	switch {
	case run.Wrong:
		return "WRONG: " + score.Describe(run.Claim)
	case run.Settles(row.Sense):
		return fmt.Sprintf("%s, %.2f s", score.Describe(run.Claim), run.Seconds)
	case run.Bound != nil && row.Sense.Optimizes():
		return fmt.Sprintf("%s, bound %d", score.Describe(run.Claim), *run.Bound)
	}
	return score.Describe(run.Claim)
}

// Losses lists the instances on which a solver scores less than another.
func Losses(b *score.Board, solver string) (Table, error) {
	column := slices.Index(b.Solvers, solver)
	if column < 0 {
		return Table{}, fmt.Errorf("%q is not among the solvers compared: %s", solver, strings.Join(b.Solvers, ", "))
	}
	t := Instances(b, func(row score.Row) bool { return row.Runs[column].Points < row.Best.Points }, Outcome)
	senses := map[string]string{}
	for _, row := range b.Rows {
		senses[row.Instance] = string(row.Sense)
	}
	t.Header = slices.Insert(t.Header, 1, "Sense")
	for i, cells := range t.Rows {
		t.Rows[i] = slices.Insert(cells, 1, senses[cells[0]])
	}
	return t, nil
}

// Remarks says under what terms the scores hold, and what they leave out.
func Remarks(b *score.Board) string {
	var solutions, checked, confirmed int
	for _, row := range b.Rows {
		for _, run := range row.Runs {
			// A team's solution is one of its members'.
			repeated := run.Solver == run.Team && slices.ContainsFunc(row.Runs, func(m score.Run) bool {
				return m.Team == run.Team && m.Solver != m.Team && m.Command == run.Command
			})
			if run.Standing().HasSolution() && !repeated {
				solutions++
				if run.Checked {
					checked++
				}
				if run.Confirmed {
					confirmed++
				}
			}
		}
	}
	text := fmt.Sprintf("Terms: %s. Solutions checked: %d of %d", score.DescribeTerms(b.Terms), checked, solutions)
	if confirmed > 0 {
		text += fmt.Sprintf(", %d of them by the external checker too", confirmed)
	}
	if b.Partial > 0 {
		text += fmt.Sprintf(". Instances left out because not every solver ran them: %d", b.Partial)
	}
	return text + "."
}

// Footer is the remarks and the contradictions, in Markdown.
func Footer(b *score.Board) string {
	text := "\n" + Remarks(b) + "\n"
	if len(b.Findings) > 0 {
		text += "\nContradictions:\n\n"
	}
	for _, f := range b.Findings {
		text += "- " + escape(f.String()) + "\n"
	}
	return text
}
