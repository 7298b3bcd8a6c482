package route

import "slices"

// newRepair looks for a first solution. It takes turns at leaving out what does not fit and at
// breaking rules for a price, since each succeeds where the other fails.
func (s *search) newRepair(centre node) episode {
	s.schedule.repairs++
	s.region.choose(s.plan, centre, shortRoute*s.visits)
	length := max(s.spent()/2, s.visits*leastWorkPerVisit)
	if s.schedule.repairs%2 == 1 && s.violation == 0 {
		return s.newSqueezing(length)
	}
	s.soft.reset()
	s.use(s.soft)
	s.findFaults()
	return &annealing{search: s, began: s.spent(), length: length, hot: s.scale * hottest, cold: s.scale * hottest / 10, untilFeasible: true}
}

// squeezing leaves out the visits that do not fit, until all do.
type squeezing struct {
	*search
	until   int64
	closing bool
}

func (s *search) newSqueezing(length int64) *squeezing {
	s.prices, s.strict, s.temperature = s.pricing.strict(), true, s.scale*squeezeHeat
	s.rules[chainRule], s.region.hasLeftOut = forbidding, true
	clear(s.absences)
	s.findFaults()
	return &squeezing{search: s, until: s.spent() + length}
}

func (q *squeezing) advance() bool {
	for i, end := 0, q.spent()+workPerAdvance; i < movesPerAdvance && q.spent() < end && !q.isFeasible(); i++ {
		q.move()
	}
	q.findFaults()
	done := q.isFeasible() || q.spent() > q.until
	if done && q.closing {
		q.schedule.closing.note(q.isFeasible() && q.cost() <= q.best.cost, rarestClosing)
	}
	if q.closing && q.isFeasible() {
		q.episode = q.newAnnealing()
		return true
	}
	return !done
}

// newClosing empties a small route of the region, and squeezes its visits into the others. It returns nil if they have no room.
func (s *search) newClosing() episode {
	routes := s.region.active.members
	if len(routes) < 2 {
		return nil
	}
	victim := routes[s.random.IntN(len(routes))]
	for range 3 {
		if other := routes[s.random.IntN(len(routes))]; s.sizes[other] < s.sizes[victim] {
			victim = other
		}
	}
	for k, c := range s.capacities {
		room := -c.most[victim]
		for _, r := range routes {
			room += min(c.most[r], dearest) - *s.load(r, k)
		}
		if room < 0 {
			return nil
		}
	}
	s.region.seeds = s.appendVisits(slices.DeleteFunc(s.region.seeds, func(v node) bool { return s.stops[v].route == victim }), s.head(victim))
	s.clear(victim)
	s.review()
	s.accept()
	s.region.active.remove(victim)
	s.region.spares = s.region.spares[:0]
	q := s.newSqueezing(s.length(int64(len(s.region.seeds))))
	q.closing = true
	return q
}
