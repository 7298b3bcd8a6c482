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

// Plan is steps, and the time at which the last has ended.
type Plan struct {
	Steps    []Step
	Makespan int64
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

// Free returns when the last action that interferes with a has ended.
func (l *Timeline) Free(a *Action) int64 {
	return max(Latest(l.usedUntil, a.Upsets), Latest(l.upsetUntil, a.Uses))
}

// Place appends an action and returns its start. If a precondition is false, it
// returns Never and changes nothing.
func (l *Timeline) Place(a *Action) int64 {
	start := max(Latest(l.Ready, a.Pre), l.Free(a))
	if start >= Never {
		return Never
	}
	end := start + a.Duration
	for _, p := range a.Del {
		l.Ready[p] = Never
	}
	for _, p := range a.Add {
		l.Ready[p] = min(l.Ready[p], end)
	}
	for _, lock := range a.Uses {
		l.usedUntil[lock] = max(l.usedUntil[lock], end)
	}
	for _, lock := range a.Upsets {
		l.upsetUntil[lock] = max(l.upsetUntil[lock], end)
	}
	l.End = max(l.End, end)
	return start
}

// schedule places the steps in order, but for the one at index skip and any that
// cannot run. The makespan is Never if they then miss the goal.
func (l *Timeline) schedule(steps []Step, skip int, buffer []Step) Plan {
	l.Reset()
	for i, s := range steps {
		if i == skip {
			continue
		}
		start := l.Place(&l.task.Actions[s.Action])
		if start < Never {
			buffer = append(buffer, Step{s.Action, start})
		}
	}
	return Plan{buffer, max(l.End, Latest(l.Ready, l.task.Goal))}
}

// maxTidyingWork limits the steps that Tidy places, which grow as the square of a plan's length.
const maxTidyingWork = 1 << 21

// resetsPerPlacing is how many atoms or locks are reset in the time that placing a step takes.
const resetsPerPlacing = 32

// Tidy returns a plan that is no longer than the steps are, in order of time,
// without needless actions or waiting. A mere sequence has all its starts equal.
func (t *Task) Tidy(steps []Step) Plan {
	byStart := func(a, b Step) int { return cmp.Compare(a.Start, b.Start) }
	line := t.NewTimeline()
	best := line.schedule(slices.SortedStableFunc(slices.Values(steps), byStart), -1, nil)
	var spare []Step
	for i, work := 0, 0; i < len(best.Steps) && work < maxTidyingWork && best.Makespan < Never; {
		work += len(best.Steps) + (t.Atoms+t.Locks)/resetsPerPlacing
		without := line.schedule(best.Steps, i, spare[:0])
		if without.Makespan <= best.Makespan {
			best, spare = without, best.Steps
		} else {
			spare = without.Steps
			i++
		}
	}
	slices.SortStableFunc(best.Steps, byStart)
	return best
}
