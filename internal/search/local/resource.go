package local

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	maxHorizon = 1 << 16 // the longest profile that is kept time by time
	// timesPerSweptTask is how many times of a profile cost as much as one task of a sweep.
	timesPerSweptTask = 32
	maxOverlap        = 1 << 20 // what one pair of boxes, or one time, may count for
)

// copyOf returns cells with the operands' values. A global hears of changes one by
// one, so it keeps its own view of them.
func (b *builder) copyOf(operands []nodeID) int {
	first := b.newCells(len(operands))
	for i, n := range operands {
		b.cells[first+i] = b.value(n)
	}
	return first
}

// overlaps sums, over pairs of boxes, the shortest shift that would part them. A
// move costs one pass over the boxes.
type overlaps struct {
	boxes, axes int
	zeroIgnored bool
	changeovers *ir.Tuples // of a machine, or nil
	cells       int        // origins by box and axis, then lengths
}

func (b *builder) noOverlap(o overlaps, operands []nodeID) nodeID {
	n := o.boxes
	if len(operands) == 0 {
		return b.constant(oneIf(n > 1))
	}
	o.cells = b.copyOf(operands)
	var twice int64
	for box := 0; box < n && !b.stopped(); box++ {
		twice += o.of(b.graph, box)
	}
	return b.stateful(&o, twice/2, b.over(operands, ir.Interval{Hi: int64(n) * int64(n) * maxOverlap}))
}

func (o *overlaps) of(g *graph, box int) (total int64) {
	origin := g.cells[o.cells : o.cells+o.boxes*o.axes]
	length := g.cells[o.cells+len(origin):]
	for other := range o.boxes {
		shift, there, back := int64(maxOverlap), int64(0), int64(0)
		if o.changeovers != nil {
			there, back = o.changeovers.Row(box)[other], o.changeovers.Row(other)[box]
		}
		for k := 0; k < o.axes && shift > 0; k++ {
			i, j := box*o.axes+k, other*o.axes+k
			shift = min(shift, origin[i]+length[i]+there-origin[j], origin[j]+length[j]+back-origin[i])
			if o.zeroIgnored && (length[i] == 0 || length[j] == 0) {
				shift = 0
			}
		}
		if other != box {
			total += max(shift, 0)
		}
	}
	g.work += 2 * int64(o.boxes)
	return total
}

func (o *overlaps) changed(g *graph, slot int, _, now int64) int64 {
	box := slot / o.axes % o.boxes
	before := o.of(g, box)
	g.put(o.cells+slot, now)
	return o.of(g, box) - before
}

func (o *overlaps) blames(g *graph, slot int) bool { return o.of(g, slot/o.axes%o.boxes) > 0 }

// profile sums a cumulative's excess over time. A move costs the task's length.
type profile struct {
	tasks       int
	cells, load int // origins, lengths, heights and the capacity; the load by time
	start       int64
	horizon     int
}

func (b *builder) cumulative(operands []nodeID) nodeID {
	n := len(operands) / 3
	var start, end, lengths int64
	for i, origin := range operands[:n] {
		lengths += min(max(0, b.bounds(operands[n+i]).Hi), maxHorizon)
		if i == 0 {
			start, end = b.bounds(origin).Lo, b.bounds(origin).Lo
		}
		start, end = min(start, b.bounds(origin).Lo), max(end, b.bounds(origin).Hi+max(0, b.bounds(operands[n+i]).Hi))
	}
	if end-start >= maxHorizon || lengths > timesPerSweptTask*int64(n)*int64(n) {
		return b.sweep(operands)
	}
	// The last time has no task, so it tests that the capacity is not negative.
	horizon := int(end-start) + 1
	p := &profile{n, b.copyOf(operands), b.newCells(horizon), start, horizon}
	for task := range n {
		p.place(b.graph, task, 1)
	}
	b.savedRises = b.savedRises[:0]
	return b.stateful(p, p.excess(b.graph, 0, horizon), b.over(operands, ir.Interval{Hi: maxHorizon * maxOverlap}))
}

func (p *profile) during(g *graph, task int) (from, to int) {
	from = int(g.cells[p.cells+task] - p.start)
	return from, from + int(max(0, g.cells[p.cells+p.tasks+task]))
}

func (p *profile) excess(g *graph, from, to int) (total int64) {
	capacity := g.cells[p.cells+3*p.tasks]
	for _, load := range g.cells[p.load+from : p.load+to] {
		total += min(max(load-capacity, 0), maxOverlap)
	}
	g.work += int64(to-from)/2 + 2
	return total
}

func (p *profile) place(g *graph, task int, sign int64) int64 {
	from, to := p.during(g, task)
	height := sign * g.cells[p.cells+2*p.tasks+task]
	if height == 0 {
		return 0
	}
	before := p.excess(g, from, to)
	g.raise(raised{p.load + from, p.load + to, height})
	return p.excess(g, from, to) - before
}

func (p *profile) changed(g *graph, slot int, _, now int64) int64 {
	if slot == 3*p.tasks {
		before := p.excess(g, 0, p.horizon)
		g.put(p.cells+slot, now)
		return p.excess(g, 0, p.horizon) - before
	}
	gain := p.place(g, slot%p.tasks, -1)
	g.put(p.cells+slot, now)
	return gain + p.place(g, slot%p.tasks, 1)
}

func (p *profile) blames(g *graph, slot int) bool {
	if slot == 3*p.tasks {
		return true
	}
	from, to := p.during(g, slot%p.tasks)
	return p.excess(g, from, to) > 0
}

// sweep counts the starts and ends of tasks at which a cumulative is overloaded.
func (b *builder) sweep(operands []nodeID) nodeID {
	type step struct{ time, change int64 }
	n, g := len(operands)/3, b.graph
	var steps []step
	return b.counting(operands, func(v []int64) int64 {
		steps = steps[:0]
		for i := range n {
			if v[n+i] > 0 {
				steps = append(steps, step{v[i], v[2*n+i]}, step{v[i] + v[n+i], -v[2*n+i]})
			}
		}
		slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.time, b.time) })
		load, overloads := int64(0), oneIf(v[3*n] < 0)
		for i, s := range steps {
			load += s.change
			if load > v[3*n] && (i+1 == len(steps) || steps[i+1].time > s.time) {
				overloads++
			}
		}
		g.work += 25 * int64(len(steps))
		return overloads
	})
}
