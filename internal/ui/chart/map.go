package chart

import (
	"fmt"
	"html/template"
	"math"
	"slices"
)

// Route is a line through places, each named by its label. Its two ends are depots.
type Route struct {
	Name   string
	Color  string // a CSS colour; by default, by its place in the list
	Places []Point
}

// Map draws routes in the plane, with one scale on both axes and the greater Y above.
type Map struct {
	Title  string
	Routes []Route
	// Skipped is the places that no route visits.
	Skipped []Point
}

const (
	mapWidth, mapHeight = 880.0, 620.0
	mapMargin           = 12.0
	// mostLabelled is how many places have their names beside them.
	mostLabelled = 100
)

// SVG draws the map.
func (m Map) SVG() template.HTML {
	all := slices.Clone(m.Skipped)
	for _, r := range m.Routes {
		all = append(all, r.Places...)
	}
	pixel, height := project(all)
	var c, depots canvas
	marked := map[Point]bool{}
	for i, r := range m.Routes {
		color := colorOr(r.Color, i)
		c.route(r, color, pixel, len(all))
		for k, p := range r.Places {
			at := pixel(p)
			switch isDepot := k == 0 || k == len(r.Places)-1; {
			case isDepot && !marked[at]:
				marked[at] = true
				depots.marker(at.X, at.Y, 1, "currentColor", at.Label)
			case !isDepot && len(all) <= mostDetailed:
				c.dot(at.X, at.Y, 2.5, color, at.Label)
			}
			if len(all) <= mostLabelled && k > 0 && k < len(r.Places)-1 {
				c.printf(`<text x="%.0f" y="%.0f" font-size="10">%s</text>`, at.X+4, at.Y-4, escape(at.Label))
			}
		}
	}
	var crosses []byte
	for _, p := range m.Skipped {
		crosses = fmt.Appendf(crosses, "M%.0f %.0fm-2-2l4 4m0-4l-4 4", pixel(p).X, pixel(p).Y)
	}
	if len(crosses) > 0 {
		c.printf(`<path d="%s" stroke="currentColor" opacity="0.6"><title>left out</title></path>`, crosses)
	}
	c.body.WriteString(depots.body.String())
	return c.svg(m.Title, mapWidth, height)
}

// project returns where a point goes, so that all fit, and the height of the picture.
func project(points []Point) (pixel func(Point) Point, height float64) {
	low, high := Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, p := range points {
		low, high = Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	wide, tall := max(high.X-low.X, 0), max(high.Y-low.Y, 0)
	unit := max(wide/(mapWidth-6*mapMargin), tall/mapHeight, math.SmallestNonzeroFloat64)
	left := (mapWidth - wide/unit) / 2
	pixel = func(p Point) Point {
		return Point{X: math.Round(left + (p.X-low.X)/unit), Y: math.Round(plotTop + mapMargin + (high.Y-p.Y)/unit), Label: p.Label}
	}
	return pixel, math.Ceil(plotTop + 2*mapMargin + tall/unit)
}

// route draws the legs from and to the depots faintly if there are many places, since they would hide the others.
func (c *canvas) route(r Route, color string, pixel func(Point) Point, places int) {
	line := func(points []Point) (path []byte) {
		command := 'M'
		for _, p := range points {
			path, command = fmt.Appendf(path, "%c%g %g", command, pixel(p).X, pixel(p).Y), ' '
		}
		return path
	}
	c.printf(`<g fill="none" stroke="%s" stroke-width="1.5" stroke-linejoin="round"><title>%s</title>`, color, escape(r.Name))
	if n := len(r.Places); places > mostLabelled && n > 2 {
		c.printf(`<path d="%s%s" opacity="0.2"/><path d="%s"/></g>`, line(r.Places[:2]), line(r.Places[n-2:]), line(r.Places[1:n-1]))
	} else {
		c.printf(`<path d="%s"/></g>`, line(r.Places))
	}
}
