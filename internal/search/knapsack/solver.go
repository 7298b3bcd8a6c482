package knapsack

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// item has a positive weight and profit.
type item struct {
	weight, profit int64
	// It moves a term of the row by so many steps.
	term  int32
	steps int64
}

// compareProducts compares a·b with c·d.
func compareProducts(a, b, c, d int64) int { return exact.Product(a, b).Compare(exact.Product(c, d)) }

// solver is dynamic programming over an expanding core (Pisinger, 1997). It
// starts from the greedy choice and reconsiders the items outward from the first
// that did not fit. It keeps the choices that no lighter one beats, and whose
// linear bound exceeds the best.
type solver struct {
	items    []item // the most profit for their weight first
	capacity int64
	greedy   int // the number of items in the greedy choice

	low, high    int     // items[low:high] have been reconsidered
	states, next []state // by rising weight and profit
	best         state
	changes      []change
}

// state is a choice of items, which may be too heavy still.
type state struct {
	weight, profit int64
	change         int32 // its last difference from the greedy choice, or -1
}

type change struct{ item, previous int32 }

func newSolver(items []item, capacity int64) *solver {
	slices.SortStableFunc(items, func(a, b item) int { return compareProducts(b.profit, a.weight, a.profit, b.weight) })
	s := &solver{items: items, capacity: capacity, best: state{change: -1}}
	for s.greedy < len(items) && s.best.weight+items[s.greedy].weight <= capacity {
		s.best.weight += items[s.greedy].weight
		s.best.profit += items[s.greedy].profit
		s.greedy++
	}
	s.low, s.high, s.states = s.greedy, s.greedy, []state{s.best}
	return s
}

// estimate returns about the bound of the linear relaxation, before any step.
func (s *solver) estimate() float64 {
	profit := float64(s.best.profit)
	if s.greedy < len(s.items) {
		split := s.items[s.greedy]
		profit += float64(s.capacity-s.best.weight) * float64(split.profit) / float64(split.weight)
	}
	return profit
}

func (s *solver) isDone() bool { return len(s.states) == 0 || (s.low == 0 && s.high == len(s.items)) }

// step reconsiders one more item, and returns the number of states that it looked at.
func (s *solver) step() int {
	index, sign := s.high, int64(1)
	if s.high == len(s.items) || (s.low > 0 && s.greedy-s.low < s.high-s.greedy) {
		s.low--
		index, sign = s.low, -1
	} else {
		s.high++
	}
	weight, profit := sign*s.items[index].weight, sign*s.items[index].profit
	s.next = s.next[:0]
	states, kept, changed := s.states, 0, 0
	toBeat := int64(-1) // the profit of the lighter states
	for kept < len(states) || changed < len(states) {
		isChanged := kept == len(states) || (changed < len(states) && states[changed].weight+weight < states[kept].weight)
		var candidate state
		if isChanged {
			candidate = states[changed]
			candidate.weight += weight
			candidate.profit += profit
			changed++
		} else {
			candidate = states[kept]
			kept++
		}
		if candidate.profit > toBeat {
			toBeat = candidate.profit
			s.offer(candidate, isChanged, index)
		}
	}
	s.states, s.next = s.next, s.states
	return 2 * len(states)
}

// offer keeps a state that is the best, or may lead to a better one.
func (s *solver) offer(candidate state, isChanged bool, index int) {
	improves := candidate.weight <= s.capacity && candidate.profit > s.best.profit
	if !improves && !s.promises(candidate) {
		return
	}
	if isChanged {
		s.changes = append(s.changes, change{int32(index), candidate.change})
		candidate.change = int32(len(s.changes) - 1)
	}
	if improves {
		s.best = candidate
	}
	if last := len(s.next) - 1; last >= 0 && s.next[last].weight == candidate.weight {
		s.next = s.next[:last]
	}
	s.next = append(s.next, candidate)
}

// promises reports whether the state would beat the best, if its weight could be
// brought to the capacity at the rate of the next item on that side.
func (s *solver) promises(c state) bool {
	missing := s.best.profit + 1 - c.profit
	if c.weight <= s.capacity {
		if s.high == len(s.items) {
			return false
		}
		added := s.items[s.high]
		return compareProducts(s.capacity-c.weight, added.profit, missing, added.weight) >= 0
	}
	if s.low == 0 || missing > 0 {
		return false
	}
	removed := s.items[s.low-1]
	return compareProducts(-missing, removed.weight, c.weight-s.capacity, removed.profit) >= 0
}

// chosen returns the items of the best choice.
func (s *solver) chosen() []item {
	isChanged := make([]bool, len(s.items))
	for c := s.best.change; c >= 0; c = s.changes[c].previous {
		isChanged[s.changes[c].item] = true
	}
	var chosen []item
	for i, it := range s.items {
		if (i < s.greedy) != isChanged[i] {
			chosen = append(chosen, it)
		}
	}
	return chosen
}
