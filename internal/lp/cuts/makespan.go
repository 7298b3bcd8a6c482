package cuts

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// Makespans offers rows that say that the tasks which start after some time, and end
// some time before the makespan, need their energy's worth of the resource in between.
func (s *Separator) Makespans(r *relax.Resource) {
	if r.Makespan.Coef == 0 {
		return
	}
	var c exact.Checked
	_, capacity := s.box.Range(r.Capacity, &c)
	earliest, _ := s.box.Range(r.Makespan, &c)
	tasks := slices.DeleteFunc(s.extents(r, &c), func(t extent) bool { return !t.HasTail })
	starts := make([]int64, len(tasks))
	for i := range tasks {
		t := &tasks[i]
		starts[i], t.Tail = t.firstStart, c.Add(t.Tail, -t.maxLength) // now from its end
	}
	if c.Overflowed || capacity <= 0 {
		return
	}
	slices.SortStableFunc(tasks, func(a, b extent) int { return cmp.Compare(b.Tail, a.Tail) })
	for _, from := range thresholds(starts) {
		var use exact.Expression
		end, tail, latest, energy := 0, int64(0), r.Makespan.At(s.values)+tolerance, 0.0
		for i := range tasks {
			t := &tasks[i]
			if t.firstStart < from {
				continue
			}
			energy += s.area(t)
			// The window must exist even if none of the tasks takes any of it.
			fitting := min(t.Tail, use.Add(earliest, -from))
			if needed := float64(from) + energy/float64(capacity) + float64(fitting); needed > latest {
				end, tail, latest = i+1, fitting, needed
			}
		}
		s.Work += 8 * int64(len(tasks))
		for i := range tasks[:end] {
			if tasks[i].firstStart >= from {
				s.addArea(&use, &tasks[i])
			}
		}
		if end > 0 {
			s.offer(use.Plus(-capacity, r.Makespan).Plus(capacity, exact.Constant(use.Add(from, tail))).AtMost(0))
		}
	}
}
