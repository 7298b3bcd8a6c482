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
	firm      []task.Action // each action, with only the locks that VAL heeds
	upsetters [][]int32     // by lock
	common    []task.Action // by lock, the firm locks that all its upsetters have
	work      int
}

// findRivals reports whether a task may have rivals, and whether they may form a ring. Without
// a ring, each step that VAL allows can be put in order, so only the makespan is in doubt.
func findRivals(ctx context.Context, t *task.Task) (some, ring bool) {
	r := newRivalry(ctx, t)
	watchers := slices.Collect(task.Until(ctx, len(t.Actions)))
	for count := -1; count != len(watchers) && ctx.Err() == nil; some = some || len(watchers) > 0 {
		count = len(watchers)
		among := task.NewSet(len(t.Actions), watchers...)
		watchers = slices.DeleteFunc(watchers, func(a int32) bool { return !r.hasRival(a, among) })
	}
	return some, len(watchers) > 0
}

func newRivalry(ctx context.Context, t *task.Task) *rivalry {
	r := &rivalry{Task: t, firm: make([]task.Action, len(t.Actions)), common: make([]task.Action, t.Locks)}
	r.upsetters = task.Invert(ctx, t.Actions, t.Locks, (*task.Action).MayUpset)
	for i := range task.Until(ctx, len(t.Actions)) {
		a := &t.Actions[i]
		r.firm[i] = task.Action{Uses: without(a.Uses, a.Watches), Upsets: a.Upsets}
	}
	for lock := range task.Until(ctx, t.Locks) {
		common := &r.common[lock]
		for n, i := range r.upsetters[lock] {
			if n == 0 {
				*common = r.firm[i]
			}
			common.Uses, common.Upsets = within(common.Uses, r.firm[i].Uses), within(common.Upsets, r.firm[i].Upsets)
		}
	}
	return r
}

func (r *rivalry) hasRival(i int32, among task.Set) bool {
	for _, lock := range r.Actions[i].Watches {
		if r.firm[i].Interferes(&r.common[lock]) {
			continue
		}
		for _, j := range r.upsetters[lock] {
			r.work++
			if r.work > maxRivalWork || among.Has(j) && r.mayShareStep(i, j) {
				return true
			}
		}
	}
	return false
}

func (r *rivalry) mayShareStep(i, j int32) bool {
	a, b := &r.Actions[i], &r.Actions[j]
	if a.Name == b.Name || r.firm[i].Interferes(&r.firm[j]) {
		return false
	}
	return r.Together == nil || r.MayHold(slices.Concat(a.Pre, b.Pre))
}

// within returns the items that are among the others, which are sorted.
func within(items, others []int32) []int32 {
	isOutside := func(item int32) bool { return !has(others, item) }
	if !slices.ContainsFunc(items, isOutside) {
		return items
	}
	return slices.DeleteFunc(slices.Clone(items), isOutside)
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
