package cuts

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// extent is a task, and its bounds.
type extent struct {
	relax.Task
	firstStart, lastStart, lastEnd int64
	minLength, maxLength           int64
	minHeight, maxHeight           int64
}

func (s *Separator) extents(r *relax.Resource, c *exact.Checked) []extent {
	tasks := make([]extent, len(r.Tasks))
	for i, t := range r.Tasks {
		x := extent{Task: t}
		x.firstStart, x.lastStart = s.box.Range(t.Start, c)
		x.minLength, x.maxLength = s.box.Range(t.Length, c)
		x.minHeight, x.maxHeight = s.box.Range(t.Height, c)
		x.lastEnd = c.Add(x.lastStart, x.maxLength)
		c.Add(c.Mul(2, x.firstStart), c.Mul(2, x.lastEnd)) // so that any two times can be subtracted
		tasks[i] = x
	}
	s.Work += 16 * int64(len(tasks))
	return tasks
}

// Energies offers rows that keep what the tasks must use within a window of time below
// what the resource has there. They bound lengths, heights and the capacity, so there
// is none if all of those are fixed.
func (s *Separator) Energies(r *relax.Resource, deadline int64) {
	varies := func(t relax.Task) bool { return t.Length.Coef != 0 || t.Height.Coef != 0 }
	if r.Capacity.Coef == 0 && !slices.ContainsFunc(r.Tasks, varies) {
		return
	}
	var c exact.Checked
	tasks := s.extents(r, &c)
	var starts, ends []int64
	for _, t := range tasks {
		starts, ends = append(starts, t.firstStart), append(ends, -t.lastEnd)
	}
	if c.Overflowed {
		return
	}
	ends = thresholds(ends)
	for _, from := range thresholds(starts) {
		if s.Work < deadline {
			s.fullestWindow(tasks, r.Capacity, from, ends)
		}
	}
}

// fullestWindow offers the row of the window from a time that is most overfull. The ends are negated.
func (s *Separator) fullestWindow(tasks []extent, capacity exact.Affine, from int64, ends []int64) {
	var use exact.Expression
	fullest, most := from, tolerance
	for _, end := range ends {
		to := -end
		if to <= from {
			break
		}
		use = exact.Expression{Terms: use.Terms[:0]}
		row := s.window(&use, tasks, capacity, from, to)
		if excess := (row.At(s.values) - float64(row.Hi)) / float64(to-from); excess > most {
			fullest, most = to, excess
		}
	}
	if fullest > from {
		s.offer(s.window(new(exact.Expression), tasks, capacity, from, fullest))
	}
}

func (s *Separator) window(use *exact.Expression, tasks []extent, capacity exact.Affine, from, to int64) exact.Row {
	for i := range tasks {
		t := &tasks[i]
		if from <= t.firstStart && t.lastEnd <= to {
			s.addArea(use, t)
			continue
		}
		overlap := min(to-from, t.minLength, t.firstStart+t.minLength-from, to-t.lastStart)
		use.Plus(max(overlap, 0), t.Height)
	}
	s.Work += 8 * int64(len(tasks))
	return use.Plus(from-to, capacity).AtMost(0)
}

// corner returns where the higher of the two planes below length times height touches that.
func (s *Separator) corner(t *extent) (length, height int64) {
	l, h := t.Length.At(s.values), t.Height.At(s.values)
	if (float64(t.maxLength)-l)*(float64(t.maxHeight)-h) < (l-float64(t.minLength))*(h-float64(t.minHeight)) {
		return t.maxLength, t.maxHeight
	}
	return t.minLength, t.minHeight
}

// addArea adds that plane.
func (s *Separator) addArea(use *exact.Expression, t *extent) {
	l, h := s.corner(t)
	use.Plus(l, t.Height).Plus(h, t.Length).Plus(-l, exact.Constant(h))
}

// area returns its value at the point.
func (s *Separator) area(t *extent) float64 {
	l, h := s.corner(t)
	return float64(l)*t.Height.At(s.values) + float64(h)*(t.Length.At(s.values)-float64(l))
}
