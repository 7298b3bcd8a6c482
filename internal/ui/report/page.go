package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

//go:embed page.html
var pageTemplate string

// How many of each the page lists.
const (
	mostConflicted = 12
	mostFAC        = 200
)

type page struct {
	Title                  string
	Facts                  []fact
	Timeline, Gap, Gantt   template.HTML
	MoreTracks             int
	Fleets                 []fleetView
	MoreFleets             int
	Grids                  []grid
	MoreGrids              int
	Presolve               *presolve.Report
	Steps                  []stepRow
	Sampled                bool // Steps leaves some out
	Strategies             []strategyRow
	Variables, Constraints []blameRow
	Traced                 bool // the run has told where its conflicts lay
	FAC                    []string
	MoreFAC                int
	Faults                 []string
}

type fact struct{ Name, Value string }

type strategyRow struct {
	race.Share
	Colour   string
	Fraction float64 // of the time of all
	Won      bool
}

type stepRow struct{ Time, Cost, Bound, Gap, Finder, Colour string }

type blameRow struct {
	Name      string
	Conflicts int64
	Fraction  float64 // of the first row's
}

// IsPage recognises the start of a page that WritePage wrote, in any release.
func IsPage(head, _ []byte) bool {
	return regexp.MustCompile(`^<!doctype html>\n(<.*>\n){5}<title>[^<]* - Regatta</title>\n<style>\n`).Match(head)
}

// WritePage writes a run of the problem as one HTML page that
// needs no script and no other file. Any coordinates are those of the places of its routes.
func (h *History) WritePage(w io.Writer, title string, p *ir.Problem, r *race.Result, coordinates ...chart.Point) error {
	layout, err := template.New("page").Funcs(template.FuncMap{"percent": percent, "grouped": grouped, "count": count}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	var named []string
	colourOf := func(strategy string) string {
		if !slices.Contains(named, strategy) {
			named = append(named, strategy)
		}
		return chart.Color(slices.Index(named, strategy))
	}
	content := page{Title: title, Traced: r.Blame != nil, Facts: facts(p, r), Faults: r.Faults, MoreFAC: max(len(r.FAC)-mostFAC, 0)}
	content.Presolve = r.Presolve
	total := time.Nanosecond
	for _, s := range r.Strategies {
		total += s.Time
	}
	for _, s := range r.Strategies {
		content.Strategies = append(content.Strategies, strategyRow{s, colourOf(s.Name), float64(s.Time) / float64(total), s.Name == r.Winner})
	}
	if plot := h.timeline(p, r.Elapsed, colourOf); len(plot.Series) > 0 {
		content.Timeline = plot.SVG()
	}
	if plot, drawn := h.gapPlot(r.Elapsed); drawn {
		content.Gap = plot.SVG()
	}
	content.Steps, content.Sampled = h.stepRows(p, colourOf), h.costs.halved+h.bounds.halved > 0
	if r.Best != nil && len(r.Best.Values) == len(p.Vars) {
		content.showSolution(p, r.Best.Values, coordinates)
	}
	content.Variables, content.Constraints = blame(p, r.Blame[:min(len(r.Blame), len(p.Constraints))])
	for _, x := range r.FAC[:min(len(r.FAC), mostFAC)] {
		content.FAC = append(content.FAC, p.Vars[x].Name)
	}
	return layout.Execute(w, content)
}

func (content *page) showSolution(p *ir.Problem, values []int64, coordinates []chart.Point) {
	s := newSchedule(p, values)
	var l *lifted
	if constraint.ExtentOf(p).Nodes > 0 || len(s.tracks) == 0 && len(p.Constraints) <= mostLifted {
		l = lift(p, values)
	}
	if l != nil && len(s.tracks) == 0 {
		for _, machine := range l.machines() {
			s.addResource("", machine)
		}
	}
	if l != nil {
		all := l.Sequences()
		for _, q := range all[:min(len(all), mostFleets)] {
			content.Fleets = append(content.Fleets, newFleet(l, q).view(coordinates))
		}
		content.MoreFleets = len(all) - len(content.Fleets)
	}
	if slices.ContainsFunc(s.tracks, func(t chart.Track) bool { return len(t.Spans) > 0 }) {
		content.Gantt = chart.Gantt{Title: "Schedule", Tracks: s.tracks}.SVG()
	}
	content.MoreTracks = s.omitted
	content.Grids, content.MoreGrids = grids(p, values)
}

func (h *History) stepRows(p *ir.Problem, colourOf func(finder string) string) []stepRow {
	var rows []stepRow
	for _, s := range h.steps() {
		row := stepRow{Time: fmt.Sprintf("%.3f", s.at.Seconds()), Finder: s.finder, Colour: colourOf(s.finder)}
		if s.isBound {
			row.Bound = p.FormatObjective(s.value)
		} else {
			row.Cost = p.FormatObjective(s.value)
		}
		if s.hasGap {
			row.Gap = percent(s.gap)
		}
		rows = append(rows, row)
	}
	return rows
}

func count(n int) string { return grouped(int64(n)) }

func facts(p *ir.Problem, r *race.Result) []fact {
	list := []fact{{"status", r.Status.String()}}
	if r.Best != nil && len(p.Objectives) > 0 {
		list = append(list, fact{"cost", p.FormatObjective(r.Best.Objective)})
	}
	if r.HasBound {
		list = append(list, fact{"bound", p.FormatObjective(r.Bound)})
		if r.Best != nil {
			list = append(list, fact{"gap", percent(race.Gap(r.Best.Objective, r.Bound))})
		}
	}
	return append(list,
		fact{"time", fmt.Sprintf("%.2f s", r.Elapsed.Seconds())},
		fact{"solutions", grouped(r.Solutions)},
		fact{"conflicts", grouped(r.Conflicts)},
		fact{"variables", grouped(int64(len(p.Vars)))},
		fact{"constraints", grouped(int64(len(p.Constraints)))})
}

// blame ranks constraints by their conflicts, and variables by those of their constraints.
func blame(p *ir.Problem, byConstraint []int64) (variables, constraints []blameRow) {
	byVariable := make([]int64, len(p.Vars))
	for c, conflicts := range byConstraint {
		if conflicts == 0 {
			continue
		}
		for _, x := range ir.Scope(p.Constraints[c].Body) {
			if !p.Vars[x].Hidden {
				byVariable[x] += conflicts
			}
		}
	}
	variables = highest(byVariable, func(x int) string { return p.Vars[x].Name })
	constraints = highest(byConstraint, func(c int) string {
		return fmt.Sprintf("%s, line %d", p.Constraints[c].Label(), p.Constraints[c].Line)
	})
	return variables, constraints
}

func highest(counts []int64, name func(index int) string) []blameRow {
	var order []int
	for i, n := range counts {
		if n > 0 {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), a-b) })
	var rows []blameRow
	for _, i := range order[:min(len(order), mostConflicted)] {
		rows = append(rows, blameRow{name(i), counts[i], float64(counts[i]) / float64(counts[order[0]])})
	}
	return rows
}
