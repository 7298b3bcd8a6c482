// Package task is a ground planning problem, and what can be known of it before
// any search.
//
// An action needs its preconditions when it starts, and its effects hold once it
// has ended. Actions that interfere do not overlap. Those that run at one moment
// could therefore run in any order, so what holds of every state that a sequence
// of actions reaches holds of concurrent plans too.
package task

import (
	"context"
	"math/big"
	"slices"
)

// Never is later than any time in a plan, and can be added to itself a few times.
const Never int64 = 1 << 58

// Action is a ground action. Its lists are sorted. All conditions are positive:
// the negation of a fact is an atom of its own.
type Action struct {
	// Name has its arguments, in parentheses. The variants of an action share it.
	// It is empty for a step that grounding made up, which no plan shows.
	Name     string
	Line     int      // of its schema
	Exact    *big.Rat // its duration in the problem's own units; nil if it takes no time
	Duration int64    // the same in ticks; at least 1
	Cost     int64    // 0 or more; 0 unless the metric is TotalCost
	// Add and Del are its net effect. Add has nothing of Pre.
	Pre, Add, Del []int32
	// Uses is the locks of the facts that it needs or adds, and Upsets of those
	// that it deletes, if only for a moment. Two actions interfere when one
	// upsets a lock that the other uses.
	Uses, Upsets []int32
	// Watches is those of Uses that it has only for conditional effects that may not happen.
	Watches []int32
	// Effects follow Add and Del, in order, and the later override the earlier.
	Effects []Effect
}

// Metric is what a plan should have least of.
type Metric uint8

// The metrics.
const (
	Makespan Metric = iota
	TotalCost
)

// Task is only read once Simplify has returned it.
type Task struct {
	Atoms, Locks int
	Actions      []Action
	Init, Goal   []int32
	Metric       Metric
	// Adders are the actions that may add each atom, and Needers those that have it in Pre.
	Adders, Needers [][]int32
	// Together has, for each atom, the atoms that may hold with it. It is nil
	// if the task is too large to find out.
	Together []Set
}

func (t *Task) index(ctx context.Context) {
	t.Adders = Invert(ctx, t.Actions, t.Atoms, (*Action).mayAdd)
	t.Needers = Invert(ctx, t.Actions, t.Atoms, func(a *Action) []int32 { return a.Pre })
}

// Invert returns, for each of n atoms or locks, the actions whose list has it. It is incomplete if ctx ends.
func Invert[A any](ctx context.Context, actions []A, n int, list func(*A) []int32) [][]int32 {
	having := make([][]int32, n)
	for a := range Until(ctx, len(actions)) {
		for _, item := range list(&actions[a]) {
			having[item] = append(having[item], a)
		}
	}
	return having
}

// Invert is [Invert] on the task's actions, to the end.
func (t *Task) Invert(n int, list func(*Action) []int32) [][]int32 {
	return Invert(context.Background(), t.Actions, n, list)
}

// Union returns the items of the lists, sorted and each once.
func Union(lists ...[]int32) []int32 {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}

// Longest returns the greatest duration of an action.
func (t *Task) Longest() int64 {
	longest := int64(1)
	for i := range t.Actions {
		longest = max(longest, t.Actions[i].Duration)
	}
	return longest
}

// Interferes reports whether one of the actions upsets what the other uses.
func (a *Action) Interferes(b *Action) bool { return Meet(a.Upsets, b.Uses) || Meet(b.Upsets, a.Uses) }

// Apply changes a state by the action's effects.
func (a *Action) Apply(state Set) {
	var room [16]*Effect
	fired := a.fired(room[:0], state.HasAll)
	state.change(a.Del, a.Add)
	for _, e := range fired {
		state.change(e.Del, e.Add)
	}
}

// Meet reports whether a sorted list has one of the items.
func Meet(items, sorted []int32) bool {
	for _, item := range items {
		if _, found := slices.BinarySearch(sorted, item); found {
			return true
		}
	}
	return false
}
