package overlap

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// visits has, for the hash of each state, the times with which it was reached. Two
// states with one hash can only cost a plan, since the search proves nothing.
type visits struct {
	times map[uint64][]int64 // one list after another
	bytes int
}

// add records a visit, and reports false if an earlier one was no later in any of its times.
func (v *visits) add(hash uint64, times []int64) bool {
	earlier := v.times[hash]
	for list := range slices.Chunk(earlier, len(times)) {
		if slices.EqualFunc(list, times, func(old, now int64) bool { return old <= now }) {
			return false
		}
	}
	if v.times == nil {
		v.times = map[uint64][]int64{}
	}
	v.times[hash] = append(earlier, times...)
	v.bytes += 8 * (cap(v.times[hash]) - cap(earlier))
	return true
}

func (s *state) hash() uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	hash := uint64(s.past+1) * goldenRatio
	mix := func(word uint64) {
		hash = (hash ^ word ^ word>>32) * goldenRatio
		hash ^= hash >> 32
	}
	for _, word := range s.facts {
		mix(word)
	}
	for _, end := range s.running {
		mix(uint64(end.snap))
	}
	return hash
}

// visit sets the clocks, and reports whether the timeline's state is new or in some way better than before.
func (r *run) visit() bool {
	if !r.timed {
		return r.visits.add(r.hash(), []int64{0})
	}
	r.clocks = r.appendClocks(r.clocks[:0])
	if r.thorough {
		return r.visitThoroughly()
	}
	sum := int64(0)
	for atom := range r.facts.All() {
		sum = min(sum+r.clocks[r.supplier(atom)], task.Never)
	}
	for _, end := range r.running {
		sum = min(sum+r.time(end), task.Never)
	}
	return r.visits.add(r.hash(), []int64{sum})
}

// visitThoroughly compares all that the future depends on: how long after the origin, and after
// each running step, the clocks and the running steps must be.
func (r *run) visitThoroughly() bool {
	var times []int64
	measure := func(from int64) {
		first := len(times)
		times = append(r.appendClocks(times), r.time(moment{step: origin}), r.makespan())
		for _, end := range r.running {
			times = append(times, r.time(end))
		}
		for i := first; i < len(times); i++ {
			times[i] = max(times[i]-from, -2*r.longest) // a floor keeps the visits finite
		}
	}
	measure(0)
	for _, end := range r.running {
		before := r.size()
		r.pushAway(end.step)
		measure(task.Never)
		r.shrink(before)
	}
	hash := r.hash()
	r.work += int64(2*len(times) + len(r.visits.times[hash])/8)
	return r.visits.add(hash, times)
}
