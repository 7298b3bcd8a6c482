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
	incumbent *incumbent
	random    *rand.Rand
	plan      *plan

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

func newFlow(f *flowShop, r *incumbent, random *rand.Rand) *flow {
	n, width := len(f.jobs), f.stages+1
	w := &flow{
		flowShop: f, incumbent: r, random: random, plan: f.newPlan(), record: math.Inf(1), plain: f.makespan != none && f.changes == nil,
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
	if w.incumbent.spent() >= w.nextOffer {
		w.end()
	}
}

// end offers the best order. If its timetable shows that more than the plain makespan counts, that mode ends.
func (w *flow) end() {
	if !w.unoffered {
		return
	}
	w.gather(w.plan, w.recordOrder)
	w.unoffered, w.nextOffer = false, w.incumbent.offer(w.plan)
	t := w.incumbent.table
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

func (w *flow) frontWork() int64 { return 1 + int64(w.stages)/stagesPerWork }
