package route

// slot is an arc of a route, by its tail, with the detour of a pair's second visit there.
type slot struct {
	tail   node
	detour int64
	least  int64 // of the detours here and further on
}

// scanPair tries the ways to put two visits on a route in their order.
func (f *finder) scanPair(r int64, a, b node, base float64) {
	m, g := f.costs[r], f.timed
	row := f.row[:0]
	first, lastA, lastB := int64(-2*vast), int64(2*vast), int64(2*vast)
	if g != nil {
		leeway := f.leeway(base, g.rule)
		first, lastA, lastB = g.bounds[a].Lo-leeway, g.bounds[a].Hi+leeway, g.bounds[b].Hi+leeway
	}
	for n, end := f.start(r), f.end(r); n != end && (g == nil || g.marks[n].level <= lastB); n = f.stops[n].next {
		if s := &f.stops[n]; g == nil || len(row) > 0 || s.next == end || g.marks[s.next].late >= first {
			row = append(row, slot{tail: n, detour: m.at(n, b) + m.at(b, s.next) - s.edge})
		}
	}
	least := int64(vast)
	for i := len(row) - 1; i >= 0; i-- {
		least = min(least, row[i].detour)
		row[i].least = least
	}
	f.row, f.work = row, f.work+4+2*int64(len(row))
	between := m.at(a, b)
	for i, at := range row {
		if g != nil && g.marks[at.tail].level > lastA {
			break
		}
		s := &f.stops[at.tail]
		in := m.at(at.tail, a) - s.edge
		adjacent, apart, rest := in+between+m.at(b, s.next), in+m.at(a, s.next), int64(vast)
		if i+1 < len(row) {
			rest = row[i+1].least
		}
		if min(adjacent, apart+rest) < f.bar(base) {
			f.follow(position{base, r, a, at.tail, b, a}, adjacent, apart, row[i+1:])
		}
	}
}

// follow takes the profiles from the first visit of a pair along the route, and offers each position for the second.
func (f *finder) follow(s position, adjacent, apart int64, rest []slot) {
	after := f.stops[s.before].next
	for k, g := range f.profiles {
		m := &g.marks[s.before]
		level, added := f.pass(g, s.route, s.before, s.visit, m.leave(m.level))
		f.levels[k], s.cost = level, s.cost+added
		if g.rises && g.costs == nil && min(adjacent, apart+f.shortcut) >= f.bar(s.cost+f.rejoin(g, s.route, s.visit, after, level, 0)) {
			return
		}
	}
	f.finish(s, after, adjacent)
	for _, at := range rest {
		if apart+at.least >= f.bar(s.cost) {
			return
		}
		for k, g := range f.profiles {
			level, added := f.pass(g, s.route, s.beforeSecond, at.tail, f.levels[k])
			f.levels[k], s.cost = level, s.cost+added
		}
		s.beforeSecond = at.tail
		f.finish(s, f.stops[at.tail].next, apart+at.detour)
	}
}

// finish puts the second visit before a node, and offers the position.
func (f *finder) finish(s position, after node, detour int64) {
	s.cost += float64(detour)
	for k, g := range f.profiles {
		if s.cost-f.mostRelief >= f.limit {
			return
		}
		level, added := f.pass(g, s.route, s.beforeSecond, s.second, f.levels[k])
		s.cost += added
		s.cost += f.rejoin(g, s.route, s.second, after, level, f.limit+f.mostRelief-s.cost)
	}
	f.offer(s)
}

// scanWithReloads tries the visit with a reload that is not in use, before it or after it.
func (f *finder) scanWithReloads(v node, routes []int64) {
	from := f.random.IntN(len(f.reloads))
	for _, r := range routes {
		for i := 0; f.sizes[r] > 0 && i < len(f.reloads); i++ {
			reload := f.reloads[(from+i)%len(f.reloads)]
			if f.stops[reload].route != none || !f.sites[reload].allows(r) {
				continue
			}
			base := f.baseCost(r, v, reload) - f.worth*float64(f.sites[reload].penalty)
			f.scanPair(r, reload, v, base)
			f.scanPair(r, v, reload, base)
			break
		}
	}
	f.work += int64(len(f.reloads))
}
