package pocl

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	maxTimedAtoms = 2048      // whose pairs take 32 MiB
	maxTimingWork = 200 << 20 // about a second
)

// pairTimes is the temporal h² (Haslum and Geffner, ECP 2001): for each pair of
// atoms, a time before which they cannot hold together.
type pairTimes struct {
	*distances
	times   [][]int64
	beside  []task.Set // by action: the atoms that something overlapping it may add
	with    []int64    // by atom: when it may hold with the present action's preconditions
	changed bool
}

// findBounds returns the bounds of h² or, if that is too much work or memory, or the race ends, of h¹.
func (d *distances) findBounds() task.Bounds {
	t, passWork := d.task, int64(0)
	for a := range t.Actions {
		passWork += d.workOfRelaxing(int32(a))
	}
	const leastPasses = 4
	if t.Atoms > maxTimedAtoms || 8*int64(t.Atoms*t.Atoms) > d.limit || leastPasses*passWork > maxTimingWork {
		return t.SimpleBounds()
	}
	h := newPairTimes(d)
	for work := passWork; h.changed; work += passWork {
		h.changed = false
		for a := range int32(len(t.Actions)) {
			h.relax(a)
			goOn := d.pay(d.workOfRelaxing(a) + d.work)
			d.work = 0
			if work > maxTimingWork || !goOn {
				return t.SimpleBounds()
			}
		}
	}
	bounds := task.Bounds{Makespan: h.timeOf(t.Goal)}
	for a := range t.Actions {
		bounds.Starts = append(bounds.Starts, h.timeOf(t.Actions[a].Pre))
	}
	return bounds
}

func (d *distances) workOfRelaxing(a int32) int64 {
	const entriesPerWork = 6
	action := &d.task.Actions[a]
	return int64(1 + d.task.Atoms*(2+len(action.Pre)+2*len(action.Add))/entriesPerWork)
}

func newPairTimes(d *distances) *pairTimes {
	t := d.task
	h := &pairTimes{distances: d, beside: make([]task.Set, len(t.Actions)), with: make([]int64, t.Atoms), changed: true}
	for range t.Atoms {
		h.times = append(h.times, slices.Repeat([]int64{task.Never}, t.Atoms))
	}
	for _, p := range t.Init {
		for _, q := range t.Init {
			h.times[p][q] = 0
		}
	}
	return h
}

func (h *pairTimes) timeOf(atoms []int32) int64 {
	time := int64(0)
	for _, p := range atoms {
		time = max(time, task.Latest(h.times[p], atoms))
	}
	return time
}

// relax lowers the pairs that the action completes. An atom that it keeps held when
// it started, unless something that overlaps it adds that atom before it ends.
func (h *pairTimes) relax(a int32) {
	action := &h.task.Actions[a]
	start := h.timeOf(action.Pre)
	if start >= task.Never {
		return
	}
	for q := range h.with {
		h.with[q] = max(start, h.times[q][q])
	}
	for _, p := range action.Pre {
		for q, time := range h.times[p] {
			h.with[q] = max(h.with[q], time)
		}
	}
	end, beside := start+action.Duration, h.addedBeside(a)
	for _, q := range action.Add {
		h.lower(action.Add, q, end)
	}
	for q := range int32(h.task.Atoms) {
		switch {
		case h.falsifies(a, q):
		case beside.Has(q):
			h.lower(action.Add, q, max(end, h.with[q]))
		default:
			h.lower(action.Add, q, h.with[q]+action.Duration)
		}
	}
}

func (h *pairTimes) lower(atoms []int32, q int32, time int64) {
	for _, p := range atoms {
		if time < h.times[p][q] {
			h.times[p][q], h.times[q][p], h.changed = time, time, true
		}
	}
}

func (h *pairTimes) addedBeside(a int32) task.Set {
	if h.beside[a] != nil {
		return h.beside[a]
	}
	h.beside[a] = task.NewSet(h.task.Atoms)
	overlaps := func(b int32) bool {
		h.work += workPerConflict
		return b != a && !h.conflict(a, b)
	}
	for q := range int32(h.task.Atoms) {
		if !h.falsifies(a, q) && slices.ContainsFunc(h.task.Adders[q], overlaps) {
			h.beside[a].Add(q)
		}
	}
	return h.beside[a]
}
