package route

import "slices"

// set is some of the numbers below a bound, in the order in which they came.
type set struct {
	members []int64
	has     []bool
}

func newSet(bound int64) set {
	return set{members: make([]int64, 0, bound+1), has: make([]bool, bound)}
}

func (s *set) add(i int64) { s.members, s.has[i] = appendIf(s.members, i, oneIf(!s.has[i])), true }

// appendIf appends the item count times, which is 0 or 1, to a list that has room for one more.
// It is for tests that a processor cannot foresee, where a branch costs more than the rest.
func appendIf(list []int64, item int64, count int) []int64 {
	longer := list[:len(list)+1]
	longer[len(list)] = item
	return longer[:len(list)+count]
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

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
