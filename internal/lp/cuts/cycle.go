package cuts

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// wholeArc is the length of an arc that is not taken at all. One that is has the length 1,
// so that of equal paths the one with the fewest arcs is found.
const wholeArc = 1 << 16

// Cycles offers rows that say that a denial and a path of links between its ends are not all
// taken. Among them are the triangle inequalities of linear orders and of partitions (Grötschel,
// Jünger and Reinelt, Operations Research 32, 1984). It finds shortest paths from each node in turn.
func (s *Separator) Cycles(t *relax.Transitive, first int, deadline int64) {
	links, denials := s.partlyTaken(t.Nodes, t.Links), s.partlyTaken(t.Nodes, t.Denials)
	distance, last := make([]int64, t.Nodes), make([]*relax.Arc, t.Nodes)
	for i := 0; i < t.Nodes && s.Work < deadline; i++ {
		source := int32((first + i) % t.Nodes)
		if len(denials[source]) == 0 {
			continue
		}
		s.shortestPaths(links, source, distance, last)
		for _, denial := range denials[source] {
			if distance[denial.To]+denial.length >= wholeArc {
				continue
			}
			left := exact.Total(denial.Taken.Not())
			for node := denial.To; node != source; node = last[node].From {
				left.Plus(1, last[node].Taken.Not())
			}
			s.offer(left.AtLeast(1))
		}
	}
}

// measured is an arc, and by how much the point does not take it.
type measured struct {
	*relax.Arc
	length int64
}

// partlyTaken returns, for each node, the arcs from it that the point takes at least in part.
func (s *Separator) partlyTaken(nodes int, arcs []relax.Arc) [][]measured {
	leaving := make([][]measured, nodes)
	for i := range arcs {
		a := &arcs[i]
		if taken := a.Taken.At(s.values); taken > tolerance {
			leaving[a.From] = append(leaving[a.From], measured{a, 1 + int64(max(1-taken, 0)*wholeArc)})
		}
	}
	s.Work += 8 * int64(nodes+len(arcs))
	return leaving
}

// shortestPaths is Dijkstra's algorithm, for the paths that are shorter than wholeArc.
func (s *Separator) shortestPaths(leaving [][]measured, source int32, distance []int64, last []*relax.Arc) {
	for node := range distance {
		distance[node] = wholeArc
	}
	s.Work += int64(len(distance))
	var open collect.Heap[int32]
	distance[source] = 0
	open.Push(0, source)
	for len(open) > 0 {
		reached, node := open.Pop()
		if reached > distance[node] {
			continue
		}
		for _, a := range leaving[node] {
			if next := reached + a.length; next < distance[a.To] {
				distance[a.To], last[a.To] = next, a.Arc
				open.Push(next, a.To)
			}
		}
		s.Work += 16 + 2*int64(len(leaving[node]))
	}
}
