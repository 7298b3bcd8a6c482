package shop

import "math"

// rateBlock rates the moves to and from the ends of a block.
func (s *tabu) rateBlock(block []int32) {
	last := len(block) - 1
	for k := range last {
		if last-k <= longestJump {
			s.rateJump(block[k], block[last], forward)
		}
		if k > 0 && k <= longestJump {
			s.rateJump(block[0], block[k], forward)
		}
		if k+1 < last && last-k <= longestJump {
			s.rateJump(block[last], block[k], backward)
		}
		if k > 1 && k <= longestJump {
			s.rateJump(block[k], block[0], backward)
		}
	}
}

// rateJump rates the move of u, in a direction, to just past v.
func (s *tabu) rateJump(u, v int32, d int) {
	d, e := d&1, (d^1)&1
	mover := &s.nodes[u]
	if s.positions[v].times[e] < mover.outer[e] && s.positions[u].neighbours[d] != v { // a link may lead from u to v
		return
	}
	before, forbidden := s.positions[u].neighbours[e], false
	end := s.positions[before].times[d]
	s.ends = s.ends[:0]
	for i := u; i != v; {
		i = s.positions[i].neighbours[d]
		n := &s.nodes[i]
		end = max(n.outer[d], end+s.between(&s.nodes[before], n, d)) + n.length
		s.ends, before = append(s.ends, end), i
		forbidden = forbidden || int(*s.ban(i, u, d)) > s.steps
	}
	after := s.positions[v].neighbours[d]
	tail := max(mover.outer[e], s.positions[after].times[e]+s.between(mover, &s.nodes[after], d))
	estimate := max(mover.outer[d], end+s.between(&s.nodes[v], mover, d)) + mover.length + tail
	for k, i := len(s.ends)-1, v; k >= 0; k, i = k-1, s.positions[i].neighbours[e] {
		estimate = max(estimate, s.ends[k]+s.nodes[i].outer[e])
	}
	s.work += jumpWork + int64(len(s.ends))
	s.compare(transfer{u, mover.choice, v, d, estimate}, forbidden)
}

// ban returns the step until which b may not lie in a direction from a. A machine stands for a negative b.
func (s *tabu) ban(a, b int32, d int) *int32 {
	if d == backward {
		a, b = b, a
	}
	first, second := s.nodes[a].operation, b
	if b >= 0 {
		second = s.nodes[b].operation
	}
	return &s.until[(uint32(first)*0x9e3779b1+uint32(second))*0x85ebca6b>>(32-tabuBits)]
}

// rateModes rates the best place of a node on each of its other machines, of those that close no cycle.
func (s *tabu) rateModes(i int32) {
	u := &s.nodes[i]
	for k := range s.operations[u.operation].modes {
		moved, possible := s.inMode(u, k)
		if !possible || moved.machine == u.machine {
			continue
		}
		best := transfer{i, int32(k), none, forward, math.MaxInt64}
		for before, after := s.sentinel(), s.fronts[moved.machine]; ; before, after = after, s.positions[after].neighbours[forward] {
			a, b := &s.positions[before], &s.positions[after]
			if a.times[forward] > u.outer[forward] && a.times[backward] <= u.outer[backward] {
				break
			}
			estimate := max(u.outer[forward], a.times[forward]+s.between(&s.nodes[before], &moved, forward)) + moved.length +
				max(u.outer[backward], b.times[backward]+s.between(&moved, &s.nodes[after], forward))
			if estimate < best.estimate && (b.times[forward] > u.outer[forward] || b.times[backward] <= u.outer[backward]) {
				best.anchor, best.estimate = before, estimate
			}
			s.work++
			if after == s.sentinel() {
				break
			}
		}
		s.work += jumpWork
		if best.anchor != none {
			s.compare(best, int(*s.ban(i, ^moved.machine, forward)) > s.steps)
		}
	}
}

// compare chooses the move if it is the best so far. One that is forbidden comes last, unless it promises a record.
func (s *tabu) compare(move transfer, forbidden bool) {
	if forbidden && move.estimate >= s.least {
		move.estimate = math.MaxInt64
	}
	if move.estimate < s.chosen.estimate {
		s.ties = 0
	}
	if move.estimate <= s.chosen.estimate {
		s.ties++
		if s.roll()>>8%uint32(s.ties) == 0 {
			s.chosen = move
		}
	}
}

// apply makes a move and forbids its reverse. It reports false if that closes a cycle, as negative gaps allow.
func (s *tabu) apply(move transfer) bool {
	u, d := move.node, move.side
	n, at := &s.nodes[u], &s.positions[u]
	until := int32(s.steps + int(s.tenure*(1+s.random.Float64())))
	if move.choice != n.choice {
		*s.ban(u, ^n.machine, forward) = until + int32(modeTenure*float64(len(s.path))*s.random.Float64())
	}
	for i := u; move.choice == n.choice && i != move.anchor; {
		i = s.positions[i].neighbours[d]
		*s.ban(u, i, d) = until
	}
	left := at.neighbours
	s.join(n.machine, left[backward], left[forward])
	if move.choice != n.choice {
		*n, _ = s.inMode(n, int(move.choice))
	}
	s.attach(u, move.anchor, d)
	first, last := int(at.rank), int(at.rank)
	for d := range at.neighbours {
		next := at.neighbours[d^1]
		if next == s.sentinel() || (s.positions[next].rank < at.rank) == (d == forward) {
			continue
		}
		first, last = min(first, int(s.positions[next].rank)), max(last, int(s.positions[next].rank))
		if !s.reorder(u, next, d) {
			return false
		}
	}
	s.retime(first, last)
	return true
}

// join makes two nodes neighbours.
func (s *tabu) join(machine, a, b int32) {
	s.positions[a].neighbours[forward], s.positions[b].neighbours[backward] = b, a
	if a == s.sentinel() {
		s.fronts[machine] = b
	}
}

// attach puts a node on its machine, on one side of an anchor.
func (s *tabu) attach(i, anchor int32, side int) {
	machine := s.nodes[i].machine
	before, after := anchor, s.positions[anchor].neighbours[forward]
	if side == backward {
		before, after = s.positions[anchor].neighbours[backward], anchor
	} else if anchor == s.sentinel() {
		after = s.fronts[machine]
	}
	s.join(machine, before, i)
	s.join(machine, i, after)
}

// reorder takes u past v in the sorted order, in a direction, with all that follows from u. It reports false if v does.
func (s *tabu) reorder(u, v int32, d int) bool {
	from, to, sign := s.positions[u].rank, s.positions[v].rank, int32(1-2*d)
	s.moved, s.stayed = s.moved[:0], s.stayed[:0]
	mark := int32(2*s.steps + d)
	s.positions[u].mark = mark
	for rank := from; rank != to+sign; rank += sign {
		i := s.sorted[rank]
		if s.positions[i].mark != mark {
			s.stayed = append(s.stayed, i)
			continue
		}
		s.moved, s.positions[s.positions[i].neighbours[d]].mark = append(s.moved, i), mark
		for _, l := range s.links[d][s.nodes[i].links[d][0]:s.nodes[i].links[d][1]] {
			s.positions[l.other].mark = mark
		}
	}
	s.stayed = append(s.stayed, s.moved...)
	for k, i := range s.stayed {
		s.positions[i].rank = from + sign*int32(k)
		s.sorted[s.positions[i].rank] = i
	}
	s.work += int64(len(s.stayed))
	return s.positions[v].mark != mark
}
