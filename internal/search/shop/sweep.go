package shop

import (
	"math"
	"math/rand/v2"
	"slices"
)

// sweep anneals a whole schedule at once. A pass takes the operations in the order of their ends,
// forward or backward in time, and so always knows the longest paths to those that it has done and,
// from the pass before, from those that it has not. At each one it tries a move. It takes the move if
// the longest path through what moves grows by less than a random threshold, whether or not that
// path is critical: so slack is gained everywhere, and one pass makes thousands of moves.
//
// Backward, times are negated, so that both directions run the same code. A path's length is
// then how late it is for the targets. It leaves out loose lags, and changeovers beyond neighbours.
type sweep struct {
	*incumbent
	random *rand.Rand
	plan   *plan

	// nodes is in the order of the list when it was loaded, which keeps a pass within
	// the cache, and then has one for no operation.
	nodes  []node
	places []int32 // by operation: its node
	links  [2][]link
	tracks []track // by machine
	ends   tournament
	// sources is, by direction, the nodes without a machine that no link leads to.
	sources [2][]int32
	ready   []int32 // such nodes that can be done
	done    []int32 // the nodes, in the order of the last pass

	direction         int
	heat, temperature float64
	lengthPrice       float64 // what a unit of a mode's length counts for in this run
	flexible          bool
	noise             [256]float64
	seed              uint64

	targets
	// relinks says that the links hold only for a while: tasks take several machines, or gaps vary.
	relinks bool
	pinned  []bool // by operation: a budget or a tie bears on its mode
	passes  int

	record    *plan // the best of this run
	estimate  float64
	unoffered bool
	nextOffer int64
}

// node is an operation in a sweep.
type node struct {
	// time is its end in this pass once it is done, and until then in the pass before.
	time int64
	// outer is, by direction, the earliest start that its links and its limit allow.
	outer   [2]int64
	length  int64
	next    int32       // on its machine, in the pass to come
	waiting int32       // links from nodes that are not done
	links   [2][2]int32 // by direction, a range
	machine int32
	slot    int32

	limit      [2]int64 // its release, and its target
	unhindered int64
	mode       *mode
	operation  int32
	choice     int32 // the number of the mode
	flexible   bool
}

// link is an arc, or two neighbours on a machine whose order stays.
type link struct {
	other int32
	gap   int64
}

// track is a machine in a pass: the last operation done, and the first that is not.
type track struct {
	last, front int32
	open        bool // its order may change
	plain       bool // it has no set-ups
	*machine
}

func newSweep(r *incumbent, random *rand.Rand) *sweep {
	w := &sweep{
		incumbent: r, random: random, plan: r.newPlan(), record: r.newPlan(), places: make([]int32, len(r.operations)),
		nodes: make([]node, len(r.order)+1), tracks: make([]track, len(r.machines)),
		ends: newTournament(len(r.machines)), seed: random.Uint64(), pinned: make([]bool, len(r.operations)),
	}
	for i := range w.noise {
		w.noise[i] = math.Pow(-math.Log((float64(i)+0.5)/float64(len(w.noise))), noiseTail)
	}
	for _, b := range r.Budgets {
		for _, spender := range b.Spenders {
			w.pinned[spender.Activity] = true
		}
	}
	for o, op := range r.operations {
		w.pinned[o], w.flexible = w.pinned[o] || len(r.Activities[o].Ties) > 0, w.flexible || len(op.modes) > 1
		w.relinks = w.relinks || slices.ContainsFunc(op.modes, func(m mode) bool { return len(m.uses) > 1 }) ||
			slices.ContainsFunc(op.arcs[forward], func(a arc) bool { return a.varying != nil })
	}
	return w
}

func (w *sweep) sentinel() int32 { return int32(len(w.order)) }

func (w *sweep) begin(from *plan) {
	w.plan.set(from)
	w.plan.holds, w.estimate, w.passes = nil, math.Inf(1), 0
	w.lengthPrice = leastLengthPrice * math.Pow(mostLengthPrice/leastLengthPrice, w.random.Float64())
	w.load()
	w.beginTargets()
}

func (w *sweep) effort() int { return visitWork * len(w.order) }

// step makes a pass back and one forward.
func (w *sweep) step(heat float64) {
	w.passes++
	if w.passes%reloadPasses == 0 || w.relinks && w.passes%relinkPasses == 0 {
		w.save(w.plan)
		w.load()
	}
	w.heat, w.temperature = heat, w.unit*coldest*math.Pow(w.hottest/coldest, heat)*min(1, heat/quench)
	w.aim()
	w.pass(backward, true)
	w.pass(forward, true)
	estimate := w.measure()
	due := w.spent() >= w.nextOffer
	if estimate < w.estimate || w.doubt > 0 && due && !w.unoffered {
		w.save(w.record)
		w.estimate, w.unoffered = min(w.estimate, estimate), true
	}
	if due {
		w.end()
	}
}

