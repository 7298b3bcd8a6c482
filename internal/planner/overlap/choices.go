package overlap

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/snap"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// maxCopies is how many occurrences of one action may run at once.
	maxCopies = 2
	// maxPaired is among how many actions pairs are looked for.
	maxPaired = 1 << 10
)

func (r *run) notBefore(a *snap.Action) int64 { return r.earliest(a, r.clocks) }

// evaluate returns how many snaps a relaxed plan has, or false if there is none.
func (r *run) evaluate() (snaps int64, solvable bool) {
	g, needs := r.graph, r.scratch[:0]
	g.Reset(r.past)
	for _, end := range r.running {
		time := int64(0)
		if r.timed {
			time = r.time(end)
		}
		if r.rigid {
			g.Expire(r.snap(end.snap).Del, time)
		}
		g.Resume(end.snap/2, time)
		needs = append(needs, r.snap(end.snap).Pre...)
	}
	for atom := range r.facts.All() {
		if r.timed {
			g.Hold(atom, r.clocks[r.supplier(atom)])
		} else {
			g.Hold(atom, 0)
		}
	}
	g.Explore()
	r.scratch = needs
	if !g.Reaches(needs) {
		return 0, false
	}
	g.Extract(r.relaxed, needs)
	for range r.relaxed.All() {
		snaps += 2
	}
	return snaps + int64(len(r.running)), true
}

// choice is a move that may be possible.
type choice struct {
	move
	isPreferred bool
	time        int64
}

// choices returns the moves from the timeline's state, in the order to try them.
func (r *run) choices(estimate int64) []choice {
	all := slices.Concat(r.starts(), r.ends())
	if coming := r.literals[r.past:]; len(coming) > 0 {
		isPreferred := estimate == 0 || slices.ContainsFunc(coming, r.relaxed.Has)
		all = append(all, choice{move{startOf(coming[0]), none}, isPreferred, r.Actions[coming[0]].At})
	}
	if !r.thorough {
		all = slices.DeleteFunc(all, r.breaksInvariant)
	}
	r.env.Rand.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	if r.timed {
		slices.SortStableFunc(all, func(a, b choice) int { return cmp.Compare(a.time, b.time) })
	}
	if r.rigid {
		// An end may close a window, so it is preferred only when nothing else comes sooner.
		first := slices.IndexFunc(all, func(c choice) bool { return c.isPreferred })
		for i := first + 1; i < len(all); i++ {
			all[i].isPreferred = all[i].isPreferred && !isEnd(all[i].first)
		}
	}
	r.work += int64(len(r.Actions) + len(all)*(30+len(r.running)))
	return all
}

func (r *run) starts() (all []choice) {
	var unsupported []int32
	for action := range int32(len(r.Actions)) {
		a := &r.Actions[action]
		if !r.facts.HasAll(a.Start.Pre) || a.IsTimed() || !r.mayRepeat(action) {
			continue
		}
		if !r.supports(a, a) {
			unsupported = append(unsupported, action)
			continue
		}
		c := choice{move: move{startOf(action), none}, isPreferred: r.relaxed.Has(action)}
		if r.timed {
			c.time = r.notBefore(a)
			for _, atom := range a.Invariant {
				c.time = max(c.time, r.clocks[r.supplier(atom)])
			}
		}
		if !r.thorough && !a.IsPlain() && len(a.End.Del) == 0 && r.facts.HasAll(a.End.Pre) && !task.Meet(a.End.Pre, a.Start.Del) {
			c.second = endOf(action) // its end can do no harm
		}
		all = append(all, c)
	}
	if r.thorough {
		all = append(all, r.pairs(unsupported)...)
	}
	return all
}

func (r *run) mayRepeat(action int32) bool {
	first, isRunning := r.find(endOf(action))
	if !isRunning || !r.thorough {
		return !isRunning
	}
	next, _ := r.find(endOf(action) + 1)
	return next-first < maxCopies
}

// supports reports whether the invariants of a hold once it and b have started.
func (r *run) supports(a, b *snap.Action) bool {
	return !slices.ContainsFunc(a.Invariant, func(atom int32) bool {
		return !r.facts.Has(atom) && !slices.Contains(a.Start.Add, atom) && !slices.Contains(b.Start.Add, atom)
	})
}

// pairs returns the starts that are possible only two at a time.
func (r *run) pairs(actions []int32) (all []choice) {
	actions = slices.DeleteFunc(actions, func(a int32) bool { return len(r.Actions[a].Start.Add) == 0 })
	for i, a := range actions[:min(len(actions), maxPaired)] {
		r.work += int64(2 * i)
		for _, b := range actions[:i] {
			if r.supports(&r.Actions[a], &r.Actions[b]) && r.supports(&r.Actions[b], &r.Actions[a]) {
				all = append(all, choice{move: move{startOf(a), startOf(b)}, isPreferred: r.relaxed.Has(a)})
			}
		}
	}
	return all
}

func (r *run) ends() (all []choice) {
	for _, end := range r.running {
		if r.facts.HasAll(r.snap(end.snap).Pre) {
			all = append(all, choice{move{end.snap, none}, true, r.time(end)})
		}
	}
	return all
}

// breaksInvariant reports whether a move deletes what another running step needs. The network
// would put it after that step's end, which only two ends that must coincide have a need for.
func (r *run) breaksInvariant(c choice) bool {
	deleted := r.snap(c.first).Del
	return len(deleted) > 0 && slices.ContainsFunc(r.running, func(end moment) bool {
		return end.snap != c.first && task.Meet(deleted, r.action(end.snap).Invariant)
	})
}
