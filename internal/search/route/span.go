package route

// A span's profile sums the steps of a route. Without holes, the least span is the greater of that sum
// and the time from the latest start to the earliest end, so that time is where its end opens.

// latestStart returns the greatest level at which a route may start without more warp.
func (p *plan) latestStart(g *profile, r int64) int64 {
	start := &g.marks[p.start(r)]
	return max(min(start.close, g.marks[p.head(r)].late-start.leg), start.open)
}

// openSpan brings the end of a span's profile up to date with the profile that it spans.
func (p *plan) openSpan(g *profile, r int64) {
	end := p.end(r)
	if open := g.spans.marks[end].level - p.latestStart(g.spans, r); open != g.marks[end].open {
		p.set(&g.marks[end].open, open)
		p.forward(g, p.stops[end].prev, end)
	}
}

// stretch returns what a visit after a node adds to the energy of a route's span. It is
// exact unless the way through the visit is shorter than the arc that it replaces.
func (f *finder) stretch(g *profile, r int64, v, before node) float64 {
	f.work += 5
	clock, after, end := g.spans, f.stops[before].next, f.end(r)
	in, out := g.steps[r].at(before, v), g.steps[r].at(v, after)
	tail, last := &g.marks[before], &g.marks[f.stops[end].prev]
	prefix, suffix := tail.level+in, out+last.level+last.leg-tail.level-tail.leg
	open, close := clock.window(v, r)
	level, _ := clock.arrive(v, open, close, clock.marks[before].level+in)
	earliestEnd := max(clock.marks[end].level, level+suffix)
	latestStart := min(f.latestStart(clock, r), min(close, clock.marks[after].late-out)-prefix)
	span, warp := g.arrive(end, earliestEnd-latestStart, g.marks[end].close, prefix+suffix)
	added := f.rules[g.rule] * float64(warp-g.marks[end].warp)
	if g.costs != nil {
		added += f.worth * float64(g.costs[end].at(span)-g.costs[end].paid)
	}
	return added
}
