package route

import (
	"math"
	"slices"
)

// schedule is what the choice of the next episode depends on.
type schedule struct {
	repairs int // the episodes that have looked for a first solution
	// An episode that closes a route, or improves a tour, waits for ever more others while it fails.
	closing, touring backoff
	heat             float64 // how much more than its arcs a move changes the energy
	// If the arcs are a surrogate: a typical change in the model's cost, and how many typical changes in the arcs it is worth.
	unit, weight float64
}

type backoff struct{ wait, failures int }

func (b *backoff) isDue() bool {
	b.wait--
	return b.wait < 0
}

func (b *backoff) note(succeeded bool, longest int) {
	b.failures = min(2*b.failures+1, longest)
	if succeeded {
		b.failures = 0
	}
	b.wait = b.failures
}

func (s *search) nextEpisode() episode {
	s.shortcut, s.absent, s.faults = 0, s.absent[:0], s.faults[:0]
	centre := s.random.Int64N(s.visits)
	if !s.best.feasible {
		return s.newRepair(centre)
	}
	if r := s.stops[centre].route; r != none && s.sizes[r] >= shortestTour && s.schedule.touring.isDue() {
		return s.newTouring(r)
	}
	size := int64(float64(regionSize) * math.Exp(regionSpread*s.random.NormFloat64()))
	if slices.Max(s.fees) > 0 && s.schedule.closing.isDue() {
		s.region.choose(s.plan, centre, 2*size)
		if e := s.newClosing(); e != nil {
			return e
		}
		s.schedule.closing.note(false, rarestClosing)
	}
	s.region.choose(s.plan, centre, size)
	return s.newAnnealing()
}

// length returns the work for an episode on so many visits. It grows with the work so far, so that
// the search is neither hasty in a long run nor unfinished in a short one.
func (s *search) length(visits int64) int64 {
	share := float64(visits) / float64(max(s.visits, regionSize))
	return max(int64(float64(s.spent())*share*growth), visits*leastWorkPerVisit)
}

// spread returns by how much the arcs from some visits cost more than their cheapest, on average.
func (s *search) spread(visits []node) float64 {
	sum, count := 0.0, 0.0
	for _, v := range visits {
		near := s.near[v]
		if len(near) == 0 {
			continue
		}
		least := s.costs[0].gap(v, node(near[0]))
		edges := [...]int64{s.costs[0].gap(v, node(near[min(len(near)-1, 4)])), s.barred}
		if at := &s.stops[v]; at.route != none && at.next < s.visits {
			edges[1] = at.edge
		}
		for _, edge := range edges {
			if edge != s.barred {
				sum, count = sum+math.Abs(float64(edge-least)), count+1
			}
		}
	}
	return max(2*sum/max(count, 1), 1)
}
