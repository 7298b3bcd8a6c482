package route

import (
	"math/rand/v2"
	"slices"
)

// tour improves the order of one route by its arcs alone. It chains sequential exchanges of three
// arcs as Lin and Kernighan do, and kicks each local optimum by exchanging two stretches.
type tour struct {
	*problem
	random     *rand.Rand
	arcs       *matrix
	start, end node // the arc from the end to the start closes the tour, and stays
	nearEnds   [2][]int32

	order    []int32
	at       []int32 // by node: its index in order, or none
	backward bool    // the tour runs against order
	// against says that next and length look against the tour's direction.
	against bool

	flips   [][2]node // since the last kick
	pending []node    // where a gain may be found
	waits   []bool    // by node: it is pending
	work    int64
}

// load starts from a route.
func (t *tour) load(r int64, visits []node) {
	t.arcs, t.start, t.end = t.costs[r], t.problem.start(r), t.problem.end(r)
	t.at, t.waits = slices.Repeat([]int32{none}, int(t.nodes())), make([]bool, t.nodes())
	t.order, t.pending, t.backward, t.against = t.order[:0], t.pending[:0], false, false
	ends := [2]nearest{make(nearest, 0, tourNeighbours), make(nearest, 0, tourNeighbours)}
	for _, v := range visits {
		ends[0].offer(keyed{v, t.arcs.at(t.start, v)})
		ends[1].offer(keyed{v, t.arcs.at(v, t.end)})
	}
	for k, list := range ends {
		t.nearEnds[k] = t.nearEnds[k][:0]
		for _, item := range list {
			t.nearEnds[k] = append(t.nearEnds[k], int32(item.id))
		}
	}
	for i, n := range slices.Concat([]node{t.start}, visits, []node{t.end}) {
		t.order, t.at[n] = append(t.order, int32(n)), int32(i)
		t.wake(n)
	}
	t.work += t.nodes()
}

// appendVisits adds them in the order from the start.
func (t *tour) appendVisits(list []node) []node {
	t.against = false
	t.against = t.next(t.start) == t.end
	for n := t.next(t.start); n != t.end; n = t.next(n) {
		list = append(list, n)
	}
	return list
}

func (t *tour) step(n node, back bool) node {
	i := int(t.at[n]) + 1 - 2*oneIf(back)
	switch i {
	case -1:
		i += len(t.order)
	case len(t.order):
		i = 0
	}
	return node(t.order[i])
}

func (t *tour) next(n node) node { return t.step(n, t.backward != t.against) }
func (t *tour) prev(n node) node { return t.step(n, t.backward == t.against) }

// between reports whether b is on the way from a to c, both included.
func (t *tour) between(a, b, c node) bool {
	i, j, k := t.at[a], t.at[b], t.at[c]
	if t.backward != t.against {
		i, k = k, i
	}
	return i <= j && j <= k || k < i && (i <= j || j <= k)
}

// length is that of the arc by which b would be next after a.
func (t *tour) length(a, b node) int64 {
	if t.against && !t.arcs.symmetric {
		a, b = b, a
	}
	if max(a, b) < t.visits {
		if t.arcs.symmetric { // perhaps by samples only, and an edge with two lengths would gain for ever
			a, b = min(a, b), max(a, b)
		}
		return t.arcs.at(a, b)
	}
	switch v := min(a, b); {
	case v >= t.visits:
		return -vast
	case max(a, b) == t.start:
		return t.arcs.at(t.start, v)
	default:
		return t.arcs.at(v, t.end)
	}
}

func (t *tour) neighbours(n node) []int32 {
	if n >= t.visits {
		return t.nearEnds[oneIf(n == t.end)]
	}
	return t.near[n][:min(len(t.near[n]), tourNeighbours)]
}

// flip reverses the way from a to b.
func (t *tour) flip(a, b node) {
	if t.against {
		a, b = b, a
	}
	t.flips = append(t.flips, [2]node{a, b})
	t.reverse(a, b)
}

// reverse turns the way from a to b in the tour's own direction, or all the rest if that is shorter.
func (t *tour) reverse(a, b node) {
	i, j, n := int(t.at[a]), int(t.at[b]), len(t.order)
	if t.backward {
		i, j = j, i
	}
	count := (j-i+n)%n + 1
	if 2*count > n {
		i, j, count, t.backward = (j+1)%n, (i-1+n)%n, n-count, !t.backward
	}
	t.work += 2 + int64(count/8)
	for range count / 2 {
		x, y := t.order[j], t.order[i]
		t.order[i], t.order[j], t.at[x], t.at[y] = x, y, int32(i), int32(j)
		i, j = i+1, j-1
		if i == n {
			i = 0
		}
		if j < 0 {
			j = n - 1
		}
	}
}

func (t *tour) unflip(to int) {
	for _, ends := range slices.Backward(t.flips[to:]) {
		t.reverse(ends[1], ends[0])
	}
	t.flips = t.flips[:to]
}

func (t *tour) wake(n node) {
	if !t.waits[n] {
		t.waits[n], t.pending = true, append(t.pending, n)
	}
}

// descend improves the tour at the pending nodes, for up to so much work, and returns the gain.
func (t *tour) descend(work int64) (gain int64) {
	for end := t.work + work; len(t.pending) > 0 && t.work < end; {
		n := t.pending[0]
		t.pending, t.waits[n] = t.pending[1:], false
		for _, t.against = range [...]bool{false, true} {
			gain += t.deepen(n)
		}
	}
	return gain
}

// drawCuts returns four nodes in the order of the tour. They are near each other either on it or in space.
func (t *tour) drawCuts() (cuts [4]node) {
	n, isSpatial := len(t.order), t.random.IntN(2) == 0
	at := t.random.IntN(n)
	for k := range cuts {
		cuts[k] = node(t.order[at])
		at = (at + 1 + t.random.IntN(min(kickStretch, n/3))) % n
		if isSpatial && cuts[k] < t.visits {
			near := t.near[cuts[k]]
			if other := near[t.random.IntN(len(near))]; t.at[other] != none {
				at = int(t.at[other])
			}
		}
	}
	slices.SortFunc(cuts[:], func(a, b node) int { return int(t.at[a]-t.at[b]) * (1 - 2*oneIf(t.backward)) })
	return cuts
}

// kick exchanges two stretches, descends, and takes all back unless it has lost at most the allowance. It returns the gain.
func (t *tour) kick(allowance int64) (gain int64) {
	t.flips, t.against = t.flips[:0], false
	cuts := t.drawCuts()
	var heads [4]node
	for k, tail := range cuts {
		heads[k] = t.next(tail)
		gain += t.length(tail, heads[k])
		if min(tail, heads[k]) >= t.visits || tail == cuts[(k+1)%4] {
			return 0
		}
	}
	// The three stretches come in the opposite order, each in its old direction: a double bridge.
	for k, tail := range cuts {
		gain -= t.length(tail, heads[(k+2)%4])
		t.wake(tail)
		t.wake(heads[k])
	}
	t.flip(heads[0], cuts[3])
	for k := range 3 {
		t.flip(cuts[k+1], heads[k])
	}
	gain += t.descend(vast)
	if gain < -allowance {
		t.unflip(0)
		return 0
	}
	return gain
}
