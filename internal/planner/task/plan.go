package task

import (
	"cmp"
	"slices"
)

// Step is one occurrence of an action.
type Step struct {
	Action int32
	Start  int64
}

// Plan is steps, the time at which the last has ended, and the sum of their costs.
type Plan struct {
	Steps    []Step
	Makespan int64
	Cost     int64
}

// Value returns what the task's metric says of a plan, or Never if it misses the goal.
func (t *Task) Value(p Plan) int64 {
	if t.Metric == TotalCost && p.Makespan < Never {
		return p.Cost
	}
	return p.Makespan
}

// Timeline schedules a sequence of actions, each as early as the ones before it allow.
type Timeline struct {
	// Ready is the time from which each atom holds, or Never.
	Ready []int64
	// End is when all the actions have ended.
	End int64

	task                  *Task
	usedUntil, upsetUntil []int64 // by lock
}

// NewTimeline returns an empty timeline.
func (t *Task) NewTimeline() *Timeline {
	l := &Timeline{task: t, Ready: make([]int64, t.Atoms), usedUntil: make([]int64, t.Locks), upsetUntil: make([]int64, t.Locks)}
	l.Reset()
	return l
}

// Reset empties the timeline.
func (l *Timeline) Reset() {
	for p := range l.Ready {
		l.Ready[p] = Never
	}
	for _, p := range l.task.Init {
		l.Ready[p] = 0
	}
	clear(l.usedUntil)
	clear(l.upsetUntil)
	l.End = 0
}

// Free returns when the last action that interferes with a, its conditional effects aside, has ended.
func (l *Timeline) Free(a *Action) int64 { return l.free(a.Uses, a.Upsets) }

func (l *Timeline) free(uses, upsets []int32) int64 {
	return max(Latest(l.usedUntil, upsets), Latest(l.upsetUntil, uses))
}

// Place appends an action and returns its start. If a precondition is false, it
// returns Never and changes nothing.
func (l *Timeline) Place(a *Action) int64 {
	start := max(Latest(l.Ready, a.Pre), l.Free(a))
	if start >= Never {
		return Never
	}
	fired := a.fired(nil, func(atoms []int32) bool { return Latest(l.Ready, atoms) < Never })
	for _, e := range fired {
		start = max(start, Latest(l.Ready, e.Pre), l.free(e.Uses, e.Upsets))
	}
	end := start + a.Duration
	l.record(&Effect{Add: a.Add, Del: a.Del, Uses: a.Uses, Upsets: a.Upsets}, end)
	for _, e := range fired {
		l.record(e, end)
	}
	l.End = max(l.End, end)
	return start
}

func (l *Timeline) record(e *Effect, end int64) {
	for _, p := range e.Del {
		l.Ready[p] = Never
	}
	for _, p := range e.Add {
		l.Ready[p] = min(l.Ready[p], end)
	}
	for _, lock := range e.Uses {
		l.usedUntil[lock] = max(l.usedUntil[lock], end)
	}
	for _, lock := range e.Upsets {
		l.upsetUntil[lock] = max(l.upsetUntil[lock], end)
	}
}

// schedule places the steps in order, but for the one at index skip and any that
// cannot run. The makespan is Never if they then miss the goal.
func (l *Timeline) schedule(steps []Step, skip int, buffer []Step) Plan {
	l.Reset()
	cost := int64(0)
	for i, s := range steps {
		if i == skip {
			continue
		}
		start := l.Place(&l.task.Actions[s.Action])
		if start < Never {
			buffer = append(buffer, Step{s.Action, start})
			cost += l.task.Actions[s.Action].Cost
		}
	}
	return Plan{buffer, max(l.End, Latest(l.Ready, l.task.Goal)), cost}
}

// maxTidyingWork limits the steps that Tidy places, which grow as the square of a plan's length.
const maxTidyingWork = 1 << 21

// resetsPerPlacing is how many atoms or locks are reset in the time that placing a step takes.
const resetsPerPlacing = 32

// Tidy returns a plan that is no worse than the steps are, in order of time,
// without needless actions or waiting. A mere sequence has all its starts equal.
func (t *Task) Tidy(steps []Step) Plan {
	byStart := func(a, b Step) int { return cmp.Compare(a.Start, b.Start) }
	line := t.NewTimeline()
	best := line.schedule(slices.SortedStableFunc(slices.Values(steps), byStart), -1, nil)
	var spare []Step
	for i, work := 0, 0; i < len(best.Steps) && work < maxTidyingWork && best.Makespan < Never; {
		work += len(best.Steps) + (t.Atoms+t.Locks)/resetsPerPlacing
		without := line.schedule(best.Steps, i, spare[:0])
		if t.Value(without) <= t.Value(best) {
			best, spare = without, best.Steps
		} else {
			spare = without.Steps
			i++
		}
	}
	slices.SortStableFunc(best.Steps, byStart)
	return best
}
