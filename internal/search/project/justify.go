package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// backward starts each activity as late as it can without a higher cost or a later last end, the
// last one first. It reports whether none had to start sooner than it did.
func (g *generator) backward(s *schedule, order []int32) (valid bool) {
	last := never
	for _, a := range order {
		g.keys[a] = -g.times[a][1]
		if !g.activities[a].milestone {
			last = max(last, g.times[a][1])
		}
	}
	slices.Reverse(order)
	g.sort(order)
	g.begin(s, g.empty, nil)
	valid = true
	for _, i := range order {
		a, old := &g.activities[i], s.starts[i]
		by := [2]int64{ir.Limit, max(last, g.times[i][1])}
		if a.Early || g.early && len(a.OutOf) > 0 {
			by[1] = g.horizon + a.modes[s.modes[i]].length
		}
		for _, c := range a.after {
			by[c.fromEnd&1] = min(by[c.fromEnd&1], s.starts[c.other]-c.least)
		}
		g.work += int64(placeWork + len(a.after)/3 + len(a.outOf))
		if g.free[i] {
			s.starts[i] = g.choose(i, func() int64 { return g.latest(i, by) }, -1)
		} else {
			s.starts[i] = g.latest(i, by)
		}
		g.book(g.lines, &a.modes[s.modes[i]], s.starts[i])
		valid = valid && s.starts[i] >= old
	}
	slices.Reverse(order)
	return valid
}

// latest returns the last start of an activity in its present mode, given bounds on its start and its end.
func (g *generator) latest(i int32, by [2]int64) int64 {
	a, s := &g.activities[i], g.s
	m := &a.modes[s.modes[i]]
	limit := m.last
	if a.Cost != nil {
		limit = m.Due
	}
	t := min(by[0], m.LastStart(by[1]-m.length), max(limit, g.times[i][1]-m.length-m.pauseOf(g.times[i][0])))
	for _, l := range a.outOf {
		start := s.starts[l.To] - l.Out[s.modes[i]] - l.In[s.modes[l.To]]
		if l.AfterPause {
			start = m.LastStart(start)
		}
		t = min(t, start)
	}
	return g.fitBack(m, t)
}

func (m *mode) pauseOf(start int64) int64 {
	if m.simple {
		return 0
	}
	return m.Pause(start)
}

// fitBack returns the last start up to t that a mode's calendar and resources allow. It may be before the release.
func (g *generator) fitBack(m *mode, t int64) int64 {
	for {
		start := t
		if len(m.Starts) > 1 && m.release < t && t < m.last {
			if part := g.partFrom(m, t); m.Starts[part].Lo > t {
				start = m.Starts[part-1].Hi
			}
		}
		for k := range m.needs {
			n := &m.needs[k]
			fitting, work := g.lines[n.line].fitBack(n, start, m.lengthOf(n, start))
			start, g.work = fitting, g.work+work
		}
		if start == t || m.simple {
			return start
		}
		t = start
	}
}

// justify pushes a schedule that a forward pass has made to the end and back.
func (g *generator) justify(s *schedule, order []int32) {
	if g.setupTasks {
		return
	}
	g.backward(s, order)
	copy(g.keys, s.starts)
	g.sort(order)
	g.forward(s, order)
	for _, a := range g.flexible {
		s.slacks[a] = max(g.keys[a]-s.starts[a], 0)
	}
}

// delay moves the activities of a schedule that a forward pass has made toward their due dates.
// It reports false if that has spoilt it.
func (g *generator) delay(s *schedule, order []int32) bool {
	if g.setupTasks {
		return true
	}
	valid := g.backward(s, order)
	for r := range s.slots {
		g.noteOrder(r)
	}
	for _, i := range g.listed {
		a, m := &g.activities[i], g.modeOf(s, i)
		if a.milestone && (a.computed || !a.Early && len(a.OutOf) == 0) {
			from := m.release
			for _, l := range a.Into {
				from = max(from, g.reach(s, &g.Lags[l]))
			}
			s.starts[i] = g.fit(m, from)
		}
	}
	return valid
}
