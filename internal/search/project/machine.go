package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// machine is the tasks on a resource that takes one at a time, in order.
type machine struct {
	runs []run
	// times has the changeovers or the set-ups, or is nil. No two runs that lie further apart than reach bear on each other.
	times      *ir.Tuples
	reach      int64
	neighbours *structure.Neighbours
	// appends says that a task never goes between two others, since that changes their set-up, which has a cost or is booked.
	appends bool
}

type run struct {
	start, end int64
	slot       int
}

func newMachine(r structure.Renewable) *machine {
	m := &machine{times: r.Times(), neighbours: r.Neighbours}
	if r.Changeovers != nil {
		m.reach = slices.Max(r.Changeovers.Cells)
	}
	m.appends = r.Neighbours != nil && (r.Neighbours.Costs != nil || len(r.Neighbours.Activities) > 0)
	return m
}

func (m *machine) time(a, b int) int64 {
	if m.times == nil {
		return 0
	}
	return m.times.Cells[a*m.times.Arity+b]
}

// gap returns the number of the first run that ends after t.
func (m *machine) gap(t int64) int {
	k := len(m.runs)
	for stride := 1; k > 0 && m.runs[k-1].end > t; {
		if k-stride >= 0 && m.runs[k-stride].end > t {
			k, stride = k-stride, 2*stride
		} else {
			stride /= 2
		}
	}
	return k
}

// ready returns the first start from t on that the runs before number k allow a slot.
func (m *machine) ready(k, slot int, t int64) int64 {
	if k == 0 && m.neighbours != nil {
		return max(t, m.neighbours.From+m.time(m.neighbours.Idle(), slot))
	}
	for i := k - 1; i >= 0 && (i == k-1 || m.runs[i].end+m.reach > t); i-- {
		t = max(t, m.runs[i].end+m.time(m.runs[i].slot, slot))
	}
	return t
}

// due returns the last end up to t that the runs from number k on allow a slot.
func (m *machine) due(k, slot int, t int64) int64 {
	for i := k; i < len(m.runs) && (i == k || m.runs[i].start-m.reach < t); i++ {
		t = min(t, m.runs[i].start-m.time(slot, m.runs[i].slot))
	}
	return t
}

func (m *machine) fit(n *need, t, length int64) (start, work int64) {
	first := len(m.runs)
	if !m.appends {
		first = m.gap(t)
	}
	for k, from := first, t; ; k++ {
		if k == len(m.runs) || from+length <= m.runs[k].start {
			start = m.ready(k, n.slot, t)
			if m.due(k, n.slot, start+length) == start+length {
				return start, lookUpWork + int64(k-first)/2
			}
		}
		from = m.runs[k].end
	}
}

func (m *machine) fitBack(n *need, t, length int64) (start, work int64) {
	last := 0
	if !m.appends {
		last = m.gap(t + length)
	}
	for k := last; ; k-- {
		start = m.due(k, n.slot, t+length) - length
		if k == 0 || m.ready(k, n.slot, start) == start {
			return start, lookUpWork + int64(last-k)
		}
	}
}

// added returns how much longer the changeovers are with a slot at a start than without.
func (m *machine) added(slot int, start int64) (time int64) {
	k := m.gap(start)
	if k > 0 {
		time += m.time(m.runs[k-1].slot, slot)
	}
	if k < len(m.runs) {
		time += m.time(slot, m.runs[k].slot)
	}
	if k > 0 && k < len(m.runs) {
		time -= m.time(m.runs[k-1].slot, m.runs[k].slot)
	}
	return time
}

func (m *machine) book(n *need, start, length int64) {
	k := m.gap(start)
	m.runs = append(m.runs, run{})
	copy(m.runs[k+1:], m.runs[k:])
	m.runs[k] = run{start, start + length, n.slot}
}

func (m *machine) cancel(n *need, start, length int64) {
	k := m.gap(start+length) - 1
	for m.runs[k].slot != n.slot {
		k--
	}
	m.runs = slices.Delete(m.runs, k, k+1)
}

func (m *machine) become(other timeline) int64 {
	m.runs = append(m.runs[:0], other.(*machine).runs...)
	return 2 + int64(len(m.runs)/12)
}

func (m *machine) clone() timeline {
	c := *m
	c.runs = slices.Clone(m.runs)
	return &c
}

// last returns the node at the end of a machine with neighbours, and when it is free.
func (m *machine) last() (node int, free int64) {
	if len(m.runs) == 0 {
		return m.neighbours.Idle(), m.neighbours.From
	}
	return m.runs[len(m.runs)-1].slot, m.runs[len(m.runs)-1].end
}

// machineIn returns the machine that a timeline is, or nil.
func machineIn(line timeline) *machine {
	if f, crowded := line.(*frontier); crowded {
		line = f.timeline
	}
	m, _ := line.(*machine)
	return m
}
