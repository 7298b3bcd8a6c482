package shop

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// flow anneals the one order in which the machines of a flow shop take the jobs.
//
// As long as the makespan of the plain fronts is all that counts, a step takes out a few jobs and puts each back
// where it is best, as in Ruiz and Stützle's iterated greedy, with Taillard's O(nm) for all places of a job.
// Else a step moves one job or swaps two, and extends the fronts until the move is sure to be refused.
type flow struct {
	*flowShop
	thermostat
	referee *referee
	random  *rand.Rand
	plan    *plan

	order, tried       []int32
	cost               float64 // of the order
	record             float64
	recordOrder        []int32
	plain              bool
	constant           int64 // the timetable's cost, less the plain makespan's
	offered, unoffered bool
	nextOffer          int64

	// heads has the front before each place, and tails the one backward from it. Tails also serves for heads on trial.
	heads, tails []int64
	scratch      []int64
	// firstStale and lastStale bound the places whose heads and tails must be worked out again.
	firstStale, lastStale int
	unplaced              []int32 // the jobs that the first order still lacks
	// costs and slopes have, from each place on, the cost and what a delay of all by one would add.
	costs, slopes, triedCosts []float64
}

func newFlow(f *flowShop, r *referee, random *rand.Rand) *flow {
	n, width := len(f.jobs), f.stages+1
	w := &flow{
		flowShop: f, referee: r, random: random, plan: f.newPlan(), record: math.Inf(1), plain: f.makespan != none && f.changes == nil,
		heads: make([]int64, (n+1)*width), tails: make([]int64, (n+1)*width), scratch: make([]int64, width),
		costs: make([]float64, n+1), slopes: make([]float64, n+1), triedCosts: make([]float64, n+1),
	}
	f.firstFront(w.heads[:width])
	return w
}

func (w *flow) row(rows []int64, place int) []int64 { return rows[place*(w.stages+1):][:w.stages+1] }

// jobAt returns the job at a place of an order, or the idle one beyond its ends.
func (w *flow) jobAt(order []int32, place int) int32 {
	if place < 0 || place >= len(order) {
		return w.idle()
	}
	return order[place]
}

// begin starts from the order of the jobs in a plan, or from its own best if that is better.
// The first plain order is that of Nawaz, Enscore and Ham: the longest job first, each where it is best.
func (w *flow) begin(from *plan) {
	if len(w.unplaced) > 0 {
		return
	}
	w.order = w.jobsIn(from)
	if w.plain && w.recordOrder == nil {
		work := func(j int32) (sum int64) {
			for _, length := range w.flows[j].lengths {
				sum += length
			}
			return sum
		}
		w.unplaced, w.order, w.tried = w.order, nil, nil
		slices.SortStableFunc(w.unplaced, func(a, b int32) int { return cmp.Compare(work(b), work(a)) })
		return
	}
	w.rate()
	given, cost := w.order, w.cost
	w.order = slices.Clone(w.recordOrder)
	if w.order == nil {
		w.order = w.nearestNeighbours(given)
	}
	w.rate()
	if cost < w.cost {
		w.order = given
		w.rate()
	}
}

// nearestNeighbours returns the order in which each job is the cheapest after the one before.
func (w *flow) nearestNeighbours(jobs []int32) []int32 {
	order := slices.Clone(jobs)
	for i := 0; w.near != nil && i < len(order); i++ {
		last := w.jobAt(order, i-1)
		next := slices.MinFunc(order[i:], func(a, b int32) int { return cmp.Compare(w.apart(last, a), w.apart(last, b)) })
		order[slices.Index(order, next)], order[i] = order[i], next
	}
	return order
}

func (w *flow) effort() int { return int(w.frontWork()+chargeWork) * len(w.jobs) * len(w.jobs) }

func (w *flow) step(heat float64) {
	switch {
	case len(w.unplaced) > 0:
		w.cost = float64(w.insert(w.unplaced[0]))
		w.order, w.unplaced = append(w.order[:0], w.tried...), w.unplaced[1:]
	case w.plain:
		w.aim(greedyCold, greedyHot, heat)
		w.rebuild()
	default:
		w.aim(flowCold, flowHot, heat)
		w.move()
	}
	if w.cost < w.record && len(w.unplaced) == 0 {
		w.record, w.recordOrder, w.unoffered = w.cost, append(w.recordOrder[:0], w.order...), true
	}
	if w.referee.spent() >= w.nextOffer {
		w.end()
	}
}

// end offers the best order. If its timetable shows that more than the plain makespan counts, that mode ends.
func (w *flow) end() {
	if !w.unoffered {
		return
	}
	w.gather(w.plan, w.recordOrder)
	w.unoffered, w.nextOffer = false, w.referee.offer(w.plan)
	t := w.referee.table
	if !w.plain {
		return
	}
	constant := t.cost - w.charge(w.makespan, 0, int64(w.record))
	w.plain = t.violation == 0 && (constant == w.constant || !w.offered)
	w.constant, w.offered = constant, true
	if !w.plain {
		w.order, w.record = append(w.order[:0], w.recordOrder...), math.Inf(1)
		w.rate()
	}
}

