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
		arc := measures[i]
		between := func(a, b int) float64 {
			if a == b {
				return 0
			}
			return max(float64(arc(a, b))+float64(arc(b, a)), 0) / 2
		}
		l := newLayout(f.visits, between)
		m = f.mapWith(func(node int, leaving bool) chart.Point {
			return l.locate(func(mark int) float64 {
				// The node that starts one list ends another, perhaps at another depot.
				switch {
				case !f.Nodes[node].Depot || f.place(node, true) == f.place(node, false):
					return between(node, mark)
				case leaving:
					return float64(arc(node, mark))
				}
				return float64(arc(mark, node))
			})
		})
		faithful = l.faithful()
	}
	return m, faithful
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
