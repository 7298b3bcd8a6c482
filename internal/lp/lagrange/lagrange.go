// Package lagrange bounds the cost of a schedule by putting a price on each resource at each
// moment (Fisher, Operations Research 21, 1973; Luh and Hoitomt, IEEE Transactions on Automatic
// Control 38, 1993). The tasks then need not heed each other, and dynamic programming over a
// forest of precedences places them at the least cost. That, less what all the capacity would
// fetch, is a bound whatever the prices are. It tends to that of the time-indexed linear program,
// which is too large for the simplex.
//
// Floating point only chooses the prices. They are integers, and so is all that follows from them.
package lagrange

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// unit is the steps of a price in one unit of the cost.
	unit = 1 << 12
	// largest keeps the costs together, and the prices together, far from overflow.
	largest = 1 << 59
	// The times may have mostCells values together, and the resources mostMoments.
	mostCells, mostMoments = 1 << 22, 1 << 20
)

// Relaxation is a schedule whose resources have prices.
type Relaxation struct {
	ascent
	times     []time
	resources []resource
	rest      flat.Sum
	// dearest is the highest price with which no sum overflows.
	dearest float64
}

type time struct {
	structure.Time
	next        *time // or nil
	lag         int64
	first, last int64
	uses        []use
	cost        []int64 // from first on
	// least is what it and all before it cost at the least, if it is no later than each value.
	least []int64
	value int64
}

// use is the part of a task that it surely has.
type use struct {
	resource       int
	length, height int64
}

// resource has the moments from first on, which are those from at on among all.
type resource struct {
	first, capacity int64
	at              int
	sums            []int64 // of the prices before each moment
}

// New returns the relaxation within the bounds, or nil if the model has none or it is too large.
func New(s *structure.Structure, b structure.Bounds) *Relaxation {
	forest := s.Forest()
	if forest == nil || s.Model().Magnitude(s.Cost().Floor) > largest/unit {
		return nil
	}
	r := &Relaxation{times: make([]time, len(forest.Times)), rest: forest.Rest}
	timeOf, cells := map[flat.Var]*time{}, 0.0
	for i, t := range slices.Backward(forest.Times) {
		own := &r.times[i]
		*own = time{Time: t, first: b.Min(t.Var), last: b.Max(t.Var)}
		if t.Next != nil {
			own.next = timeOf[t.Next.After]
		}
		timeOf[t.Var] = own
		cells += float64(own.last-own.first) + 1
	}
	if cells > mostCells || !r.addResources(s.Resources(), b, timeOf) {
		return nil
	}
	for i := range r.times {
		t := &r.times[i]
		t.cost, t.least = make([]int64, t.last-t.first+1), make([]int64, t.last-t.first+1)
		for at := range t.cost {
			t.cost[at] = unit * t.Cost(b, t.first+int64(at))
		}
	}
	return r
}

// addResources reports whether some task takes one, and their moments are few enough.
func (r *Relaxation) addResources(resources []*structure.Resource, b structure.Bounds, timeOf map[flat.Var]*time) bool {
	moments, energy := int64(0), 0.0
	for _, stated := range resources {
		own, end := resource{first: math.MaxInt64, capacity: 1, at: int(moments)}, int64(math.MinInt64)
		if stated.Capacity != flat.NoVar {
			own.capacity = max(b.Max(stated.Capacity), 0)
		}
		for _, task := range stated.Tasks {
			t, u := timeOf[task.Start], use{len(r.resources), b.Min(task.Length), stated.Demand(task, b.Min)}
			if u.length <= 0 || u.height <= 0 {
				continue
			}
			t.uses, own.first, end = append(t.uses, u), min(own.first, t.first), max(end, t.last+u.length)
			energy += float64(u.length) * float64(u.height)
		}
		if end < own.first {
			continue
		}
		if float64(end)-float64(own.first) > float64(mostMoments-moments) {
			return false
		}
		own.sums = make([]int64, end-own.first+1)
		r.resources, moments = append(r.resources, own), moments+end-own.first
		energy += float64(own.capacity) * float64(end-own.first)
	}
	r.ascent, r.dearest = newAscent(int(moments)), math.Floor(largest/max(energy, 1))
	return moments > 0 && r.dearest >= 1
}

