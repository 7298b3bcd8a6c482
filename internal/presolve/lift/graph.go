package lift

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
)

// mostStored is the most cells of a matrix that has far more of them than its graph has arcs.
const mostStored = 1 << 23

type arc struct{ from, to int }

func (a arc) reversed() arc { return arc{a.to, a.from} }

func compareArcs(a, b arc) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) }

// graph numbers the arcs between some places, in order.
type graph struct {
	arcs  []arc
	start []int // by place: its first arc
}

// newGraph keeps the slice.
func newGraph(places int, arcs []arc) *graph {
	slices.SortFunc(arcs, compareArcs)
	g := &graph{slices.Compact(arcs), make([]int, places+1)}
	for _, a := range g.arcs {
		g.start[a.from+1]++
	}
	for place := range places {
		g.start[place+1] += g.start[place]
	}
	return g
}

func (g *graph) places() int { return len(g.start) - 1 }

func (g *graph) from(place int) []arc { return g.arcs[g.start[place]:g.start[place+1]] }

// find returns the number of an arc, if the graph has it.
func (g *graph) find(a arc) (int, bool) {
	at, found := slices.BinarySearchFunc(g.from(a.from), a.to, func(b arc, to int) int { return b.to - to })
	return g.start[a.from] + at, found
}

// heaviest returns the sum of the values if each place is left by its heaviest arc, or by none.
func (g *graph) heaviest(values []int64) (sum int64) {
	for place := range g.places() {
		if own := values[g.start[place]:g.start[place+1]]; len(own) > 0 {
			sum += max(slices.Max(own), 0)
		}
	}
	return sum
}

// matrix returns one that has the given value for each arc that is not ignored, or less where that is loose.
// It is a vector if one will do.
func (g *graph) matrix(values []int64, loose []bool, ignored func(arc) bool) *constraint.Matrix {
	m := &constraint.Matrix{Places: g.places()}
	m.To = g.vector(values, loose, ignored, func(a arc) int { return a.to })
	if m.To == nil {
		m.From = g.vector(values, loose, ignored, func(a arc) int { return a.from })
	}
	if m.To != nil || m.From != nil {
		return m
	}
	cell := func(from, to int) int64 {
		if i, exists := g.find(arc{from, to}); exists {
			return values[i]
		}
		return 0
	}
	const densest = 16
	if m.Places*m.Places > max(mostStored, densest*len(g.arcs)) && max(-slices.Min(values), slices.Max(values)) < constraint.Impassable {
		m.Cells = constraint.Computed(m.Places, func(from, to int) int { return int(cell(from, to)) })
	} else {
		m.Cells = constraint.Tabulate(m.Places, cell)
	}
	return m
}

// vector returns a value for each place that serves all arcs with that end, or nil.
func (g *graph) vector(values []int64, loose []bool, ignored func(arc) bool, end func(arc) int) []int64 {
	vector, met := make([]int64, g.places()), make([]bool, g.places())
	for i, a := range g.arcs {
		if place := end(a); !ignored(a) && (!met[place] || values[i] < vector[place]) {
			vector[place], met[place] = values[i], true
		}
	}
	for i, a := range g.arcs {
		if values[i] != vector[end(a)] && (loose == nil || !loose[i]) && !ignored(a) {
			return nil
		}
	}
	return vector
}
