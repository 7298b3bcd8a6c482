package local

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// vagueAbove is the most FAC variables that one minimum may give. More come from
	// one large constraint, and single nothing out.
	vagueAbove = 64
	// maxFalsified is the most violated requirements that are looked through.
	maxFalsified = 256
	// facPeriod keeps the looking to one part in so many of the work.
	facPeriod = 8
	// A selected variable was seen at least so many times, and at least once for
	// every rarest sightings of the commonest.
	leastSightings = 2
	rarest         = 4
	// At most one variable in so many is selected.
	fewOfAll = 2
)

// FAC collects the variables that, at some local minimum, take part in every
// falsified constraint. The bound on the cost counts as a constraint. Each such
// variable is in every minimal core of the problem under that bound, so a new
// bound starts the collection again.
//
// Sooner or later most variables of an easy problem pass that test. Only those
// that pass it often are selected, and only while they are few.
type FAC struct {
	// Found is the FAC variables, in the order found.
	Found []int
	// Nearly is the other variables that were in the most falsified constraints, at
	// a minimum with as few of those as any before. It is kept only if relaxed.
	Nearly []int

	relaxed   bool
	sightings []int32 // by variable: the minima at which it was a FAC variable
	isNearly  []bool
	owners    []int32 // by node: a variable of the problem that it is, or -1
	marks     []int32 // by node
	mark      int32
	counts    []int32 // by variable
	counted   []int
	falsified []int32
	fewest    int
	nextLook  int64
}

// NewFAC returns an empty collection for a problem.
func NewFAC(p *ir.Problem, relaxed bool) *FAC {
	n := len(p.Vars)
	return &FAC{
		relaxed: relaxed, sightings: make([]int32, n), isNearly: make([]bool, n), counts: make([]int32, n),
		fewest: math.MaxInt,
	}
}

// Selected returns the FAC variables that are worth opening a search with.
func (f *FAC) Selected() []int {
	var most int32
	for _, x := range f.Found {
		most = max(most, f.sightings[x])
	}
	rare := func(x int) bool { return f.sightings[x] < max(leastSightings, most/rarest) }
	selected := slices.DeleteFunc(slices.Clone(f.Found), rare)
	if len(selected) > min(vagueAbove, len(f.sightings)/fewOfAll) {
		return nil
	}
	return selected
}

// renew forgets what was found under an earlier bound.
func (f *FAC) renew() {
	for _, x := range f.Found {
		f.sightings[x] = 0
	}
	for _, x := range f.Nearly {
		f.isNearly[x] = false
	}
	f.Found, f.Nearly, f.fewest = f.Found[:0], f.Nearly[:0], math.MaxInt
}

func (f *FAC) sight(vars []int) {
	for _, x := range vars {
		if f.sightings[x] == 0 {
			f.Found = append(f.Found, x)
		}
		f.sightings[x] = min(f.sightings[x], math.MaxInt32-1) + 1
	}
}

// ShareFAC gives the board the selected FAC variables, if they are for its bound.
func (s *Search) ShareFAC() {
	port := s.env.Port
	if best := port.Best(); best == nil && s.bound == noBound || best != nil && best.Cost == s.bound {
		port.SetFAC(s.FAC.Selected())
	}
	s.work += 2 * int64(len(s.FAC.Found))
}

func (s *Search) lookForFAC() {
	f := s.FAC
	// A minimum where only the cost is too high would name the whole objective.
	if f == nil || s.work < f.nextLook || len(s.violated) == 0 || len(s.violated) > maxFalsified {
		return
	}
	if f.marks == nil {
		f.marks, f.owners = make([]int32, len(s.nodes)), slices.Repeat([]int32{-1}, len(s.nodes))
		for x, n := range s.varNodes {
			f.owners[n] = max(f.owners[n], s.owners[x])
		}
	}
	before := s.work
	f.falsified = append(f.falsified[:0], s.violated...)
	if s.cost() >= s.bound {
		f.falsified = append(f.falsified, objective)
	}
	relaxed := f.relaxed && len(f.falsified) <= f.fewest
	f.fewest = min(f.fewest, len(f.falsified))
	var most int32
	for i, r := range f.falsified {
		f.mark++
		most = max(most, s.countSuspects(s.measures[r], down))
		if int(most) <= i && !relaxed {
			break
		}
	}
	top := slices.DeleteFunc(f.counted, func(x int) bool {
		count := f.counts[x]
		f.counts[x] = 0
		return count < most
	})
	switch strict := int(most) == len(f.falsified); {
	case len(top) > vagueAbove:
	case strict:
		if slices.ContainsFunc(top, func(x int) bool { return f.sightings[x] == 0 }) {
			top = s.confirm(top)
		}
		f.sight(top)
	case relaxed:
		for _, x := range top {
			if !f.isNearly[x] {
				f.isNearly[x], f.Nearly = true, append(f.Nearly, x)
			}
		}
	}
	f.counted, f.nextLook = top[:0], s.work+facPeriod*(s.work-before)
}

// countSuspects counts the nearest variables of the problem through which a node could go the
// wanted way, and returns the highest count.
func (s *Search) countSuspects(id nodeID, want direction) (most int32) {
	f := s.FAC
	if f.marks[id] == f.mark || s.nodes[id].kind == kindConstant {
		return 0
	}
	f.marks[id] = f.mark
	if x := f.owners[id]; x >= 0 {
		f.counts[x]++
		if f.counts[x] == 1 {
			f.counted = append(f.counted, int(x))
		}
		return f.counts[x]
	}
	for slot := range s.shapes[id].operands {
		if way, involved := s.involves(id, slot, want); involved {
			most = max(most, s.countSuspects(s.operand(id, slot), way))
		}
	}
	return most
}
