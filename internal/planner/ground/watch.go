package ground

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// VAL takes the condition of an effect for read only if it is true. It thus lets one action
// make that condition true in the very step in which the other finds it false. A task forbids
// that, by the locks in Watches. This file finds out whether the difference can arise.

// maxRivalWork limits the pairs of actions that are looked at. Beyond it, any may be rivals.
const maxRivalWork = 1 << 24

// rivalry finds actions that VAL lets share a step, though one upsets what the other watches.
type rivalry struct {
	*task.Task
	upsetters [][]int32     // by lock
	firm      []task.Action // each with only the locks that VAL heeds
	work      int
}

// findRivals reports whether a task may have rivals, and whether they may form a ring. Without
// a ring, each step that VAL allows can be put in order, so only the makespan is in doubt.
func findRivals(ctx context.Context, t *task.Task) (some, ring bool) {
	r := &rivalry{Task: t, upsetters: task.Invert(ctx, t.Actions, t.Locks, (*task.Action).MayUpset)}
	var watchers []int32
	among := task.NewSet(len(t.Actions))
	for i := range task.Until(ctx, len(t.Actions)) {
		a := &t.Actions[i]
		r.firm = append(r.firm, task.Action{Uses: without(a.Uses, a.Watches), Upsets: a.Upsets})
		watchers = append(watchers, i)
		among.Add(i)
	}
	for count := -1; count != len(watchers) && ctx.Err() == nil; some = some || len(watchers) > 0 {
		count = len(watchers)
		watchers = slices.DeleteFunc(watchers, func(a int32) bool { return !r.hasRival(a, among) })
		among = task.NewSet(len(t.Actions), watchers...)
	}
	return some, len(watchers) > 0
}

func (r *rivalry) hasRival(i int32, among task.Set) bool {
	a := &r.Actions[i]
	for _, lock := range a.Watches {
		for _, j := range r.upsetters[lock] {
			r.work++
			b := &r.Actions[j]
			if r.work > maxRivalWork || among.Has(j) && a.Name != b.Name && r.mayMeet(a, b) && !r.firm[i].Interferes(&r.firm[j]) {
				return true
			}
		}
	}
	return false
}

func (r *rivalry) mayMeet(a, b *task.Action) bool {
	return r.Together == nil || r.MayHold(slices.Concat(a.Pre, b.Pre))
}

// without returns the items that are not among the others, which are sorted.
func without(items, others []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(items), func(item int32) bool { return has(others, item) })
}

// hasRivals reports whether VAL may accept a better plan than r.Plans has, and sets r.Decisive.
// A ring is looked for in the whole task, since to simplify it is sound only without one.
func (g *grounder) hasRivals(r *Result, whole *task.Task) bool {
	some, ring := findRivals(g.ctx, whole)
	if ring {
		pairs := whole.NewPairs()
		if pairs != nil && pairs.Close(g.ctx) {
			whole.Together = pairs.Together
			some, ring = findRivals(g.ctx, whole)
		}
	}
	r.Decisive = !ring
	if ring || !some || r.Plans.Task == nil || whole.Metric == task.TotalCost {
		return ring
	}
	some, _ = findRivals(g.ctx, r.Plans.Task)
	return some
}

// loosen gives r the task of the loose variants, for its bounds.
func (g *grounder) loosen(r *Result) {
	t := task.Simplify(g.ctx, g.build(g.relaxed, loose))
	r.Bounds.Task, r.Unsolvable = t, t == nil
	if t != nil {
		r.Bounds.Scale = g.measureTask(t)
	}
}
