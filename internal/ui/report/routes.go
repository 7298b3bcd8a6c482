package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// How much of a solution's routes the page shows.
const (
	mostFleets     = 4
	mostQuantities = 3
)

// fleetView is what the page says of a sequence or a circuit.
type fleetView struct {
	Name, Summary string
	Map           template.HTML
	LaidOut       bool // the map comes from distances
	Charts        []template.HTML
	MoreTracks    int
	Trips         []tripRow
	Skipped       string
}

type tripRow struct {
	Name, Colour, Places string
	Stops                int
}

// fleet is a sequence in a solution.
type fleet struct {
	*structure.Sequence
	solution *lifted
	matrices []*constraint.Matrix // those of the totals, and then of the quantities
	trips    []trip               // those that have a visit
	vehicles int
	visits   []int
	skipped  []int
}

// trip is the nodes of a list, with the depot at each end.
type trip struct {
	list  int
	nodes []int
}

func (t trip) name() string { return fmt.Sprint("vehicle ", t.list) }

func newFleet(l *lifted, q *structure.Sequence) *fleet {
	f := &fleet{Sequence: q, solution: l}
	for _, total := range q.Totals {
		f.matrices = append(f.matrices, total.Values[0])
	}
	for _, by := range q.Quantities {
		f.matrices = append(f.matrices, by.Steps.Least[0])
	}
	next := func(node int) int { return int(l.values[q.Next[node]] - q.Base) }
	lists := q.Lists
	for node := range q.Next {
		switch {
		case q.Nodes[node].Depot, f.place(node, true) < f.place(0, true): // the second is a reload, as depots come first
		case next(node) == node:
			f.skipped = append(f.skipped, node)
		case len(lists) == 0: // any node may be left out, so the first that is not stands for a depot
			lists = []structure.List{{Start: node, End: node}}
		default:
			f.visits = append(f.visits, node)
		}
	}
	for _, list := range lists {
		t := trip{list: f.vehicles, nodes: []int{list.Start}}
		for at := next(list.Start); at != list.End && at >= 0 && at < len(q.Next) && len(t.nodes) < len(q.Next); at = next(at) {
			t.nodes = append(t.nodes, at)
		}
		if len(t.nodes) > 1 {
			f.trips = append(f.trips, trip{t.list, append(t.nodes, list.End)})
		}
		// A file may lead from the end of each route to the start of the next by a list of its own.
		if len(t.nodes) > 1 || q.Nodes[list.Start].Arcs.Size() > 1 || q.Nodes[0].List != flat.NoVar {
			f.vehicles++
		}
	}
	return f
}

// place returns the user's number for a node, as a vehicle leaves it or else as one arrives.
func (f *fleet) place(node int, leaving bool) int {
	for _, m := range f.matrices {
		switch {
		case m.Tails == nil:
		case leaving:
			return int(m.Tails[node])
		default:
			return int(m.Heads[node])
		}
	}
	return node + int(f.Base)
}

func (f *fleet) places(t trip) []string {
	names := make([]string, len(t.nodes))
	for k, node := range t.nodes {
		names[k] = fmt.Sprint(f.place(node, k == 0))
	}
	return names
}

func (f *fleet) view(coordinates []chart.Point) fleetView {
	v := fleetView{Name: cmp.Or(f.solution.originOf(f.Circuit).Name, f.solution.arrayOf(f.Next), "routes"), MoreTracks: max(len(f.trips)-mostTracks, 0)}
	v.Summary = fmt.Sprintf("Stops: %s. Left out: %s. Vehicles in use: %d of %d.", count(len(f.visits)), count(len(f.skipped)), len(f.trips), f.vehicles)
	for k, t := range f.trips {
		places := slices.Compact(f.places(t)) // reloads in a row are one
		v.Trips = append(v.Trips, tripRow{t.name(), chart.Color(k), strings.Join(places, " "), max(len(places)-2, 0)})
	}
	v.Skipped = strings.Join(collect.Map(f.skipped, func(node int) string { return fmt.Sprint(f.place(node, false)) }), " ")
	if len(f.trips) == 0 {
		return v
	}
	if drawn, given := f.mapAt(coordinates); given {
		v.Map = drawn.SVG()
	} else if drawn, v.LaidOut = f.mapByDistances(); v.LaidOut {
		v.Map = drawn.SVG()
	}
	for i := range f.Quantities {
		if by := &f.Quantities[i]; len(v.Charts) < mostQuantities && f.isTelling(by) {
			v.Charts = append(v.Charts, f.along(by).SVG())
		}
	}
	if len(v.Charts) == 0 {
		v.MoreTracks = 0
	}
	return v
}

// isTelling is false for the quantities that only restate the order, and for one whose
// levels a file computes, as those have no values here.
func (f *fleet) isTelling(by *structure.Quantity) bool {
	name, own := f.solution.originOf(by.Steps).Name, f.solution.originOf(f.Circuit).Name
	return name != own+"_positions" && name != own+"_previous" && by.Steps.Holds(f.solution.values)
}

// along puts the stops of each vehicle on an axis of a quantity. One that both rises and falls
// on a trip is drawn stop by stop.
func (f *fleet) along(by *structure.Quantity) chart.Gantt {
	name := cmp.Or(f.solution.originOf(by.Steps).Name, f.solution.arrayOf(by.Steps.Leaving), "a quantity")
	g, monotone := chart.Gantt{Title: "Stops along " + name}, true
	for k, t := range f.trips[:min(len(f.trips), mostTracks)] {
		track := chart.Track{Name: t.name(), Color: chart.Color(k), Stops: f.stops(t, by, name)}
		rising := func(a, b chart.Stop) int { return cmp.Compare(a.At, b.At) }
		falling := func(a, b chart.Stop) int { return rising(b, a) }
		monotone = monotone && (slices.IsSortedFunc(track.Stops, rising) || slices.IsSortedFunc(track.Stops, falling))
		for i := 0; by.Breaks != nil && i < len(by.Breaks[t.list]); i++ {
			pause := by.Breaks[t.list][i]
			start := f.solution.values[pause.Start]
			track.Breaks = append(track.Breaks, chart.Period{Start: float64(start), End: float64(start + pause.Length)})
		}
		g.Tracks = append(g.Tracks, track)
	}
	if monotone {
		return g
	}
	g.Title = name + ", stop by stop"
	for i, track := range g.Tracks {
		g.Tracks[i] = chart.Track{Name: track.Name, Color: track.Color}
		for k, stop := range track.Stops {
			g.Tracks[i].Load = append(g.Tracks[i].Load, chart.Level{From: float64(k), Value: stop.At})
		}
	}
	return g
}

// stops leaves out a depot at which the model has no level.
func (f *fleet) stops(t trip, by *structure.Quantity, quantity string) (stops []chart.Stop) {
	for k, place := range f.places(t) {
		x := by.Arriving[t.nodes[k]].Var
		if k == 0 {
			x = by.Leaving[t.nodes[k]].Var
		}
		if x != flat.Zero || k < len(t.nodes)-1 {
			level := f.solution.values[x]
			stops = append(stops, chart.Stop{Name: place, Note: fmt.Sprintf(": %s %d", quantity, level), At: float64(level)})
		}
	}
	return stops
}