// rate works out the heads, the costs and the slopes of the order.
func (w *flow) rate() {
	w.tried, w.firstStale, w.lastStale = append(w.tried[:0], w.order...), 0, len(w.order)
	if w.plain {
		w.update()
		w.cost = float64(w.row(w.heads, len(w.order))[w.stages])
		return
	}
	clear(w.costs)
	w.try(0, len(w.order), math.Inf(1))
	w.take(0)
}

// rebuild takes out a few jobs, often neighbours, and puts each back where it is best.
func (w *flow) rebuild() {
	var out [mostRemoved]int32
	removed, block := out[:min(1+w.random.IntN(mostRemoved), len(w.order))], w.random.IntN(2) == 0
	at := w.random.IntN(len(w.tried))
	for i := range removed {
		if !block || at == len(w.tried) {
			at = w.random.IntN(len(w.tried))
		}
		removed[i] = w.tried[at]
		w.tried = slices.Delete(w.tried, at, at+1)
		w.firstStale, w.lastStale = min(w.firstStale, at), max(w.lastStale-1, at)
	}
	w.random.Shuffle(len(removed), func(a, b int) { removed[a], removed[b] = removed[b], removed[a] })
	var makespan int64
	for _, job := range removed {
		makespan = w.insert(job)
	}
	worse := float64(makespan) - w.cost
	taken := worse <= w.threshold(w.random)
	w.note(worse, taken)
	if taken {
		w.order, w.cost = append(w.order[:0], w.tried...), float64(makespan)
		return
	}
	for i, job := range w.order {
		if w.tried[i] != job {
			w.tried[i], w.firstStale, w.lastStale = job, min(w.firstStale, i), max(w.lastStale, i+1)
		}
	}
}

// tailAt returns the front backward from a place of the order on trial. Those count from its end.
func (w *flow) tailAt(place int) []int64 { return w.row(w.tails, len(w.tried)-place) }

// update works out the stale heads and tails of the order on trial.
func (w *flow) update() {
	n := len(w.tried)
	for k := range w.stages + 1 {
		w.tails[k] = never
	}
	for i := w.firstStale; i < n; i++ {
		w.extend(w.row(w.heads, i+1), w.row(w.heads, i), w.jobAt(w.tried, i-1), w.tried[i])
	}
	for i := min(w.lastStale, n) - 1; i >= 0; i-- {
		w.extendBack(w.tailAt(i), w.tailAt(i+1), w.tried[i], w.jobAt(w.tried, i+1))
	}
	w.referee.work += w.frontWork() * int64(n-w.firstStale+w.lastStale)
	w.firstStale, w.lastStale = n, 0
}

func (w *flow) frontWork() int64 { return 1 + int64(w.stages)/stagesPerWork }

// insert puts a job into the order on trial where the makespan is least, and returns that.
func (w *flow) insert(job int32) int64 {
	w.update()
	least, place, ties := int64(math.MaxInt64), 0, 0
	for i := range len(w.tried) + 1 {
		w.extend(w.scratch, w.row(w.heads, i), w.jobAt(w.tried, i-1), job)
		tail := w.tailAt(i)
		makespan := max(w.scratch[w.stages], tail[w.stages])
		for k, setup := range w.setupsOf(job, w.jobAt(w.tried, i)) {
			makespan = max(makespan, w.scratch[k]+setup+tail[k])
		}
		if makespan < least {
			least, ties = makespan, 0
		}
		if makespan == least {
			ties++
			if w.random.IntN(ties) == 0 {
				place = i
			}
		}
	}
	w.referee.work += 2 * w.frontWork() * int64(len(w.tried)+1)
	w.tried, w.firstStale, w.lastStale = slices.Insert(w.tried, place, job), place, place+1
	return least
}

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
			w.referee.work += moveWork
			return
		}
	}
	part, carried := w.tried[first:first+distance+1], 1
	if w.random.IntN(4) == 0 {
		carried = reach(w.random, distance)
	}
	switch dice := w.random.IntN(3); {
	case dice == 0 && guided:
		slices.Reverse(part)
	case dice == 0:
		part[0], part[distance] = part[distance], part[0]
	case dice == 1 || guided:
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
	w.referee.work += moveWork
}

// try returns the cost of the order on trial, which differs from first up to end. Once the least delay of
// the fronts shows that a convex cost will exceed the limit, it returns that estimate.
func (w *flow) try(first, end int, limit float64) float64 {
	n, from := len(w.order), w.row(w.heads, first)
	cost := w.costs[0] - w.costs[first]
	for i := first; i < n; i++ {
		to := w.row(w.tails, i+1)
		w.triedCosts[i] = w.extendExactly(to, from, w.jobAt(w.tried, i-1), w.tried[i])
		w.referee.work += w.frontWork() + chargeWork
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
	w.referee.work += chargeWork * int64(n)
}

func (w *flow) slopeAt(o int32, start int64) float64 {
	return float64(w.charge(o, 0, start) - w.charge(o, 0, start-1))
}
