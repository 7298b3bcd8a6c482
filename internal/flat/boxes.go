package flat

import "github.com/regatta-solver/regatta/internal/ir"

// mostComparedBoxes keeps the comparison of every two boxes cheap.
const mostComparedBoxes = 2000

// MeetingPairs returns the pairs of boxes, lesser index first, that their domains do not
// keep apart. It reports false if there are more than most.
func MeetingPairs(boxes []Box, domain func(Var) ir.Domain, most int) (pairs [][2]int, few bool) {
	if len(boxes) > mostComparedBoxes {
		return nil, false
	}
	endsBefore := func(a, b Box, axis int) bool {
		return domain(a.Origin[axis]).Max()+domain(a.Length[axis]).Max() <= domain(b.Origin[axis]).Min()
	}
	for j, b := range boxes {
		for i, a := range boxes[:j] {
			apart := false
			for axis := range a.Origin {
				apart = apart || endsBefore(a, b, axis) || endsBefore(b, a, axis)
			}
			if apart {
				continue
			}
			if len(pairs) == most {
				return nil, false
			}
			pairs = append(pairs, [2]int{i, j})
		}
	}
	return pairs, true
}
