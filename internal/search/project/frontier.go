package project

// frontier keeps the search for a place short on a timeline with very many tasks. Once
// those searches grow long, it skips what lies behind all of the latest bookings.
type frontier struct {
	timeline
	front
}

type front struct {
	moved          bool
	floor, ceiling int64
	// Since the last move:
	booked          int
	work            int64
	earliest, final int64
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
	if f.booked == 0 {
		f.earliest, f.final = start, start+length
	}
	f.booked, f.earliest, f.final = f.booked+1, min(f.earliest, start), max(f.final, start+length)
	if f.booked < frontierBookings {
		return
	}
	if f.work > frontierBookings*longScan {
		f.moved, f.floor, f.ceiling = true, f.earliest, f.final
	}
	f.booked, f.work = 0, 0
}

func (f *frontier) become(other timeline) int64 {
	f.front = other.(*frontier).front
	return f.timeline.become(other.(*frontier).timeline)
}

func (f *frontier) clone() timeline { return &frontier{f.timeline.clone(), f.front} }
