package project

import "slices"

// frontier keeps the search for a place short on a timeline with very many tasks. Once
// those searches grow long, it skips what lies behind most of the latest bookings.
type frontier struct {
	timeline
	front
}

type front struct {
	moved          bool
	floor, ceiling int64
	// Since the last move:
	booked       int
	work         int64
	starts, ends [frontierBookings]int64
}

func (f *frontier) fit(n *need, t, length int64) (start, work int64) {
	if f.moved {
		t = max(t, f.floor)
	}
	start, work = f.timeline.fit(n, t, length)
	f.work += work
	return start, work
}

func (f *frontier) fitBack(n *need, t, length int64) (start, work int64) {
	if f.moved {
		t = min(t, f.ceiling-length)
	}
	start, work = f.timeline.fitBack(n, t, length)
	f.work += work
	return start, work
}

func (f *frontier) book(n *need, start, length int64) {
	f.timeline.book(n, start, length)
	f.starts[f.booked], f.ends[f.booked] = start, start+length
	f.booked++
	if f.booked < frontierBookings {
		return
	}
	if f.work > frontierBookings*longScan {
		// The longer the searches were, the more of those bookings it passes.
		behind := min(f.work/(frontierBookings*longScan*longScansPerBooking), frontierBookings/4)
		slices.Sort(f.starts[:])
		slices.Sort(f.ends[:])
		f.moved, f.floor, f.ceiling = true, f.starts[behind], f.ends[frontierBookings-1-behind]
	}
	f.booked, f.work = 0, 0
}

func (f *frontier) become(other timeline) int64 {
	f.front = other.(*frontier).front
	return f.timeline.become(other.(*frontier).timeline)
}

func (f *frontier) clone() timeline { return &frontier{f.timeline.clone(), f.front} }
