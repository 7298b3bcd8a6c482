package shop

// roll returns 32 random bits, faster than a generator behind an interface does.
func (w *sweep) roll() uint32 {
	w.seed = w.seed*6364136223846793005 + 1442695040888963407
	return uint32(w.seed >> 32)
}

// accepts decides on a move that makes the longest path through it so much longer.
func (w *sweep) accepts(growth float64) bool { return growth <= w.temperature*w.noise[w.roll()>>24] }

// swap may exchange the first two nodes of a track, which are both ready. It returns the first.
func (w *sweep) swap(t *track) int32 {
	last, u := &w.nodes[t.last], &w.nodes[t.front]
	v := &w.nodes[u.next]
	rest, d, e := &w.nodes[v.next], w.direction&1, (w.direction^1)&1
	// This is where the time goes, so the case without set-ups and calendars is written out.
	uFirst, vFirst := max(last.time, u.outer[d])+u.length, max(last.time, v.outer[d])+v.length
	vSecond, uSecond := max(uFirst, v.outer[d])+v.length, max(vFirst, u.outer[d])+u.length
	uTail, vTail := max(u.outer[e], rest.time), max(v.outer[e], rest.time)
	if !t.plain || u.hindered(d, uSecond) || v.hindered(d, vSecond) || u.hindered(d, uFirst) || v.hindered(d, vFirst) {
		uFirst, vFirst = w.after(t, last, last.time, u), w.after(t, last, last.time, v)
		vSecond, uSecond = w.after(t, u, uFirst, v), w.after(t, v, vFirst, u)
		uTail, vTail = w.tail(t, u, rest), w.tail(t, v, rest)
		w.work += setupWork
	}
	if w.accepts(float64(max(vFirst+v.outer[e], uSecond+uTail) - max(uFirst+u.outer[e], vSecond+vTail))) {
		t.front, u.next, v.next = u.next, v.next, t.front
		u.time = uTail + u.length
	}
	return t.front
}

// through returns the longest path through a node, if it is the next to be done on a track and another follows.
func (w *sweep) through(t *track, n *node, next int32) int64 {
	last := &w.nodes[t.last]
	return w.after(t, last, last.time, n) + w.tail(t, n, &w.nodes[next])
}

// across returns the longest path from the last operation done on a track straight to another.
func (w *sweep) across(t *track, next int32) int64 {
	a, b := &w.nodes[t.last], &w.nodes[next]
	return a.time + w.gap(t, a, b) + b.time
}

// inMode returns a node as it would be in another mode, if that takes one open machine.
func (w *sweep) inMode(n *node, k int) (moved node, possible bool) {
	m := &w.operations[n.operation].modes[k]
	if len(m.uses) != 1 || !w.tracks[m.uses[0].Resource].open {
		return moved, false
	}
	moved = *n
	moved.take(m, int32(k))
	moved.machine, moved.slot = int32(m.uses[0].Resource), int32(m.uses[0].Slot)
	return moved, true
}

// price returns what a change of mode counts for, beside the longest path. A longer mode takes
// time from other tasks, and so is charged for even where it is not critical.
func (w *sweep) price(from, to *mode) float64 {
	return w.lengthPrice*float64(to.length-from.length) + float64(to.cost-from.cost)/w.meanSlope
}

// reassign may move the front of a track to the front of another, and that one's front back in return.
func (w *sweep) reassign(r int32) bool {
	a := &w.tracks[r]
	o := a.front
	u := &w.nodes[o]
	w.work += reassignWork
	moved, possible := w.inMode(u, w.drawMode(w.operations[u.operation].modes))
	if !possible || moved.machine == r && moved.mode == u.mode {
		return false
	}
	b, price := &w.tracks[moved.machine], w.price(u.mode, moved.mode)
	if b == a {
		possible = w.accepts(float64(w.through(a, &moved, u.next)-w.through(a, u, u.next)) + price)
	} else if now := w.through(a, u, u.next); w.accepts(float64(max(w.through(b, &moved, b.front), w.across(a, u.next))-max(now, w.across(b, b.front))) + price) {
		a.front, moved.next = u.next, b.front
	} else {
		possible = w.exchange(r, &moved, now, price)
	}
	if possible {
		w.modeCosts += moved.mode.cost - u.mode.cost
		*u, b.front = moved, o
	}
	return possible
}

// drawMode returns the shorter of two.
func (w *sweep) drawMode(modes []mode) int {
	draw := w.roll()
	a, b := int(draw>>16)*len(modes)>>16, int(draw&0xffff)*len(modes)>>16
	if modes[b].length < modes[a].length {
		return b
	}
	return a
}

// exchange may put the front of the track that a node moves to in the place that it leaves, on track r.
func (w *sweep) exchange(r int32, moved *node, now int64, price float64) bool {
	a, b := &w.tracks[r], &w.tracks[moved.machine]
	v := &w.nodes[b.front]
	if v.waiting > 0 || !v.flexible {
		return false
	}
	k := w.operations[v.operation].modeOn(int(r))
	if k == none {
		return false
	}
	back, possible := w.inMode(v, k)
	if !possible {
		return false
	}
	w.work += reassignWork
	back.next = moved.next
	growth := max(w.through(b, moved, v.next), w.through(a, &back, back.next)) - max(now, w.through(b, v, v.next))
	if !w.accepts(float64(growth) + price + w.price(v.mode, back.mode)) {
		return false
	}
	back.time = w.finish(&back, w.direction^1, w.tail(a, &back, &w.nodes[back.next]))
	a.front, moved.next = b.front, v.next
	w.modeCosts += back.mode.cost - v.mode.cost
	*v = back
	return true
}

// modeOn returns the first mode whose first machine is the given one, or none.
func (op *operation) modeOn(machine int) int {
	for k := range op.modes {
		if uses := op.modes[k].uses; len(uses) > 0 && uses[0].Resource == machine {
			return k
		}
	}
	return none
}
