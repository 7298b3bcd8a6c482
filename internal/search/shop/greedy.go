package shop

import (
	"math"
	"slices"
)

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
	w.incumbent.work += w.frontWork() * int64(n-w.firstStale+w.lastStale)
	w.firstStale, w.lastStale = n, 0
}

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
	w.incumbent.work += 2 * w.frontWork() * int64(len(w.tried)+1)
	w.tried, w.firstStale, w.lastStale = slices.Insert(w.tried, place, job), place, place+1
	return least
}
