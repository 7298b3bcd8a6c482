package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"

	"github.com/regatta-solver/regatta/bench/internal/score"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

//go:embed page.html
var pageTemplate string

// shortestTime keeps the noise of starting a process off the log axes.
const shortestTime = 0.01

// IsPage recognises the start of a page that Page wrote, in any release.
func IsPage(head, _ []byte) bool {
	return regexp.MustCompile(`^\s*<!DOCTYPE html>\n(<.*>\n){5}<title>Solver benchmark</title>\n<style>\n`).Match(head)
}

// Page writes one HTML page that needs no other file. Its scatter plots set the
// first solver against each of the others.
func Page(w io.Writer, b *score.Board) error {
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	var scatters []template.HTML
	for other := 1; other < len(b.Solvers); other++ {
		scatters = append(scatters, scatter(b, other).SVG())
	}
	bars := chart.Bars{Title: "Score"}
	for i, total := range b.Totals() {
		bars.Bars = append(bars.Bars, chart.Bar{Name: total.Solver, Value: total.Score(), Color: colour(b, i)})
	}
	return page.Execute(w, struct {
		Remarks           string
		Findings          []score.Finding
		Scores, Instances Table
		Bars, Cactus      template.HTML
		Scatters          []template.HTML
	}{Remarks(b), b.Findings, Scores(b), Instances(b, nil, Outcome), bars.SVG(), cactus(b).SVG(), scatters})
}

func colour(b *score.Board, column int) string {
	if column == len(b.Solvers) {
		return "#888"
	}
	return chart.Color(column)
}

func cactus(b *score.Board) chart.Plot {
	plot := chart.Plot{
		Title: "Instances finished within a time",
		X:     chart.Axis{Label: "instances finished", FromZero: true, Integer: true},
		Y:     chart.Axis{Label: "seconds", Log: true},
	}
	for i, total := range b.Totals() {
		virtual := i == len(b.Solvers)
		series := chart.Series{Name: total.Solver, Markers: !virtual, Dashed: virtual, Color: colour(b, i)}
		for _, row := range b.Rows {
			if run := row.Column(i); run.Standing().Settles(row.Sense) {
				series.Points = append(series.Points, chart.Point{Y: max(run.Seconds, shortestTime), Label: fmt.Sprintf("%s: %.2f s", row.Instance, run.Seconds)})
			}
		}
		slices.SortStableFunc(series.Points, func(p, q chart.Point) int { return cmp.Compare(p.Y, q.Y) })
		for rank := range series.Points {
			series.Points[rank].X = float64(rank + 1)
		}
		plot.Series = append(plot.Series, series)
	}
	return plot
}

func scatter(b *score.Board, other int) chart.Plot {
	plot := chart.Plot{
		Title: b.Solvers[0] + " and " + b.Solvers[other], Diagonal: true,
		X:      chart.Axis{Label: b.Solvers[0] + ", seconds", Log: true},
		Y:      chart.Axis{Label: b.Solvers[other] + ", seconds", Log: true},
		Series: []chart.Series{{Name: "CSP", Style: chart.Scatter}, {Name: "COP", Style: chart.Scatter}},
	}
	for _, row := range b.Rows {
		time := func(run score.Run) (seconds float64, finished bool) {
			if !run.Standing().Settles(row.Sense) {
				return b.Terms.Limit, false
			}
			return min(max(run.Seconds, shortestTime), b.Terms.Limit), true
		}
		x, firstFinished := time(row.Runs[0])
		y, otherFinished := time(row.Runs[other])
		series := &plot.Series[0]
		if row.Sense.Optimizes() {
			series = &plot.Series[1]
		}
		if firstFinished || otherFinished {
			label := fmt.Sprintf("%s: %s against %s", row.Instance, Outcome(row, row.Runs[0]), Outcome(row, row.Runs[other]))
			series.Points = append(series.Points, chart.Point{X: x, Y: y, Label: label})
		}
	}
	return plot
}