func (w *sweep) end() {
	if w.unoffered {
		w.unoffered, w.nextOffer = false, w.offer(w.record)
	}
}

// take puts the node in a mode.
func (n *node) take(m *mode, choice int32) {
	n.mode, n.choice, n.length, n.unhindered = m, choice, m.length, m.unhindered
	if m.release > n.limit[forward] {
		n.unhindered = never
	}
}

// reset readies a node, which is done in one direction, for the other.
func (n *node) reset(d int) {
	n.outer[(d^1)&1], n.waiting = n.limit[(d^1)&1], n.links[d&1][1]-n.links[d&1][0]
}

// finish returns when a node ends, in a direction, if it can start at t.
func (w *sweep) finish(n *node, d int, t int64) int64 {
	if n.hindered(d, t+n.length) {
		return w.finishByCalendar(n.mode, d, t)
	}
	return t + n.length
}

// hindered reports whether a calendar may bear on the node, if it ends at a time in a direction.
func (n *node) hindered(d int, end int64) bool {
	start := end - n.length
	if d == backward {
		start = -end
	}
	return start > n.unhindered
}

func (w *sweep) finishByCalendar(m *mode, d int, t int64) int64 {
	w.work += calendarWork
	if d == forward {
		start := w.fit(m, t, forward)
		return start + m.length + m.Pause(start)
	}
	return -w.fit(m, m.startFor(-t), backward)
}

// gap returns the set-up between two nodes of a track, of which a comes first in the pass.
func (w *sweep) gap(t *track, a, b *node) int64 {
	if t.setups == nil || a.mode == nil || b.mode == nil {
		return 0
	}
	if w.direction == backward {
		a, b = b, a
	}
	return t.setup(int(a.slot), int(b.slot))
}

// after returns when a node ends, in the pass, if it follows one that ends at a time.
func (w *sweep) after(t *track, before *node, end int64, n *node) int64 {
	return w.finish(n, w.direction, max(end+w.gap(t, before, n), n.outer[w.direction&1]))
}

// tail returns the longest path from the end of a node, if another that is not done follows it.
func (w *sweep) tail(t *track, n, next *node) int64 {
	return max(n.outer[(w.direction^1)&1], w.gap(t, n, next)+next.time)
}

// pass times all operations in a direction. It turns each machine's list round as it goes.
func (w *sweep) pass(d int, moving bool) {
	w.direction = d
	for r := range w.tracks {
		t := &w.tracks[r]
		t.front, t.last = t.last, w.sentinel()
		w.enter(int32(r))
	}
	w.ready, w.done, w.late = append(w.ready, w.sources[d]...), w.done[:0], w.late[:0]
	for range w.sentinel() {
		var i int32
		if last := len(w.ready) - 1; last >= 0 {
			i, w.ready = w.ready[last], w.ready[:last]
			n := &w.nodes[i]
			n.time = w.finish(n, d, n.outer[d&1])
		} else {
			i = w.advance(w.ends.winner(), moving)
		}
		w.release(i)
	}
	w.work += visitWork * int64(len(w.done))
}

// advance does the node at the front of a track, or the one that a move puts there, and returns it.
func (w *sweep) advance(r int32, moving bool) int32 {
	t := &w.tracks[r]
	i := t.front
	n := &w.nodes[i]
	switch {
	case !moving:
	case n.flexible && w.reassign(r):
		w.enter(r)
		r = n.machine
		t = &w.tracks[r]
	case w.nodes[n.next].waiting == 0:
		i = w.swap(t)
		n = &w.nodes[i]
	}
	last := &w.nodes[t.last]
	n.time = max(last.time, n.outer[w.direction&1]) + n.length
	if !t.plain || n.hindered(w.direction, n.time) {
		n.time = w.after(t, last, last.time, n)
	}
	t.front, n.next, t.last = n.next, t.last, i
	w.enter(r)
	return i
}

// release passes a node's end on along its links.
func (w *sweep) release(i int32) {
	d, n := w.direction&1, &w.nodes[i]
	w.done = append(w.done, i)
	if d == forward && n.time+n.limit[backward] > 0 {
		w.late = append(w.late, i)
	}
	for _, l := range w.links[d][n.links[d][0]:n.links[d][1]] {
		next := &w.nodes[l.other]
		next.outer[d] = max(next.outer[d], n.time+l.gap)
		next.waiting--
		switch {
		case next.waiting > 0:
		case next.machine == none:
			w.ready = append(w.ready, l.other)
		case w.tracks[next.machine].front == l.other:
			w.enter(next.machine)
		}
	}
	n.reset(d)
}

// enter notes about when the front of a track will end, if it is ready.
func (w *sweep) enter(r int32) {
	t := &w.tracks[r]
	n := &w.nodes[t.front]
	w.ends.set(r, max(n.outer[w.direction&1], w.nodes[t.last].time)+n.length, n.waiting == 0)
}
