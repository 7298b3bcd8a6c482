package route

import (
	"cmp"
	"math"
	"slices"
)

// annealing cools the region from one temperature to another.
type annealing struct {
	*search
	began, length int64
	hot, cold     float64
	untilFeasible bool
	overtime      int // the advances since it should have ended, with a rule broken
}

func (s *search) newAnnealing() *annealing {
	s.use(s.soft)
	if s.random.Float64() < hardShare {
		s.use(s.hard)
	}
	a := &annealing{search: s, length: s.length(int64(len(s.region.seeds)))}
	// A few probes are noisy, so each calibration counts only in part.
	s.schedule.heat = math.Pow(cmp.Or(s.schedule.heat, 1), 1-calibrationShare) * math.Pow(s.calibrate(), calibrationShare)
	scale := s.spread(s.region.seeds) * s.schedule.heat
	if s.surrogate {
		scale *= max(s.schedule.weight*surrogateHeat, 1)
	}
	depth := float64(a.length) / float64(len(s.region.seeds)) / fullDepth
	// It takes more heat to melt long routes than short ones.
	melting := math.Pow(min(max(s.region.meanSize, 3), shortestTour)/longestString, meltGrowth)
	a.hot = scale * hottest * melting * math.Pow(min(depth, 1), heatGrowth) * math.Exp(heatSpread*s.random.NormFloat64())
	if s.random.Float64() < mildShare {
		a.hot, a.length = a.hot*mildHeat, a.length/2
	}
	a.began, a.cold = s.spent(), min(scale*coldest, a.hot)
	return a
}

func (a *annealing) advance() bool {
	progress := float64(a.spent()-a.began) / float64(a.length)
	a.temperature = a.hot * math.Pow(a.cold/a.hot, min(progress, 1))
	a.temperature *= min(max(1-progress, 0)/(1-lastStretch), 1)
	for i, end := 0, a.spent()+workPerAdvance; i < movesPerAdvance && a.spent() < end; i++ {
		a.move()
	}
	broken := brokenShare
	if progress > lastStretch || a.untilFeasible {
		broken = 0
	}
	a.pricing.adapt(a.plan, broken, a.scale)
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
	a.pricing.adapt(a.plan, 0, a.scale)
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
	priced := slices.ContainsFunc(s.profiles, func(g *profile) bool { return g.costs != nil })
	if !s.surrogate && !priced && !s.matters() {
		return 1
	}
	var arcs, costs []float64
	from, before := s.checkpoint(), s.cost()
	for i, end := 0, s.spent()+workPerAdvance; i < 4*probes && len(arcs) < probes && s.spent() < end; i++ {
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
	s.schedule.weight = math.Pow(surrogateRange, s.random.Float64())
	s.pricing.worth = s.schedule.weight * onArcs / s.schedule.unit
	return 1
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
