package route

import (
	"math"
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/ir"
)

// The search anneals again and again, each time for twice as long.
const (
	firstMovesPerVisit = 20
	// Temperatures are multiples of the distance to a near neighbour.
	hottest, coldest = 3.0, 0.05
	nearNeighbour    = 5
	// After so many runs without a better plan, it waits for another strategy to find one.
	barrenRuns = 5
)

type search struct {
	mover   // its plan is nil until there is one to start from
	graph   *graph
	current score
	scale   float64

	best      [][]int
	bestScore score
	fresh     bool // best is not yet proposed

	move, moves int64 // of this run
	barren      int
}

func newSearch(g *graph, random *rand.Rand) *search {
	s := &search{graph: g, bestScore: score{missing: math.MaxInt}, moves: firstMovesPerVisit * int64(len(g.visits))}
	s.mover = mover{plan: newPlan(g, g.emptyRoutes()), random: random, neighbours: g.nearestVisits(), saved: make([][]int, len(g.Depots))}
	if s.plan != nil {
		s.current = s.score()
	}
	counted := 0
	for _, visit := range g.visits {
		near := s.neighbours[visit]
		if d := g.distance(visit, near[min(nearNeighbour, len(near)-1)]); d != forbidden {
			s.scale, counted = s.scale+math.Abs(float64(d)), counted+1
		}
	}
	s.scale = max(s.scale/float64(max(counted, 1)), 1)
	return s
}

// Adopt goes on from the solution only if its own plan lacks visits. Else it would
// cut the annealing short.
func (s *search) Adopt(values []int64) {
	routes := s.graph.routesIn(values)
	other := newPlan(s.graph, routes)
	if routes == nil || other == nil {
		return
	}
	theirs := other.score()
	if !theirs.isBelow(s.bestScore) {
		return
	}
	s.best, s.bestScore, s.fresh, s.barren = cloneRoutes(other.routes), theirs, false, 0
	if s.plan == nil || s.current.missing > 0 {
		s.plan, s.current = other, theirs
	}
}

func (s *search) Search(work int64) int64 {
	if s.plan == nil || s.barren >= barrenRuns {
		return 0
	}
	for s.work = 1; s.work < work && s.move < s.moves; s.move++ {
		s.step(s.scale * hottest * math.Pow(coldest/hottest, float64(s.move)/float64(s.moves)))
	}
	if s.move == s.moves {
		s.move, s.moves, s.barren = 0, 2*s.moves, s.barren+1
	}
	return s.work
}

func (s *search) step(temperature float64) {
	if !s.ruin() {
		s.undo()
		return
	}
	s.recreate()
	moved, bar := s.score(), s.current
	bar.cost += int64(temperature*s.random.ExpFloat64()) + 1
	if !moved.isBelow(bar) {
		s.undo()
		return
	}
	s.current = moved
	if moved.missing == 0 && moved.isBelow(s.bestScore) {
		s.best, s.bestScore, s.fresh, s.barren = cloneRoutes(s.routes), moved, true, 0
	}
}

func (s *search) Proposal() []ir.Assignment {
	if !s.fresh {
		return nil
	}
	s.fresh = false
	return s.graph.assignments(s.best)
}
