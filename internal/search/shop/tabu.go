package shop

import (
	"math"
	"slices"
)

// tabu is a tabu search on one critical path, where a single late operation decides the cost. It polishes what
// a sweep leaves. Its moves are those of N7 (Zhang, Li, Guan and Rao, 2007) with the estimates of
// Balas and Vazacopoulos, and the changes of machine of Mastrolilli and Gambardella. It leaves out calendars.
//
// It works on the nodes of a sweep. A node's outer times are its head and tail by links alone.
type tabu struct {
	*sweep
	positions []position // by node
	sorted    []int32    // the nodes, in a topological order
	fronts    []int32    // by machine: its first node
	sinks     []int32    // the nodes that no link leaves, and the charged ones

	lateness, least int64
	tenure          float64
	steps, stale    int
	until           []int32 // by the hash of a pair: the step before which it may not come back

	path, moved, stayed []int32
	ends                []int64
	chosen              transfer
	ties                int
}

// position is where a node is.
type position struct {
	// times is, by direction, the longest path to its end. Neighbours is the next on its machine.
	times      [2]int64
	neighbours [2]int32
	rank, mark int32
}

// transfer puts a node, in a mode, next to an anchor on that mode's machine.
type transfer struct {
	node, choice int32
	anchor       int32 // or the sentinel, for the first place that way
	side         int   // the direction from the anchor to the node
	estimate     int64
}

func newTabu(w *sweep) *tabu {
	return &tabu{sweep: w, positions: make([]position, len(w.nodes)), fronts: make([]int32, len(w.machines)), until: make([]int32, 1<<tabuBits)}
}

// begin starts from the best of the last sweep as often as from the given plan.
func (s *tabu) begin(from *plan) {
	if s.estimate < far && s.random.IntN(2) == 0 {
		from = s.record
	}
	s.sweep.begin(from)
	s.save(s.record)
	s.least, s.steps = math.MaxInt64, 0
	clear(s.until)
	s.resume()
}

// resume lays out the best plan of the run.
func (s *tabu) resume() {
	s.tenure = leastTenure + (mostTenure-leastTenure)*s.random.Float64()
	s.plan.set(s.record)
	s.load()
	s.direction, s.stale, s.sorted, s.sinks = forward, 0, s.sorted[:0], s.sinks[:0]
	sentinel := s.sentinel()
	s.positions[sentinel] = position{times: [2]int64{never, never}}
	for r := range s.fronts {
		s.fronts[r] = sentinel
	}
	for i := sentinel - 1; i >= 0; i-- {
		n := &s.nodes[i]
		s.positions[i] = position{neighbours: [2]int32{sentinel, sentinel}, rank: i}
		if n.machine != none {
			s.attach(i, sentinel, forward)
		}
		charged := s.Activities[n.operation].Cost != nil
		if charged {
			n.limit[backward] = -n.mode.Due - n.length
		}
		if charged || n.links[forward][0] == n.links[forward][1] {
			s.sinks = append(s.sinks, i)
		}
		s.sorted = append(s.sorted, sentinel-1-i)
	}
	s.retime(0, len(s.sorted)-1)
	s.least = min(s.least, s.lateness)
}

func (s *tabu) step(float64) {
	s.steps++
	s.stale++
	s.findPath()
	s.chosen.estimate, s.ties = math.MaxInt64, 0
	for first, last := 0, 0; first < len(s.path); first = last + 1 {
		for last = first; last+1 < len(s.path) && s.positions[s.path[last]].neighbours[forward] == s.path[last+1]; {
			last++
		}
		s.rateBlock(s.path[first : last+1])
	}
	for _, i := range s.path {
		if s.nodes[i].flexible {
			s.rateModes(i)
		}
	}
	if s.ties == 0 || s.stale > tabuPatience*len(s.sorted) || !s.apply(s.chosen) {
		s.resume()
	}
	if s.lateness <= s.least {
		s.done = append(s.done[:0], s.sorted...)
		s.save(s.record)
	}
	if s.lateness < s.least {
		s.least, s.stale, s.unoffered = s.lateness, 0, true
	}
	if s.unoffered && s.spent() >= s.nextOffer {
		s.end()
	}
}

// retime works out the heads from one rank on, and the tails from another back.
func (s *tabu) retime(first, last int) {
	s.time(first, len(s.sorted), forward)
	s.time(last, -1, backward)
	s.lateness = never
	for _, i := range s.sinks {
		s.lateness = max(s.lateness, s.positions[i].times[forward]+s.nodes[i].limit[backward])
	}
	s.work += int64(len(s.sorted) - first + last + len(s.sinks))
}

// time works out the longest paths in a direction, from one rank up to another.
func (s *tabu) time(from, to, d int) {
	d, e := d&1, (d^1)&1
	nodes, positions, links, sorted := s.nodes, s.positions, s.links[e], s.sorted
	for rank := from; rank != to; rank += 1 - 2*d {
		n, at := &nodes[sorted[rank]], &positions[sorted[rank]]
		outer := n.limit[d]
		for k := n.links[e][0]; k < n.links[e][1]; k++ {
			outer = max(outer, positions[links[k].other].times[d]+links[k].gap)
		}
		before := at.neighbours[e]
		start := positions[before].times[d]
		if s.hasSetups {
			start += s.between(&nodes[before], n, d)
		}
		n.outer[d], at.times[d] = outer, max(outer, start)+n.length
	}
}

// between returns the set-up between two nodes of a machine, of which b lies in a direction from a.
func (s *tabu) between(a, b *node, d int) int64 {
	if !s.hasSetups || a.mode == nil || b.mode == nil {
		return 0
	}
	if d == backward {
		a, b = b, a
	}
	return s.machines[a.machine].setup(int(a.slot), int(b.slot))
}

// findPath draws a critical path.
func (s *tabu) findPath() {
	at := s.sinks[slices.IndexFunc(s.sinks, func(i int32) bool { return s.positions[i].times[forward]+s.nodes[i].limit[backward] == s.lateness })]
	for s.path = s.path[:0]; at != none; {
		s.path = append(s.path, at)
		n, before := &s.nodes[at], s.positions[at].neighbours[backward]
		start, ties := s.positions[at].times[forward]-n.length, uint32(0)
		at = none
		if s.positions[before].times[forward]+s.between(&s.nodes[before], n, forward) == start {
			at, ties = before, 1
		}
		for _, l := range s.links[backward][n.links[backward][0]:n.links[backward][1]] {
			if s.positions[l.other].times[forward]+l.gap == start {
				ties++
				if s.roll()>>8%ties == 0 {
					at = l.other
				}
			}
		}
	}
	slices.Reverse(s.path)
	s.work += 2 * int64(len(s.path))
}
