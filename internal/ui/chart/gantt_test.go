package chart

import (
	"fmt"
	"html/template"
	"math/rand/v2"
	"slices"
	"testing"
)

func paths(t *testing.T, svg template.HTML) (list []string) {
	t.Helper()
	for _, e := range elements(t, svg, func(e element) bool { return e.XMLName.Local == "path" }) {
		list = append(list, e.Path)
	}
	return list
}

// The axis runs from 0 to 1,000, over the pixels 12 to 840.
func TestATrackHasEachPartInItsPlace(t *testing.T) {
	svg := Gantt{Tracks: []Track{{
		Spans:  []Span{{Start: 0, End: 250, Setup: true}, {Start: 250, End: 1000, Pauses: []Period{{500, 750}}}},
		Breaks: []Period{{-500, -400}, {500, 750}, {2000, 3000}},
		Load:   []Level{{250, 2}, {1000, 0}}, Capacity: []Level{{0, 4}, {-9, 1}, {250, 4}, {5000, 1}},
	}}}.SVG()
	got := paths(t, svg)
	for part, want := range map[string]string{
		"set-up":   "M12.0 45H218.0v8H12.0z",
		"work":     "M219.0 40H426.0v18H219.0zM633.0 40H839.0v18H633.0z",
		"pause":    "M426.0 47.5H633.0v3H426.0z",
		"break":    "M426.0 36H633.0v69H426.0z",
		"load":     "M219.0 102H219.0V82.0H840.0V102.0V102z",
		"capacity": "M12.0 62.0H12.0V92.0H219.0V62.0H840.0",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("the %s is not %s, but one of %q", part, want, got)
		}
	}
	for _, name := range []string{"set-up", "pause", "break", "capacity"} {
		if len(elements(t, svg, func(e element) bool { return e.Text == name })) != 1 {
			t.Errorf("the key lacks %q", name)
		}
	}
}

func TestAMapHasOneScale(t *testing.T) {
	depot := Point{X: -5, Y: 0}
	svg := Map{Routes: []Route{{Places: []Point{depot, {X: 5, Y: 0}, {X: 5, Y: 20}, depot}}}}.SVG()
	if got, want := paths(t, svg), "M285 668 595 668 595 48 285 668"; !slices.Contains(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	paths(t, Map{Routes: []Route{{Places: []Point{depot, depot, depot}}}}.SVG())
}

func TestCrowdedChartsStaySmall(t *testing.T) {
	const n = 100_000
	random := rand.New(rand.NewPCG(1, 2))
	var machine, resource, vehicle Track
	var tour Route
	for i := range n {
		at, name := float64(10*i), fmt.Sprint("task ", i)
		machine.Spans, machine.Breaks = append(machine.Spans, Span{Name: name, Start: at, End: at + 7, Color: Color(i)}), append(machine.Breaks, Period{at + 8, at + 9})
		resource.Spans, resource.Load = append(resource.Spans, Span{Start: at, End: at + 500}), append(resource.Load, Level{at, random.Float64()})
		vehicle.Stops = append(vehicle.Stops, Stop{Name: name, At: at})
		tour.Places = append(tour.Places, Point{X: random.Float64(), Y: random.Float64(), Label: name})
	}
	tour.Places = tour.Places[:n/10]
	for name, svg := range map[string]template.HTML{"tracks": Gantt{Tracks: []Track{machine, resource, vehicle}}.SVG(), "map": Map{Routes: []Route{tour}}.SVG()} {
		if len(paths(t, svg)) == 0 || len(svg) < 10_000 || len(svg) > 100_000 {
			t.Errorf("%s: %d bytes", name, len(svg))
		}
	}
}

func TestNamesOfTracksAndRoutesStayText(t *testing.T) {
	const name = `"><b>&`
	place := Point{Label: name}
	for _, svg := range []template.HTML{
		Gantt{Title: name, Tracks: []Track{{Name: name, Color: name, Spans: []Span{{Name: name, Color: name, End: 1}}, Stops: []Stop{{Name: name}}}}}.SVG(),
		Map{Title: name, Routes: []Route{{Name: name, Color: name, Places: []Point{place, place, place}}}, Skipped: []Point{place}}.SVG(),
	} {
		markup, texts := elements(t, svg, func(e element) bool { return e.XMLName.Local == "b" }), elements(t, svg, func(e element) bool { return e.Text == name })
		if len(markup) > 0 || len(texts) < 5 {
			t.Errorf("the name is markup %d times, and text %d times, in %s", len(markup), len(texts), svg)
		}
	}
}