// Step tries new prices, and returns the bound that they prove and the work that it took. The
// bounds are within those of every earlier call. The target is the cost of some solution.
func (r *Relaxation) Step(b structure.Bounds, target int64) (bound int64, work int) {
	rest := r.rest.Offset
	for _, t := range r.rest.Terms {
		rest += min(t.Coef*b.Min(t.Var), t.Coef*b.Max(t.Var))
	}
	for i := range r.times {
		work += r.times[i].narrow(b)
	}
	total := unit*rest - r.setPrices() + r.place()
	r.measureExcess()
	r.climb(float64(total), unit*float64(target))
	return ir.CeilDiv(total, unit), work + 3*len(r.prices)
}

// narrow drops the values that are out of bounds, and returns how many are left.
func (t *time) narrow(b structure.Bounds) int {
	first, last := b.Min(t.Var), b.Max(t.Var)
	t.cost, t.least = t.cost[first-t.first:last-t.first+1], t.least[:last-first+1]
	t.first, t.last = first, last
	if t.next != nil {
		t.lag = t.Next.Least(b)
	}
	copy(t.least, t.cost)
	return len(t.cost)
}

// setPrices rounds the prices, and returns what all the capacity is worth at them.
func (r *Relaxation) setPrices() (worth int64) {
	for _, own := range r.resources {
		var sum int64
		for at, price := range r.prices[own.at : own.at+len(own.sums)-1] {
			if price > 0 {
				sum += int64(min(price, r.dearest))
			}
			own.sums[at+1] = sum
		}
		worth += own.capacity * sum
	}
	return worth
}

// place gives the times their cheapest values, and returns what those cost.
func (r *Relaxation) place() (total int64) {
	for i := range r.times {
		t := &r.times[i]
		for _, u := range t.uses {
			own := &r.resources[u.resource]
			before, after := own.sums[t.first-own.first:], own.sums[t.first-own.first+u.length:]
			for at := range t.least {
				t.least[at] += u.height * (after[at] - before[at])
			}
		}
		least := t.least[0]
		for at, cost := range t.least {
			least = min(least, cost)
			t.least[at] = least
		}
		if t.next == nil {
			total += least
			continue
		}
		for at := range t.next.least {
			t.next.least[at] += t.least[t.latest(t.next.first+int64(at))]
		}
	}
	for i := range slices.Backward(r.times) {
		t := &r.times[i]
		at := len(t.least) - 1
		if t.next != nil {
			at = t.latest(t.next.value)
		}
		t.value = t.first + int64(slices.Index(t.least, t.least[at]))
	}
	return total
}

// latest returns the position of its last value that lets the next time have the given one.
func (t *time) latest(next int64) int { return int(max(min(next-t.lag, t.last), t.first) - t.first) }

// measureExcess finds by how much the times' values overload each resource at each moment.
func (r *Relaxation) measureExcess() {
	clear(r.excess) // it first holds the changes of the load
	for i := range r.times {
		t := &r.times[i]
		for _, u := range t.uses {
			own := &r.resources[u.resource]
			changes := r.excess[own.at+int(t.value-own.first) : own.at+len(own.sums)-1]
			changes[0] += float64(u.height)
			if u.length < int64(len(changes)) {
				changes[u.length] -= float64(u.height)
			}
		}
	}
	for _, own := range r.resources {
		excess := -float64(own.capacity)
		for at := own.at; at < own.at+len(own.sums)-1; at++ {
			excess += r.excess[at]
			r.excess[at] = excess
		}
	}
}
