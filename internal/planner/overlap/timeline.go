package overlap

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/snap"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// move is one snap, or two: a whole action, or two starts that supply each other's invariants.
type move struct{ first, second int32 }

// timeline is a sequence of moves: the state that it leads to, and the orders that it needs.
//
// The network's first cells are the heads of lists of moments. Each touch has a list of
// those that last did it, and each atom has the moment that made it true, and the ends
// of the steps that have needed it throughout since.
type timeline struct {
	network
	*Problem
	state
	links   []link
	actions []int32 // by step
}

// state is copied by each move, so that an earlier one can be kept.
type state struct {
	facts   task.Set
	running []moment // their ends, in order of snap
	past    int      // timed literals
}

type link struct {
	moment
	next int64
}

func newTimeline(p *Problem) *timeline {
	l := &timeline{Problem: p, state: state{facts: task.NewSet(p.Atoms, p.Init...)}, actions: []int32{none}}
	l.reserved, l.limit = l.lists()+p.touches/snap.Roles, horizon
	l.cells = slices.Repeat([]int64{none}, l.reserved)
	l.addStep(0)
	return l
}

func (l *timeline) supplier(atom int32) int { return l.touches + int(atom) }

func (l *timeline) holders(atom int32) int { return l.touches + l.Atoms + int(atom) }

func (l *timeline) lists() int { return l.touches + 2*l.Atoms }

// lastTouch is the cell that says how a touch's fact was last touched.
func (l *timeline) lastTouch(touch int32) int { return l.lists() + int(touch)/snap.Roles }

// checkpoint is a timeline as it once was.
type checkpoint struct {
	size
	state
	links int
}

func (l *timeline) save() checkpoint { return checkpoint{l.size(), l.state, len(l.links)} }

func (l *timeline) restore(c checkpoint) {
	l.shrink(c.size)
	l.state, l.links, l.actions = c.state, l.links[:c.links], l.actions[:l.steps()]
}

func (l *timeline) isDone() bool {
	return len(l.running) == 0 && l.past == len(l.literals) && l.facts.HasAll(l.Goal)
}

// play appends a move if its conditions hold and its orders can be met, and reports whether it did.
func (l *timeline) play(m move) bool {
	before := l.save()
	l.running = slices.Clone(l.running)
	l.work += int64(60 + len(l.facts) + 4*len(l.running))
	ok := l.playSnaps(m)
	if !ok {
		l.restore(before)
	}
	return ok
}

func (l *timeline) playSnaps(m move) bool {
	step := l.steps()
	switch {
	case l.action(m.first).IsTimed():
		l.past++
		return l.literals[l.past-1] == m.first/2 && l.happen(l.timedMoment(m.first/2))
	case isEnd(m.first):
		return l.finish(m.first)
	case m.second == none:
		return l.start(m.first) && l.hold(step)
	case isEnd(m.second):
		return l.start(m.first) && l.hold(step) && l.finish(m.second)
	}
	return l.start(m.first) && l.start(m.second) && l.hold(step) && l.hold(step+1)
}

func (l *timeline) timedMoment(action int32) moment {
	return moment{origin, startOf(action), l.Actions[action].At}
}

func (l *timeline) start(s int32) bool {
	a := l.action(s)
	start := moment{l.addStep(a.Duration), s, 0}
	l.actions = append(l.actions, s/2)
	if a.Duration > l.limit || !l.follow(start) || !l.happen(start) {
		return false
	}
	if a.IsPlain() {
		return true
	}
	end := moment{start.step, s + 1, a.Duration}
	at, _ := l.find(end.snap + 1)
	l.running = slices.Insert(l.running, at, end)
	return l.follow(end)
}

// find returns the place of the first running step with such an end, and whether there is one.
func (l *timeline) find(end int32) (int, bool) {
	return slices.BinarySearchFunc(l.running, end, func(m moment, s int32) int { return cmp.Compare(m.snap, s) })
}

func (l *timeline) finish(s int32) bool {
	at, isRunning := l.find(s)
	if !isRunning {
		return false
	}
	end := l.running[at]
	l.running = slices.Delete(l.running, at, at+1)
	return l.happen(end)
}

