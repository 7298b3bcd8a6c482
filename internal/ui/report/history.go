package report

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// maxEvents bounds the length of a track, and so the size of the page.
const maxEvents = 1000

// History is how the cost and the bound moved. The zero History is empty.
type History struct{ costs, bounds track }

// AddCost records a better solution.
func (h *History) AddCost(at time.Duration, cost int64, finder string) {
	h.costs.add(event{at, cost, finder})
}

// AddBound records a better bound.
func (h *History) AddBound(at time.Duration, bound int64, finder string) {
	h.bounds.add(event{at, bound, finder})
}

type event struct {
	at     time.Duration
	value  int64
	finder string
}

// track is events in order. A long one keeps its ends, and an even sample between.
type track struct {
	events  []event
	seen    int
	halved  int  // events keeps one in every 2^halved
	passing bool // the last event is there only because it is the latest
}

func (t *track) add(e event) {
	if t.passing {
		t.events = t.events[:len(t.events)-1]
	}
	if len(t.events) == maxEvents {
		for i := range maxEvents / 2 {
			t.events[i] = t.events[2*i]
		}
		t.events = t.events[:maxEvents/2]
		t.halved++
	}
	t.events, t.passing = append(t.events, e), t.seen%(1<<t.halved) != 0
	t.seen++
}

// timeline plots both tracks until the end, with a mark in each finder's colour.
func (h *History) timeline(p *ir.Problem, end time.Duration, colourOf func(finder string) string) chart.Plot {
	plot := chart.Plot{
		Title: "Cost and bound over time",
		X:     chart.Axis{Label: "seconds", Log: true},
		Y:     chart.Axis{Label: "objective", Integer: !p.IsScaled()},
	}
	costs, bounds := h.nearTheEnd()
	var marks []chart.Series
	draw := func(name string, dashed bool, events []event) {
		if len(events) == 0 {
			return
		}
		steps := chart.Series{Name: name, Style: chart.Step, Dashed: dashed, Color: "gray"}
		for _, e := range events {
			point := chart.Point{X: e.at.Seconds(), Y: p.ScaledObjective(e.value)}
			steps.Points = append(steps.Points, point)
			if e.finder == "" {
				continue
			}
			i := slices.IndexFunc(marks, func(s chart.Series) bool { return s.Name == e.finder })
			if i < 0 {
				i, marks = len(marks), append(marks, chart.Series{Name: e.finder, Style: chart.Scatter, Color: colourOf(e.finder)})
			}
			point.Label = fmt.Sprintf("%s %s by %s at %.3f s", name, p.FormatObjective(e.value), e.finder, e.at.Seconds())
			marks[i].Points = append(marks[i].Points, point)
		}
		steps.Points = append(steps.Points, chart.Point{X: end.Seconds(), Y: p.ScaledObjective(events[len(events)-1].value)})
		plot.Series = append(plot.Series, steps)
	}
	draw("cost", false, costs)
	draw("bound", true, bounds)
	plot.Series = append(plot.Series, marks...)
	return plot
}

// nearTheEnd leaves out early bounds so weak that they would flatten the plot.
func (h *History) nearTheEnd() (costs, bounds []event) {
	costs, bounds = h.costs.events, h.bounds.events
	if len(costs) == 0 || len(bounds) == 0 {
		return costs, bounds
	}
	last := bounds[len(bounds)-1].value
	distance := func(e event) float64 { return math.Abs(float64(e.value - last)) }
	for span := distance(costs[0]); span > 0 && distance(bounds[0]) > 10*span; {
		bounds = bounds[1:]
	}
	return costs, bounds
}
