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
	unit             float64 // a typical change in the model's cost, if the arcs are a surrogate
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

// annealing cools the region from one temperature to another.
type annealing struct {
	*search
	began, length int64
	hot, cold     float64
	untilFeasible bool
	overtime      int // the advances since it should have ended, with a rule broken
}

func (s *search) newAnnealing() *annealing {
	s.tariff = s.soft
	if s.random.Float64() < hardShare {
		s.tariff = s.hard
	}
	s.prices, s.strict = &s.tariff.prices, false
	a := &annealing{search: s, length: s.length(int64(len(s.region.seeds)))}
	scale := s.spread(s.region.seeds) * s.calibrate()
	depth := float64(a.length) / float64(len(s.region.seeds)) / fullDepth
	// It takes more heat to melt long routes than short ones.
	melting := math.Pow(min(max(s.region.meanSize, 3), shortestTour)/longestString, meltGrowth)
	a.hot = scale * hottest * melting * math.Pow(min(depth, 1), heatGrowth) * math.Exp(heatSpread*s.random.NormFloat64())
	a.began, a.cold = s.spent(), min(scale*coldest, a.hot)
	return a
}

func (a *annealing) advance() bool {
	progress := float64(a.spent()-a.began) / float64(a.length)
	a.temperature = a.hot * math.Pow(a.cold/a.hot, min(progress, 1))
	for range movesPerAdvance {
		a.move()
	}
	broken := brokenShare
	if progress > lastStretch || a.untilFeasible {
		broken = 0
	}
	a.tariff.adapt(a.plan, broken, a.scale)
	a.faults = a.faults[:0]
	if broken == 0 && !a.isFeasible() {
		a.findFaults()
		a.reweigh()
	}
	if a.untilFeasible {
		return progress < 1 && !a.best.feasible
	}
	if progress < 1 || a.isFeasible() {
		return progress < 1
	}
	a.tariff.adapt(a.plan, 0, a.scale)
	a.overtime++
	return progress < 1+overtimeShare || a.overtime < leastOvertime
}

// reweigh makes the judge press harder on what stays violated.
func (s *search) reweigh() {
	if s.violation > 0 {
		s.judge.Reweigh()
		s.note(s.judge.Score())
	}
}

// calibrate returns how much more than its arcs a move changes the energy. If the arcs are
// a surrogate, it first sets what the model's cost is worth beside them.
func (s *search) calibrate() float64 {
	priced := slices.ContainsFunc(s.gauges, func(g *gauge) bool { return g.costs != nil })
	if !s.surrogate && !priced && !s.matters() {
		return 1
	}
	var arcs, costs []float64
	from, before := s.checkpoint(), s.cost()
	for i := 0; i < 4*probes && len(arcs) < probes; i++ {
		complete := s.propose(style{guided: s.matters()}, math.Inf(1))
		s.review()
		if complete && (s.arcs != from.arcs || s.cost() != before) {
			arcs, costs = append(arcs, math.Abs(float64(s.arcs-from.arcs))), append(costs, math.Abs(float64(s.cost()-before)))
		}
		s.reject(from)
	}
	onArcs := typical(arcs, s.scale)
	if !s.surrogate {
		return max(typical(costs, onArcs)/onArcs, 1)
	}
	s.schedule.unit = typical(costs, max(s.schedule.unit, 1))
	weight := math.Pow(surrogateRange, s.random.Float64())
	s.tariff.worth = weight * onArcs / s.schedule.unit
	return max(weight*surrogateHeat, 1)
}

// typical returns the median of the positive values, or else the fallback.
func typical(values []float64, fallback float64) float64 {
	values = slices.DeleteFunc(values, func(v float64) bool { return v == 0 })
	if len(values) == 0 {
		return fallback
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// newRepair looks for a first solution. It takes turns at leaving out what does not fit and at
// breaking rules for a price, since each succeeds where the other fails.
func (s *search) newRepair(centre node) episode {
	s.schedule.repairs++
	s.region.choose(s.plan, centre, shortRoute*s.visits)
	length := max(s.spent()/2, s.visits*leastWorkPerVisit)
	if s.schedule.repairs%2 == 1 && s.violation == 0 {
		return s.newSqueezing(length)
	}
	s.tariff = s.soft
	s.tariff.reset()
	s.prices = &s.tariff.prices
	s.strict = false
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
	s.prices, s.strict, s.temperature = s.tariff.strict(), true, s.scale*squeezeHeat
	s.rules[chainRule], s.region.hasLeftOut = forbidding, true
	clear(s.absences)
	s.findFaults()
	return &squeezing{search: s, until: s.spent() + length}
}

func (q *squeezing) advance() bool {
	for i := 0; i < movesPerAdvance && !q.isFeasible(); i++ {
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
			room += min(c.most[r], dearest) - s.loads[int(r)*len(s.capacities)+k]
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

// touring improves the order of one long route by its arcs, and takes the result if the whole plan gains.
type touring struct {
	*search
	route, began, length int64
	gain                 int64
	heat                 float64
}

func (s *search) newTouring(r int64) episode {
	s.left = s.appendVisits(s.left[:0], s.head(r))
	s.tour.load(r, s.left)
	length := s.length(s.sizes[r]) >> min(s.schedule.touring.failures, 4)
	return &touring{search: s, route: r, began: s.spent(), length: length, heat: s.spread(s.left) * tourHeat}
}

func (t *touring) advance() bool {
	progress := float64(t.spent()-t.began) / float64(t.length)
	if len(t.tour.pending) > 0 {
		t.gain += t.tour.descend(1 << 14)
		t.tour.flips = t.tour.flips[:0]
	} else {
		t.gain += t.tour.kick(int64(t.heat * (1 - progress) * t.random.ExpFloat64()))
	}
	t.work, t.tour.work = t.work+t.tour.work+1, 0
	if progress < 1 || len(t.tour.pending) > 0 {
		return true
	}
	vetoed := false
	if t.gain >= 0 {
		t.left = t.tour.appendVisits(t.left[:0])
		t.loose.clear()
		t.rebuild(t.route, t.route)
		t.reviewAndRepair()
		t.accept()
		vetoed = t.best.beats(t.standing())
	}
	t.schedule.touring.note(!vetoed, rarestTouring)
	if !vetoed && (t.routes > 1 || t.region.hasLeftOut || t.random.IntN(4) == 0) {
		t.schedule.touring.wait = int(t.sizes[t.route]/regionSize/4) + 1 + 2*index(t.routes > 1)
	}
	return false
}
