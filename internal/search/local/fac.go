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
	scopes    map[int32][]int // by origin
	counts    []int32         // by variable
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
		scopes: map[int32][]int{}, fewest: math.MaxInt,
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

func (s *Search) scopeOf(r int32) []int {
	origin := s.origins[r]
	scope, known := s.FAC.scopes[origin]
	if known {
		return scope
	}
	if origin != noOrigin {
		scope = ir.Scope(s.problem.Constraints[origin].Body)
	} else {
		scope = ir.Scope(s.problem.Objectives[0].Expr)
	}
	s.FAC.scopes[origin] = scope
	s.work += 30 * int64(len(scope))
	return scope
}

func (s *Search) lookForFAC() {
	f := s.FAC
	// A minimum where only the cost is too high would name the whole objective.
	if f == nil || s.work < f.nextLook || len(s.violated) == 0 || len(s.violated) > maxFalsified {
		return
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
		if most = max(most, s.countSuspects(r)); int(most) <= i && !relaxed {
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

// countSuspects counts the variables that take part in a violation, and returns the highest count.
func (s *Search) countSuspects(r int32) (most int32) {
	f, scope := s.FAC, s.scopeOf(r)
	s.mark++
	s.markSuspects(s.measures[r], down)
	for _, x := range scope {
		if s.marks[s.varNodes[x]] == s.mark {
			if f.counts[x]++; f.counts[x] == 1 {
				f.counted = append(f.counted, x)
			}
			most = max(most, f.counts[x])
		}
	}
	s.work += 10 + 2*int64(len(scope))
	return most
}