// follow puts a new moment after the past ones that it depends on, and after the steps whose invariants it breaks.
func (l *timeline) follow(m moment) bool {
	s := l.snap(m.snap)
	for _, touch := range s.Touches {
		for _, other := range clashes(touch) {
			if !l.after(int(other), m, l.gap) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(s.Del, func(atom int32) bool { return !l.after(l.holders(atom), m, 0) })
}

func (l *timeline) after(list int, m moment, gap int64) bool {
	for i := l.cells[list]; i != none; i = l.links[i].next {
		if !l.order(l.links[i].moment, m, gap) {
			return false
		}
	}
	return true
}

// precede puts a moment before each of those still to come that has one of some items.
func (l *timeline) precede(m moment, gap int64, has func(*snap.Snap) bool) bool {
	l.work += int64(6 * (len(l.running) + len(l.literals) - l.past))
	fails := func(later moment) bool { return has(l.snap(later.snap)) && !l.order(m, later, gap) }
	return !slices.ContainsFunc(l.running, fails) &&
		!slices.ContainsFunc(l.literals[l.past:], func(a int32) bool { return fails(l.timedMoment(a)) })
}

// happen applies a snap, which comes before all that are still to come.
func (l *timeline) happen(m moment) bool {
	s := l.snap(m.snap)
	depends := func(later *snap.Snap) bool {
		return slices.ContainsFunc(s.Touches, func(touch int32) bool {
			others := clashes(touch)
			return task.Meet(others[:], later.Touches)
		})
	}
	if !l.facts.HasAll(s.Pre) || !l.precede(m, l.gap, depends) {
		return false
	}
	for _, touch := range s.Touches {
		if last := l.lastTouch(touch); l.cells[last] != int64(touch) {
			l.set(last, int64(touch))
			l.set(int(touch), none) // those come before the other touch, and so before this one
		}
		l.push(int(touch), m)
	}
	change := task.Action{Effects: s.Effects}
	if s.Effects == nil {
		change.Add, change.Del = s.Add, s.Del
	}
	before := l.facts
	l.facts = slices.Clone(before)
	change.Apply(l.facts)
	for _, atom := range s.Add {
		if l.facts.Has(atom) && !before.Has(atom) {
			l.set(l.holders(atom), none)
			l.set(l.supplier(atom), none)
			l.push(l.supplier(atom), m)
		}
	}
	return true
}

// hold keeps the invariants of a step that has just started.
func (l *timeline) hold(step int32) bool {
	action := l.actions[step]
	a := &l.Actions[action]
	end := moment{step, endOf(action), a.Duration}
	for _, atom := range a.Invariant {
		if !l.facts.Has(atom) || !l.after(l.supplier(atom), moment{step, startOf(action), 0}, 0) {
			return false
		}
		l.push(l.holders(atom), end)
	}
	return l.precede(end, 0, func(later *snap.Snap) bool { return task.Meet(a.Invariant, later.Del) })
}

func (l *timeline) push(list int, m moment) {
	l.links = append(l.links, link{m, l.cells[list]})
	l.set(list, int64(len(l.links)-1))
	l.work += 4
}

// appendClocks appends, for each list, the time from which a moment can follow it.
func (l *timeline) appendClocks(clocks []int64) []int64 {
	for list, first := range l.cells[:l.lists()] {
		clock := int64(0)
		for i := first; i != none; i = l.links[i].next {
			clock = max(clock, l.time(l.links[i].moment))
			l.work++
		}
		if list < l.touches && first != none {
			clock += l.gap
		}
		clocks = append(clocks, clock)
	}
	l.work += int64(l.lists() / 2)
	return clocks
}

// earliest returns when an action could start by the clocks, if its conditions held.
func (l *timeline) earliest(a *snap.Action, clocks []int64) int64 {
	free := func(s *snap.Snap) (from int64) {
		for _, touch := range s.Touches {
			others := clashes(touch)
			from = max(from, clocks[others[0]], clocks[others[1]])
		}
		for _, atom := range s.Del {
			from = max(from, clocks[l.holders(atom)])
		}
		return from
	}
	return max(free(&a.Start), free(&a.End)-a.Duration)
}
