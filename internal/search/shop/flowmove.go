package shop

import (
	"math"
	"slices"
)

// move tries to put a job, or a few, in another place, or to swap two. With set-ups, half the
// moves make neighbours of two jobs that are near, by such a move or by reversing what lies between.
func (w *flow) move() {
	n := len(w.order)
	distance := reach(w.random, n-1)
	first := w.random.IntN(n - distance)
	guided := w.near != nil && w.random.IntN(2) == 0
	if guided {
		first = w.random.IntN(n - 1)
		near := w.near[w.order[first]]
		other := slices.Index(w.order, near[w.random.IntN(len(near))])
		first, distance = min(first, other)+1, max(other-first, first-other)-1
		if distance < 1 {
			w.incumbent.work += moveWork
			return
		}
	}
	part, carried := w.tried[first:first+distance+1], 1
	if w.random.IntN(4) == 0 {
		carried = reach(w.random, distance)
	}
	switch draw := w.random.IntN(3); {
	case draw == 0 && guided:
		slices.Reverse(part)
	case draw == 0:
		part[0], part[distance] = part[distance], part[0]
	case draw == 1 || guided:
		carried = len(part) - carried
		fallthrough
	default:
		copy(part[copy(part, w.order[first+carried:first+len(part)]):], w.order[first:])
	}
	limit := w.cost + w.threshold(w.random)
	cost := w.try(first, first+len(part), limit)
	w.note(cost-w.cost, cost <= limit)
	if cost <= limit {
		w.take(first)
	} else {
		copy(part, w.order[first:])
	}
	w.incumbent.work += moveWork
}

// try returns the cost of the order on trial, which differs from first up to end. Once the least delay of
// the fronts shows that a convex cost will exceed the limit, it returns that estimate.
func (w *flow) try(first, end int, limit float64) float64 {
	n, from := len(w.order), w.row(w.heads, first)
	cost := w.costs[0] - w.costs[first]
	for i := first; i < n; i++ {
		to := w.row(w.tails, i+1)
		w.triedCosts[i] = w.extendExactly(to, from, w.jobAt(w.tried, i-1), w.tried[i])
		w.incumbent.work += w.frontWork() + chargeWork
		cost, from = cost+w.triedCosts[i], to
		if i < end || (i-end)%boundPeriod != 0 {
			continue
		}
		delay := int64(math.MaxInt64)
		for k, old := range w.row(w.heads, i+1)[:w.stages] {
			delay = min(delay, to[k]-old)
		}
		if estimate := cost + w.costs[i+1] + float64(delay)*w.slopes[i+1]; estimate > limit {
			return estimate
		}
	}
	w.triedCosts[n] = float64(w.change(w.tried[n-1], w.idle()))
	if w.makespan != none {
		w.triedCosts[n] += float64(w.charge(w.makespan, 0, from[w.stages]))
	}
	return cost + w.triedCosts[n]
}

// take makes the order on trial the present one.
func (w *flow) take(first int) {
	n := len(w.order)
	copy(w.order, w.tried)
	copy(w.heads[(first+1)*(w.stages+1):], w.tails[(first+1)*(w.stages+1):])
	for i := range first {
		w.triedCosts[i] = w.costs[i] - w.costs[i+1]
	}
	w.costs[n], w.slopes[n] = w.triedCosts[n], 0
	if w.makespan != none {
		w.slopes[n] = w.slopeAt(w.makespan, w.row(w.heads, n)[w.stages])
	}
	for i := n - 1; i >= 0; i-- {
		job, end := &w.flows[w.order[i]], w.row(w.heads, i+1)[w.stages-1]
		w.costs[i], w.slopes[i] = w.costs[i+1]+w.triedCosts[i], w.slopes[i+1]
		for _, c := range job.charges {
			w.slopes[i] += w.slopeAt(c.other, w.startOf(w.order[i], c, end))
		}
		if end > job.deadline {
			w.slopes[i] += deadlinePrice
		}
	}
	w.cost = w.costs[0]
	w.incumbent.work += chargeWork * int64(n)
}

func (w *flow) slopeAt(o int32, start int64) float64 {
	return float64(w.charge(o, 0, start) - w.charge(o, 0, start-1))
}
