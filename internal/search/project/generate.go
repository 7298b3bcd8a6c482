package project

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// generator turns orders into schedules.
type generator struct {
	*project
	sorter
	random *rand.Rand
	work   int64

	// What the caller sets before a pass, by activity:
	waits []int64 // it starts no sooner
	free  []bool  // the pass chooses its mode
	// energy is the weight, beside the time at which a mode ends, of how long it holds its resources.
	energy float64

	s      *schedule
	lines  []timeline
	times  [][2]int64 // by activity: its start and its end
	placed []bool
	parts  []int   // by mode with holes: the last answer of partFrom
	order  []int32 // those that are placed
	// kept is how many of them the pass has neither placed nor moved.
	kept    int
	raised  []formerWait
	again   []int32 // a stack of those that were taken back
	retries int
	// cutoff is a start beyond which a mode has lost to another, so that any later time will do for it.
	cutoff int64
}

type formerWait struct {
	activity int32
	wait     int64
}

const never = -ir.Limit

func newGenerator(p *project, random *rand.Rand) *generator {
	n := len(p.activities)
	return &generator{
		project: p, random: random, cutoff: math.MaxInt64, sorter: sorter{keys: make([]int64, n)}, lines: collect.Map(p.empty, timeline.clone),
		waits: slices.Repeat([]int64{never}, n), free: make([]bool, n), times: make([][2]int64, n), placed: make([]bool, n),
		parts: make([]int, p.holedModes),
	}
}

// begin starts a pass from timelines that hold the activities of a prefix.
func (g *generator) begin(s *schedule, lines []timeline, prefix []int32) {
	g.s, g.order, g.kept = s, append(g.order[:0], prefix...), len(prefix)
	for i, line := range g.lines {
		g.work += line.become(lines[i])
	}
	clear(g.placed)
	g.retries = retriesPerActivity * len(g.listed)
	for _, a := range prefix {
		g.placed[a] = true
		g.setTimes(a, g.modeOf(s, a), s.starts[a])
	}
	g.work += int64(len(prefix) / 2)
}

// forward starts each activity as early as it fits, and rewrites the order as it took them.
func (g *generator) forward(s *schedule, order []int32) {
	g.begin(s, g.empty, nil)
	g.extend(order)
	g.finish(order)
}

// extend places the activities of a part of an order. If one comes too late for a maximal lag, the
// one at the other end is made to wait, and all from there on are placed again.
func (g *generator) extend(part []int32) {
	for _, next := range part {
		if g.placed[next] || g.place(next) {
			continue
		}
		for g.again = slices.Insert(g.again, 0, next); len(g.again) > 0; {
			last := len(g.again) - 1
			a := g.again[last]
			g.again = g.again[:last]
			if !g.placed[a] && !g.place(a) {
				g.again = slices.Insert(g.again, last, a)
			}
		}
	}
}

// finish ends a pass that has placed all activities, and rewrites their order as it took them.
func (g *generator) finish(order []int32) {
	copy(order, g.order)
	g.abandon()
	for r := range g.s.slots {
		g.noteOrder(r)
	}
}

// abandon takes back the waits that a pass has added.
func (g *generator) abandon() {
	for _, former := range slices.Backward(g.raised) {
		g.waits[former.activity] = former.wait
	}
	g.raised = g.raised[:0]
}

// place places an activity, after any that precede it and are not placed yet. It reports false if it took some back.
func (g *generator) place(i int32) bool {
	a := &g.activities[i]
	from := g.waits[i]
	for _, c := range a.before {
		if !g.placed[c.other] && !g.place(c.other) {
			return false
		}
		from = max(from, g.times[c.other][c.fromEnd&1]+c.least)
	}
	for _, l := range a.into {
		if l.ordered && !g.placed[l.From] && !g.place(int32(l.From)) {
			return false
		}
	}
	g.work += int64(placeWork + len(a.before)/3 + len(a.into))
	var start int64
	if g.free[i] {
		start = g.choose(i, func() int64 { return g.earliest(i, from) }, 1)
	} else {
		start = g.earliest(i, from)
	}
	m := &a.modes[g.s.modes[i]]
	if g.setupTasks {
		start = g.placeSetups(m, start)
	}
	g.s.starts[i], g.placed[i], g.order = start, true, append(g.order, i)
	g.setTimes(i, m, start)
	g.book(g.lines, m, start)
	return len(a.outOf) == 0 || g.keepsLags(a)
}

