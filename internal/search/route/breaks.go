package route

import "github.com/regatta-solver/regatta/internal/flat/structure"

// breaks places those of one route on its chain, by a shortest path over links and breaks taken.
type breaks struct {
	list []structure.Break
	// By break: its start, and the link that it follows, which is none before the route starts.
	starts []int64
	after  []int
	labels []label
}

// label is a way to come to a link.
type label struct {
	taken, parent       int
	level, excess, cost int64
}

func (l label) isNoDearer(other label) bool {
	return l.excess < other.excess || l.excess == other.excess && l.cost <= other.cost
}

// take starts a break as soon as it can from t on, and returns its end and how late it is.
func (b *breaks) take(k int, t int64) (end, excess int64) {
	pause := &b.list[k]
	start := earliest(pause.Windows, t)
	b.starts[k] = min(start, pause.Windows.Max())
	return b.starts[k] + pause.Length, start - b.starts[k]
}

// place chooses an arc for each break, and narrows the chain to fit. It returns by how much breaks are late.
func (b *breaks) place(c *chain) (excess int64) {
	if len(b.list) == 0 {
		return 0
	}
	for len(b.starts) < len(b.list) {
		b.starts, b.after = append(b.starts, 0), append(b.after, 0)
	}
	// The links before the start and after the end are open, so every break lies on some arc.
	open := link{Level: &structure.Level{}, lo: -vast, hi: 2 * vast, least: -2 * vast}
	at := func(i int) *link {
		if i < 0 || i == len(c.links) {
			return &open
		}
		return &c.links[i]
	}
	b.labels = append(b.labels[:0], label{level: -vast})
	from := 0
	for i := none; i < len(c.links); i++ {
		to := len(b.labels)
		if i+1 == len(c.links) {
			chargeSpan(c, b.labels[from:to])
		}
		for parent := from; parent < to; parent++ {
			b.extend(parent, to, at(i), at(i+1), i+1 == len(c.links))
		}
		from = to
	}
	c.work += 8 * int64(len(b.labels))
	best := from
	for k := from; k < len(b.labels); k++ {
		if !b.labels[best].isNoDearer(b.labels[k]) {
			best = k
		}
	}
	for i, l := len(c.links)-1, b.labels[best]; i >= none; i, l = i-1, b.labels[l.parent] {
		excess += b.narrow(b.labels[l.parent], l.taken, i, at(i), at(i+1))
	}
	return excess
}

// chargeSpan adds to the labels at the end of the route what their span costs, from the least start.
func chargeSpan(c *chain, labels []label) {
	for k, l := range labels {
		span := l.level - c.links[0].lo
		labels[k].cost += c.span.Cost.At(span) + max(span-c.span.Most, 0)
	}
}

// extend adds the labels that one leads to at the next link, whose labels begin at peers.
func (b *breaks) extend(parent, peers int, tail, head *link, isLast bool) {
	l := b.labels[parent]
	free, driven, late := l.level+tail.stay, l.level+tail.least, l.excess
	mayPause := tail.least > -2*vast || isLast || parent == 0 // not within a fresh start
	for taken, t := l.taken, driven; ; taken++ {
		level, over := head.reach(t)
		done := taken == len(b.list)
		if done || !mayPause || !isLast && level <= b.list[taken].Windows.Max() {
			b.offer(peers, label{taken, parent, level, late + over, l.cost + head.Cost.At(level)})
		}
		if done || !mayPause {
			return
		}
		end, excess := b.take(taken, free)
		free, driven, late = end, driven+b.list[taken].Length, late+excess
		t = max(driven, free)
	}
}

// offer adds a label unless a peer is as good. It takes the place of a peer that is no better.
func (b *breaks) offer(peers int, l label) {
	for k, peer := range b.labels[peers:] {
		switch {
		case peer.taken != l.taken:
		case peer.level <= l.level && peer.isNoDearer(l):
			return
		case l.level <= peer.level && l.isNoDearer(peer):
			b.labels[peers+k] = l
			return
		}
	}
	b.labels = append(b.labels, l)
}

// narrow makes room on the arc from link i for the breaks that it takes, and returns how late they are.
func (b *breaks) narrow(from label, taken, i int, tail, head *link) (excess int64) {
	if taken == from.taken {
		return 0
	}
	free, last := from.level+tail.stay, int64(vast)
	tail.least = max(tail.least, tail.stay)
	for k := from.taken; k < taken; k++ {
		end, late := b.take(k, free)
		b.after[k], free, excess = i, end, excess+late
		tail.least += b.list[k].Length
	}
	for k := taken - 1; k >= from.taken; k-- {
		last = min(last-b.list[k].Length, closing(b.list[k].Windows, b.starts[k]))
	}
	tail.hi, head.lo = min(tail.hi, max(last-tail.stay, from.level)), max(head.lo, free)
	return excess
}

// follow moves each break as late as the final levels need it.
func (b *breaks) follow(c *chain) {
	free := int64(-vast)
	for k, pause := range b.list {
		if i := b.after[k]; i != none {
			free = max(free, c.links[i].level+c.links[i].stay)
		}
		b.starts[k] = max(b.starts[k], free)
		free = b.starts[k] + pause.Length
	}
}
