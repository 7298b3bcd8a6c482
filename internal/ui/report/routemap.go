package report

import (
	"fmt"

	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// mapAt reports false unless each place of the routes has coordinates.
func (f *fleet) mapAt(coordinates []chart.Point) (m chart.Map, complete bool) {
	complete = true
	m = f.mapWith(func(node int, leaving bool) chart.Point {
		place := f.place(node, leaving)
		if place < 0 || place >= len(coordinates) {
			complete = false
			return chart.Point{}
		}
		return coordinates[place]
	})
	return m, complete
}

// mapByDistances takes the first numbers on arcs that are close to distances in a plane.
func (f *fleet) mapByDistances() (m chart.Map, faithful bool) {
	measures := []func(from, to int) int64{f.Classes[0].Cost}
	for _, matrix := range f.matrices {
		if matrix.Cells != nil {
			measures = append(measures, matrix.At)
		}
	}
	for i := 0; i < len(measures) && len(f.visits) > 1 && !faithful; i++ {
		d := distances{f, measures[i]}
		l := newLayout(f.visits, func(a, b int) float64 { return d.between(a, b, true) })
		m = f.mapWith(func(node int, leaving bool) chart.Point {
			return l.locate(func(mark int) float64 { return d.between(node, mark, leaving) })
		})
		faithful = l.faithful()
	}
	return m, faithful
}

// distances reads the numbers on a fleet's arcs. A file's arc that no route can take may have lost its number.
type distances struct {
	*fleet
	arc func(from, to int) int64
}

// known returns the mean of the two ways between a node and a visit, of those that have a number.
func (d distances) known(node, visit int, leaving bool) (mean float64, known bool) {
	if node == visit {
		return 0, true
	}
	// The node that starts one list ends another, perhaps at another depot.
	both, ways := d.place(node, true) == d.place(node, false), 0.0
	for k, way := range [...][2]int{{node, visit}, {visit, node}} {
		length := d.arc(way[0], way[1])
		if (both || leaving == (k == 0)) && (length > 0 || d.Allows(way[0], way[1]) && d.Nodes[way[0]].Arcs.Size() > 1) {
			mean, ways = mean+max(float64(length), 0), ways+1
		}
	}
	return mean / max(ways, 1), ways > 0
}

// between guesses an unknown distance from the shortest way round by some other visits.
func (d distances) between(node, visit int, leaving bool) float64 {
	const detours = 200
	direct, known := d.known(node, visit, leaving)
	for k := 0; !known && k < len(d.visits); k += len(d.visits)/detours + 1 {
		there, first := d.known(node, d.visits[k], leaving)
		onward, second := d.known(d.visits[k], visit, true)
		if first && second && (direct == 0 || there+onward < direct) {
			direct = there + onward
		}
	}
	return direct
}

func (f *fleet) mapWith(locate func(node int, leaving bool) chart.Point) chart.Map {
	m := chart.Map{Title: "Map"}
	for _, t := range f.trips {
		route := chart.Route{Name: t.name()}
		for k, node := range t.nodes {
			p := locate(node, k == 0)
			p.Label = fmt.Sprint(f.place(node, k == 0))
			route.Places = append(route.Places, p)
		}
		m.Routes = append(m.Routes, route)
	}
	for _, node := range f.skipped {
		m.Skipped = append(m.Skipped, locate(node, false))
	}
	return m
}