func (g *generator) setTimes(a int32, m *mode, start int64) {
	g.times[a] = [2]int64{start, start + m.length + m.pauseOf(start)}
}

// earliest returns the first start of an activity in its present mode.
func (g *generator) earliest(i int32, from int64) int64 {
	a := &g.activities[i]
	for _, l := range a.into {
		if g.placed[l.From] {
			from = max(from, g.reach(g.s, l.Lag))
		}
	}
	return g.fit(&a.modes[g.s.modes[i]], from)
}

// fit returns the first start from t on that a mode's calendar and resources allow. It may be past the deadline.
func (g *generator) fit(m *mode, t int64) int64 {
	t = max(t, m.release)
	if m.simple {
		n := &m.needs[0]
		start, work := g.lines[n.line].fit(n, t, n.length)
		g.work += work
		return start
	}
	// Each rule in turn moves the start, until all agree. The calendar is the first.
	for agreed, k := 0, 0; agreed <= len(m.needs) && t <= g.cutoff; k++ {
		start := t
		if k > len(m.needs) {
			k = 0
		}
		if k > 0 {
			start = g.fitNeed(m, &m.needs[k-1], t)
		} else if len(m.Starts) > 1 && t < m.last {
			start = max(t, m.Starts[g.partFrom(m, t)].Lo)
			g.work++
		}
		if start != t {
			agreed = 0
		}
		if start == t || m.Pauses == nil {
			agreed++
		}
		t = start
	}
	return t
}

// partFrom returns the number of the first interval of starts that ends at t or later. There must be one.
// It looks near its last answer.
func (g *generator) partFrom(m *mode, t int64) int {
	k := g.parts[m.number]
	for k > 0 && m.Starts[k-1].Hi >= t {
		k--
	}
	for m.Starts[k].Hi < t {
		k++
	}
	g.parts[m.number] = k
	return k
}

func (g *generator) fitNeed(m *mode, n *need, t int64) int64 {
	length := m.lengthOf(n, t)
	start, work := g.lines[n.line].fit(n, t, length)
	g.work += work
	if start > t && length > n.length {
		return min(start, m.Pauses.Fit(t, m.Work)) // where it does not pause, it may fit sooner
	}
	return start
}

func (m *mode) lengthOf(n *need, start int64) int64 {
	if n.pauses {
		return n.length + m.Pause(start)
	}
	return n.length
}

func (g *generator) book(lines []timeline, m *mode, start int64) {
	for k := range m.needs {
		n := &m.needs[k]
		lines[n.line].book(n, start, m.lengthOf(n, start))
	}
	g.work += int64(bookWork * len(m.needs))
}

func (g *generator) cancel(a int32) {
	m, start := g.modeOf(g.s, a), g.s.starts[a]
	for k := range m.needs {
		n := &m.needs[k]
		g.lines[n.line].cancel(n, start, m.lengthOf(n, start))
	}
	g.work += int64(bookWork * len(m.needs))
}

// keepsLags reports whether the activities placed before one may stay. If not, it takes them back.
func (g *generator) keepsLags(a *activity) bool {
	stay := len(g.order)
	for _, l := range a.outOf {
		to := int32(l.To)
		if !g.placed[to] || g.retries <= 0 {
			continue
		}
		wait := g.reach(g.s, l.Lag)
		if wait <= g.s.starts[to] || wait > min(g.modeOf(g.s, to).last, g.horizon) {
			continue
		}
		g.raised, g.waits[to] = append(g.raised, formerWait{to, g.waits[to]}), max(g.waits[to], wait)
		at := len(g.order) - 1
		for g.order[at] != to {
			at--
		}
		stay = min(stay, at)
	}
	undone := g.order[stay:]
	for _, i := range slices.Backward(undone) {
		g.cancel(i)
		g.eachSetup(g.modeOf(g.s, i), g.cancel)
		g.placed[i], g.again = false, append(g.again, i)
	}
	g.order, g.kept, g.retries = g.order[:stay], min(g.kept, stay), g.retries-len(undone)
	return len(undone) == 0
}
