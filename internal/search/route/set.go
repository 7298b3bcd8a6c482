package route

import "slices"

// set is some of the numbers below a bound, in the order in which they came.
type set struct {
	members []int64
	has     []bool
}

func newSet(bound int64) set { return set{has: make([]bool, bound)} }

func (s *set) add(i int64) {
	if !s.has[i] {
		s.has[i], s.members = true, append(s.members, i)
	}
}

func (s *set) clear() {
	for _, i := range s.members {
		s.has[i] = false
	}
	s.members = s.members[:0]
}

func (s *set) remove(i int64) {
	s.has[i], s.members = false, slices.DeleteFunc(s.members, func(member int64) bool { return member == i })
}
