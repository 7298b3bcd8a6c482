// Package report shows a race: live on a terminal, and afterwards as a web page.
package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// The terminal's codes for text styles.
const (
	plain = ""
	bold  = "1"
	dim   = "2"
	green = "32"
	cyan  = "36"
)

// Printable escapes whatever a terminal might obey instead of showing.
func Printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return safe.String()
}

// line is styled text, cut to a width.
type line struct {
	text   strings.Builder
	room   int
	colour bool
}

func (l *line) add(style, text string) {
	runes := []rune(Printable(text))
	runes = runes[:min(len(runes), max(l.room, 0))]
	l.room -= len(runes)
	if l.colour && style != plain {
		fmt.Fprintf(&l.text, "\x1b[%sm%s\x1b[0m", style, string(runes))
	} else {
		l.text.WriteString(string(runes))
	}
}

func (l *line) field(name, style, value string) {
	l.add(dim, name+" ")
	l.add(style, value+"   ")
}

// Frame draws the state of a race in at least two lines, and otherwise within
// the given size.
func Frame(p race.Progress, problem *ir.Problem, width, height int, colour bool) []string {
	var lines []*line
	next := func() *line {
		lines = append(lines, &line{room: width, colour: colour})
		return lines[len(lines)-1]
	}
	head := next()
	head.field("time", bold, fmt.Sprintf("%.1fs", p.Elapsed.Seconds()))
	if p.Best != nil && (p.HasBound || p.Best.Objective != 0) { // only then is there surely an objective
		head.field("best", green, problem.FormatObjective(p.Best.Objective))
	}
	if p.HasBound {
		head.field("bound", cyan, problem.FormatObjective(p.Bound))
	}
	if p.HasBound && p.Best != nil {
		head.field("gap", bold, percent(race.Gap(p.Best.Objective, p.Bound)))
	}
	counts := next()
	counts.field("solutions", plain, grouped(p.Solutions))
	counts.field("decisions", plain, grouped(p.Decisions))
	counts.field("conflicts", plain, grouped(p.Conflicts))

	if p.Best != nil && p.Best.Finder != "" && height > len(lines) {
		finders := next()
		finders.field("best by", plain, p.Best.Finder)
		if p.HasBound && p.BoundFinder != "" {
			finders.field("bound by", plain, p.BoundFinder)
		}
	}

	if r := p.Presolve; r != nil && height > len(lines)+1 {
		size := next()
		size.field("presolve: variables", plain, count(r.Before.Variables)+" to "+count(r.After.Variables))
		size.field("constraints", plain, count(r.Before.Constraints)+" to "+count(r.After.Constraints))
	}

	const cell = 36
	columns, rows := max(width/cell, 1), max(height-len(lines), 0)
	if len(p.Running) <= min(rows, 4) {
		columns = 1
	}
	for i, name := range p.Running[:min(len(p.Running), rows*columns)] {
		if i%columns == 0 {
			next()
		}
		if name == "" {
			name = "idle"
		}
		if columns > 1 {
			name = fmt.Sprintf("%-25.25s ", name)
		}
		row := lines[len(lines)-1]
		row.add(dim, fmt.Sprintf("worker %-3d", i+1))
		row.add(plain, name)
	}
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = l.text.String()
	}
	return texts
}

func percent(fraction float64) string { return fmt.Sprintf("%.1f%%", 100*fraction) }

// grouped writes a count with commas between the thousands.
func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
