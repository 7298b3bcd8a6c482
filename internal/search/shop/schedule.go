package shop

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// layout is a mode for each operation, and an order on each machine.
type layout struct {
	chosen    []int
	sequences [][]int
}

func (l layout) clone() layout {
	sequences := make([][]int, len(l.sequences))
	for m, sequence := range l.sequences {
		sequences[m] = slices.Clone(sequence)
	}
	return layout{slices.Clone(l.chosen), sequences}
}

// timing is where an operation stands in the longest paths of a schedule.
type timing struct {
	mode           *mode
	previous, next int   // on its machine
	head, tail     int64 // its earliest start, and the longest path from that start to the end
	jobHead        int64 // the same, without its own machine
	jobTail        int64
	waiting        int // predecessors not yet timed
}

// schedule is a layout with every operation as early as it can be.
type schedule struct {
	*shop
	layout
	times    []timing
	order    []int // topological
	makespan int64
}

// retime computes the longest paths, and reports false if the layout has a cycle.
func (s *schedule) retime() bool {
	s.link()
	for at := 0; at < len(s.order); at++ {
		o := s.order[at]
		op, t := &s.operations[o], &s.times[o]
		t.jobHead = op.release
		for _, p := range op.before {
			t.jobHead = max(t.jobHead, s.times[p.other].head+p.lags[s.chosen[p.other]])
		}
		t.head = t.jobHead
		if t.previous != none {
			t.head = max(t.head, s.times[t.previous].head+s.gap(s.times[t.previous].mode, t.mode))
		}
		for _, p := range op.after {
			s.release(p.other)
		}
		if t.next != none {
			s.release(t.next)
		}
	}
	if len(s.order) < len(s.operations) {
		return false
	}
	s.makespan = 0
	for _, o := range slices.Backward(s.order) {
		t := &s.times[o]
		t.jobTail = s.jobTail(o, s.chosen[o])
		t.tail = t.jobTail
		if t.next != none {
			t.tail = max(t.tail, s.gap(t.mode, s.times[t.next].mode)+s.times[t.next].tail)
		}
		s.makespan = max(s.makespan, t.head+t.tail)
	}
	return true
}

// link joins the operations on each machine, and starts the order with those that wait for none.
func (s *schedule) link() {
	s.order = s.order[:0]
	for _, sequence := range s.sequences {
		previous := none
		for _, o := range sequence {
			t := &s.times[o]
			t.mode, t.previous, t.next, t.waiting = &s.operations[o].modes[s.chosen[o]], previous, none, len(s.operations[o].before)
			if previous != none {
				s.times[previous].next = o
				t.waiting++
			}
			if t.waiting == 0 {
				s.order = append(s.order, o)
			}
			previous = o
		}
	}
}

func (s *schedule) release(o int) {
	s.times[o].waiting--
	if s.times[o].waiting == 0 {
		s.order = append(s.order, o)
	}
}

// jobTail returns the longest path from the operation's start in mode k, apart from its machine.
func (s *schedule) jobTail(o, k int) int64 {
	op := &s.operations[o]
	tail := op.modes[k].tail
	for _, p := range op.after {
		tail = max(tail, p.lags[k]+s.times[p.other].tail)
	}
	return tail
}

// criticalPath appends one longest path, drawn at random, from its start.
func (s *schedule) criticalPath(path []int, random *rand.Rand) []int {
	next, seen := none, 0
	offer := func(o int) {
		seen++
		if random.IntN(seen) == 0 {
			next = o
		}
	}
	for o := range s.times {
		if t := &s.times[o]; t.head == s.operations[o].release && t.head+t.tail == s.makespan {
			offer(o)
		}
	}
	for next != none {
		o, t := next, &s.times[next]
		path, next, seen = append(path, o), none, 0
		for _, p := range s.operations[o].after {
			if p.lags[s.chosen[o]]+s.times[p.other].tail == t.tail {
				offer(p.other)
			}
		}
		if t.next != none && s.gap(t.mode, s.times[t.next].mode)+s.times[t.next].tail == t.tail {
			offer(t.next)
		}
	}
	return path
}

// greedyLayout takes ready operations at random, each to the machine that ends it
// first. It fails if the precedences have a cycle.
func (s *shop) greedyLayout(random *rand.Rand) (layout, bool) {
	n := len(s.operations)
	l := layout{make([]int, n), make([][]int, len(s.changeovers))}
	heads, waiting, free := make([]int64, n), make([]int, n), make([]int64, len(s.changeovers))
	var ready []int
	for o, op := range s.operations {
		heads[o], waiting[o] = op.release, len(op.before)
		if waiting[o] == 0 {
			ready = append(ready, o)
		}
	}
	for range n {
		if len(ready) == 0 {
			return l, false
		}
		random.Shuffle(len(ready), func(i, j int) { ready[i], ready[j] = ready[j], ready[i] })
		o := slices.MinFunc(ready, func(a, b int) int { return cmp.Compare(heads[a], heads[b]) })
		ready = slices.DeleteFunc(ready, func(other int) bool { return other == o })
		op := &s.operations[o]
		end := func(k int) int64 { return max(heads[o], free[op.modes[k].machine]) + op.modes[k].length }
		for k := range op.modes {
			if end(k) < end(l.chosen[o]) {
				l.chosen[o] = k
			}
		}
		m := &op.modes[l.chosen[o]]
		free[m.machine], l.sequences[m.machine] = end(l.chosen[o]), append(l.sequences[m.machine], o)
		for _, p := range op.after {
			heads[p.other] = max(heads[p.other], free[m.machine]-m.length+p.lags[l.chosen[o]])
			waiting[p.other]--
			if waiting[p.other] == 0 {
				ready = append(ready, p.other)
			}
		}
	}
	return l, true
}

// layoutIn reads a solution. It fails if that has an operation in no known mode.
func (s *shop) layoutIn(values []int64) (layout, bool) {
	l := layout{make([]int, len(s.operations)), make([][]int, len(s.changeovers))}
	differs := func(a ir.Assignment) bool { return values[a.Var] != a.Value }
	for o, op := range s.operations {
		k := slices.IndexFunc(op.modes, func(m mode) bool { return !slices.ContainsFunc(m.choice, differs) })
		if k < 0 {
			return l, false
		}
		l.chosen[o], l.sequences[op.modes[k].machine] = k, append(l.sequences[op.modes[k].machine], o)
	}
	for _, sequence := range l.sequences {
		slices.SortFunc(sequence, func(a, b int) int { return cmp.Compare(values[s.operations[a].start], values[s.operations[b].start]) })
	}
	return l, true
}

// assignments returns the modes, and then the starts from the earliest on.
func (s *schedule) assignments() []ir.Assignment {
	var all []ir.Assignment
	for o := range s.operations {
		all = append(all, s.times[o].mode.choice...)
	}
	for _, o := range s.order {
		all = append(all, ir.Assignment{Var: s.operations[o].start, Value: s.times[o].head})
	}
	return all
}
