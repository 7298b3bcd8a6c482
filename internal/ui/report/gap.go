package report

import (
	"cmp"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// step is a better solution or a better bound, and the gap that it left.
type step struct {
	event
	isBound bool
	gap     float64
	hasGap  bool
}

// steps merges the two tracks.
func (h *History) steps() []step {
	var all []step
	for _, e := range h.costs.events {
		all = append(all, step{event: e})
	}
	for _, e := range h.bounds.events {
		all = append(all, step{event: e, isBound: true})
	}
	slices.SortStableFunc(all, func(a, b step) int { return cmp.Compare(a.at, b.at) })
	var cost, bound *int64
	for i := range all {
		s := &all[i]
		if s.isBound {
			bound = &s.value
		} else {
			cost = &s.value
		}
		if cost != nil && bound != nil {
			s.gap, s.hasGap = race.Gap(*cost, *bound), true
		}
	}
	return all
}

func (h *History) gaps() []step {
	return slices.DeleteFunc(h.steps(), func(s step) bool { return !s.hasGap })
}

// gapPlot shows the gap until the end. A gap past 100% says no more than that one does.
func (h *History) gapPlot(end time.Duration) (plot chart.Plot, drawn bool) {
	line := chart.Series{Style: chart.Step}
	for _, s := range h.gaps() {
		line.Points = append(line.Points, chart.Point{X: s.at.Seconds(), Y: 100 * min(s.gap, 1)})
	}
	if len(line.Points) == 0 {
		return plot, false
	}
	line.Points = append(line.Points, chart.Point{X: end.Seconds(), Y: line.Points[len(line.Points)-1].Y})
	return chart.Plot{
		Title:  "Gap over time",
		X:      chart.Axis{Label: "seconds", Log: true},
		Y:      chart.Axis{Label: "percent, up to 100", FromZero: true},
		Series: []chart.Series{line},
	}, true
}

// GapLine draws the gap from the start until now as one line of a terminal, or
// returns "" if there is no gap yet.
func (h *History) GapLine(now time.Duration, width int, colour bool) string {
	const longest = 60
	gaps := h.gaps()
	if len(gaps) == 0 {
		return ""
	}
	l := &line{room: width, colour: colour}
	l.add(dim, "gap ")
	columns := min(l.room, longest)
	heights := make([]float64, max(columns, 0))
	for i, passed := 0, 0; i < columns; i++ {
		for passed < len(gaps) && gaps[passed].at <= now*time.Duration(i+1)/time.Duration(columns) {
			passed++
		}
		heights[i] = -1
		if passed > 0 {
			heights[i] = min(gaps[passed-1].gap, 1)
		}
	}
	l.add(cyan, sparkline(heights))
	return l.text.String()
}

// sparkline draws each height as a block, and a negative one as a space.
func sparkline(heights []float64) string {
	blocks := []rune("▁▂▃▄▅▆▇█")
	tallest := slices.Max(append(heights, 0))
	drawn := make([]rune, len(heights))
	for i, height := range heights {
		switch {
		case height < 0:
			drawn[i] = ' '
		case height == 0:
			drawn[i] = blocks[0]
		default:
			drawn[i] = blocks[int(height/tallest*float64(len(blocks)-1)+0.5)]
		}
	}
	return string(drawn)
}
