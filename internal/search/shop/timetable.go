package shop

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// timetable is the times that follow from a plan, and what they cost.
type timetable struct {
	*shop
	starts, ends []int64   // by operation
	causes       []cause   // by operation
	lines        [][]entry // by machine
	floors       []int64   // by operation: its hold, raised by loose lags and for earliness
	places       []int32   // by operation, in the list

	cost int64
	// violation is by how much the deadlines, loose lags, budgets, ties and shared orders are missed.
	violation int64
	violators []int32 // operations that have a part in that
}

// cause is what keeps an operation from starting sooner: another, perhaps through a machine, or none.
type cause struct{ operation, machine int32 }

// entry is a task on a machine.
type entry struct {
	operation, slot int32
	end             int64
}

func (s *shop) newTimetable() *timetable {
	n := len(s.operations)
	return &timetable{
		shop: s, starts: make([]int64, n), ends: make([]int64, n), causes: make([]cause, n),
		lines: make([][]entry, len(s.machines)), floors: make([]int64, n), places: make([]int32, n),
	}
}

// fill works out the times of a plan, and returns the work.
func (t *timetable) fill(p *plan) (work int64) {
	for i, o := range p.list {
		t.places[o], t.floors[o] = int32(i), never
	}
	copy(t.floors, p.holds)
	work = t.placeAll(p)
	if t.early && !p.prompt && t.delayEarly(p) {
		work += t.placeAll(p)
	}
	t.addCosts(p)
	t.addViolations(p)
	return work
}

// placeAll starts each operation as early as it can. If a loose lag then delays one that has been
// placed, it goes on from that one. It gives up on that after a while, since lags may chase each other.
func (t *timetable) placeAll(p *plan) (work int64) {
	for r := range t.lines {
		t.lines[r] = t.lines[r][:0]
	}
	patience := retries * len(p.list)
	for i := 0; i < len(p.list); i++ {
		o := p.list[i]
		t.place(p, o)
		work += placeWork
		if len(t.operations[o].loose) == 0 {
			continue
		}
		from := int(t.pull(p, o, int32(i), pullDepth))
		if from > i || patience < 0 {
			continue
		}
		patience -= i + 1 - from
		for ; i >= from; i-- {
			for _, u := range t.modeIn(p, p.list[i]).uses {
				t.lines[u.Resource] = t.lines[u.Resource][:len(t.lines[u.Resource])-1]
			}
		}
	}
	return work
}

func (t *timetable) place(p *plan, o int32) {
	op := &t.operations[o]
	m := &op.modes[p.modes[o]]
	start, why := max(m.release, t.floors[o]), cause{none, none}
	for i := range op.arcs[backward] {
		a := &op.arcs[backward][i]
		ready := t.ends[a.other] + a.gap
		if a.varying != nil {
			ready = t.earliest(p, a.varying, t.starts[a.other])
		}
		if ready > start {
			start, why = ready, cause{a.other, none}
		}
	}
	for i := range m.uses {
		u := &m.uses[i]
		if ready, blocker := t.free(u); ready > start {
			start, why = ready, cause{blocker, int32(u.Resource)}
		}
	}
	var pause int64
	if start > m.unhindered {
		start = t.fit(m, start, forward)
		pause = m.Pause(start)
	}
	t.starts[o], t.ends[o], t.causes[o] = start, start+m.length+pause, why
	for i := range m.uses {
		u := &m.uses[i]
		t.lines[u.Resource] = append(t.lines[u.Resource], entry{o, int32(u.Slot), start + lengthOf(u, pause)})
	}
}

// free returns when a machine is ready for a use after its tasks so far, and the task that decides that.
func (t *timetable) free(u *structure.Use) (ready int64, blocker int32) {
	on, line := &t.machines[u.Resource], t.lines[u.Resource]
	ready, blocker = never, none
	if n := on.Neighbours; n != nil && len(line) == 0 {
		return n.From + on.setup(n.Idle(), u.Slot), none
	}
	for i := len(line) - 1; i >= 0 && line[i].end+on.longest > ready; i-- {
		if after := line[i].end + on.setup(int(line[i].slot), u.Slot); after > ready {
			ready, blocker = after, line[i].operation
		}
		if on.setups == nil || on.Neighbours != nil {
			break
		}
	}
	return ready, blocker
}

// earliest returns the first start that a lag allows, given that of the operation it leaves.
func (s *shop) earliest(p *plan, l *structure.Lag, start int64) int64 {
	return s.Earliest(l, start, int(p.modes[l.From]), int(p.modes[l.To]))
}

// pull raises the floors that an operation's loose lags call for, and those behind them. The list
// is placed up to last. It returns the first place that must be placed again, or one past last.
func (t *timetable) pull(p *plan, o, last int32, depth int) (from int32) {
	from = last + 1
	for _, l := range t.operations[o].loose {
		to, need := int32(l.To), t.earliest(p, l, max(t.starts[o], t.floors[o]))
		placed := t.places[to] <= last
		if need <= t.floors[to] || placed && need <= t.starts[to] {
			continue
		}
		t.floors[to] = need
		if placed {
			from = min(from, t.places[to])
		}
		if placed && depth > 0 && t.places[to] < t.places[o] {
			from = min(from, t.pull(p, to, last, depth-1))
		}
	}
	return from
}

// delayEarly raises the floors of the operations that are early, as far as that delays
// no other beyond its due date. It reports whether it has raised any.
func (t *timetable) delayEarly(p *plan) (raised bool) {
	latest := make([]int64, len(t.operations))
	next := slices.Repeat([]entry{{operation: none}}, len(t.machines))
	for _, o := range slices.Backward(p.list) {
		op, m := &t.operations[o], t.modeIn(p, o)
		last, pause := m.deadline, t.ends[o]-t.starts[o]-m.length
		if t.Activities[o].Cost != nil {
			last = m.Due
		}
		for _, a := range op.arcs[forward] {
			last = min(last, latest[a.other]-t.gapIn(p, o, a)-m.length-pause)
		}
		for i := range m.uses {
			u := &m.uses[i]
			if after := next[u.Resource]; after.operation != none {
				last = min(last, latest[after.operation]-t.machines[u.Resource].setup(u.Slot, int(after.slot))-lengthOf(u, pause))
			}
			next[u.Resource] = entry{operation: o, slot: int32(u.Slot)}
		}
		latest[o] = max(t.fit(m, last, backward), t.starts[o])
		// A milestone may be the last end of its tasks, which must then move with it.
		wanted := t.Activities[o].Early || slices.ContainsFunc(op.arcs[forward], func(a arc) bool {
			return t.Activities[a.other].Early && !t.operations[a.other].task && latest[a.other] > t.starts[a.other]
		})
		if wanted && latest[o] > t.starts[o] {
			t.floors[o], raised = latest[o], true
		}
	}
	return raised
}

// gapIn returns the gap of an arc from an operation, in a plan's modes.
func (s *shop) gapIn(p *plan, from int32, a arc) int64 {
	if a.varying == nil {
		return a.gap
	}
	return max(never, a.varying.Out[p.modes[from]]+a.varying.In[p.modes[a.other]]-s.modeIn(p, from).length)
}
