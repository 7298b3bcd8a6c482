package shop

import (
	"sort"

	"github.com/regatta-solver/regatta/internal/flat/structure"
)

func (m *machine) booked() bool { return len(m.Booked) > 0 && m.Capacity == 1 }

// lastUnhindered returns the last start of a mode before its first forbidden time, pause or booking.
func (s *shop) lastUnhindered(m *mode) int64 {
	last := -never
	if len(m.Starts) > 1 {
		last = m.Starts[0].Hi
	}
	if m.Pauses != nil && len(m.Pauses.Times) > 0 {
		last = min(last, m.Pauses.Times.Min()-m.length)
	}
	for _, u := range m.Uses {
		if on := &s.machines[u.Resource]; on.booked() {
			last = min(last, on.Booked[0].Start-on.longest-u.Length)
		}
	}
	return last
}

// lengthOf returns how long a use lasts, if its mode pauses for so long.
func lengthOf(u *structure.Use, pause int64) int64 {
	if u.Pauses {
		return u.Length + pause
	}
	return u.Length
}

// startFor returns the last start from which the mode is over by an end.
func (m *mode) startFor(end int64) int64 { return m.LastStart(end - m.length) }

// fit returns the first start, in a direction from t on, that the calendars allow.
// It may lie past the deadline or, backward, before the release.
func (s *shop) fit(m *mode, t int64, direction int) int64 {
	for {
		from, k := t, m.Starts.Locate(t)
		switch {
		case k == len(m.Starts) || t >= m.Starts[k].Lo:
		case direction == forward:
			t = m.Starts[k].Lo
		case k > 0:
			t = m.Starts[k-1].Hi
		}
		for i := range m.Uses {
			u := &m.Uses[i]
			if on := &s.machines[u.Resource]; on.booked() {
				t = on.dodge(u.Slot, t, lengthOf(u, m.Pause(t)), direction)
			}
		}
		if t == from {
			return t
		}
	}
}

// dodge returns the start that takes a task past the first booking in its way, or t if there is none.
func (m *machine) dodge(slot int, t, length int64, direction int) int64 {
	first := sort.Search(len(m.Booked), func(i int) bool { return m.Booked[i].Start+m.Booked[i].Length+m.longest > t })
	for _, b := range m.Booked[first:] {
		if b.Start-m.longest >= t+length {
			break
		}
		before, after := b.Start-m.setup(slot, b.Slot)-length, b.Start+b.Length+m.setup(b.Slot, slot)
		if before < t && t < after {
			return [...]int64{forward: after, backward: before}[direction]
		}
	}
	return t
}
