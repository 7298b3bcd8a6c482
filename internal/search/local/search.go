package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const noBound = math.MaxInt64

// Search is a weighted local search. It submits the solutions that it finds and,
// when optimising, requires each to be better than the best known.
type Search struct {
	*model
	// FAC collects FAC variables, if it is not nil.
	FAC *FAC
	// Blame counts local minima by the problem's constraint. The caller may clear it.
	Blame []float64

	env      *strategy.Env
	program  *compile.Program
	extender *extender
	random   *rand.Rand
	within   *engine.Engine // if not nil, moves stay in its domains
	method   Method
	charged  int64

	bound     int64   // the best cost known
	unsent    []int64 // a solution that has not been submitted
	submitAt  int64   // the work from which submitting is worth its cost again
	solutions int

	steps    int64
	movedAt  []int64 // by variable
	raised   int
	stepWork int64 // after which a step tries no further move

	patience, restartAt int64 // of the feasibility jump, in steps

	focus               nodeID
	goal                int64 // the value at which the focus is satisfied
	suspects            []nodeID
	tried               int
	best, second, trial move
	changes             []assignment
	stretch             []int64

	repairing, improving annealing
	byOrigin             [][]int32 // the requirements of each constraint, once one is raised
}

// Value returns the present value of one of the problem's variables.
func (s *Search) Value(x int) int64 { return s.value(s.varNodes[s.lifted.Vars[x]]) }

// Violations returns the number of violated requirements, the cost's apart.
func (s *Search) Violations() int { return len(s.violated) }

// Solutions returns how many solutions it has found, each better than the last.
func (s *Search) Solutions() int { return s.solutions }

// Finished reports whether there is nothing more that it could find.
func (s *Search) Finished() bool {
	return s.bound <= s.leastCost() || len(s.leaves) == 0 && s.steps > 0
}

// Spent returns the work done since it was last called.
func (s *Search) Spent() int64 {
	spent := s.work - s.charged
	s.charged = s.work
	return spent
}

// Exchange submits the solution that it has kept back, and moves to the board's
// best if that is better.
func (s *Search) Exchange() {
	s.submit()
	if best := s.env.Port.Best(); best != nil && best.Cost < s.bound {
		s.adopt(best.Values)
		s.tighten(best.Cost)
	}
	s.noteSolution()
	s.submit()
}

// adopt moves to a solution of the problem.
func (s *Search) adopt(solution []int64) {
	values := s.lifted.Extend(solution)
	if slices.ContainsFunc(s.leaves, func(leaf nodeID) bool { return s.owners[s.nodes[leaf].aux] < 0 }) {
		whole, work := s.extender.extend(solution)
		s.work += work
		copy(values, whole)
	}
	s.load(values)
}

func (s *Search) tighten(cost int64) {
	if s.bound == noBound {
		s.weights[objective] = s.unit(objective)
	}
	s.bound = cost
	s.lowerCeiling(cost)
	if s.FAC != nil {
		s.FAC.renew()
	}
}

// noteSolution keeps most solutions of a quick descent back, because checking one
// costs far more than a move.
func (s *Search) noteSolution() {
	if len(s.violated) > 0 || s.cost() >= s.bound || !s.sort() {
		return
	}
	s.solutions++
	if s.unsent == nil {
		s.unsent = make([]int64, 0, len(s.varNodes))
	}
	s.unsent = s.appendValues(s.unsent[:0])
	s.tighten(s.cost())
	if s.work >= s.submitAt {
		s.submit()
	}
}

func (s *Search) submit() {
	if s.unsent != nil {
		s.env.Submit(s.lifted.Restore(s.unsent))
		checking := 10 * s.size()
		s.work += checking
		s.unsent, s.submitAt = nil, s.work+10*checking+1_000_000
	}
}

// Confine keeps moves within the present domains of e, or frees them if it is nil.
func (s *Search) Confine(e *engine.Engine) { s.within = e }

// confining returns the confining engine's variable for one of the model, or NoVar.
func (s *Search) confining(x int32) engine.Var {
	if s.within == nil || s.owners[x] < 0 || s.program.Eliminated(int(s.owners[x])) {
		return engine.NoVar
	}
	return s.program.Vars[s.owners[x]]
}

// Follow moves those of the variables that have lost their values in the confining
// engine to the next that they have.
func (s *Search) Follow(vars []int) {
	for _, i := range vars {
		if x, v := s.confining(int32(s.lifted.Vars[i])), s.Value(i); x != engine.NoVar && !s.within.Has(x, v) {
			s.set(s.lifted.Vars[i], min(s.within.Next(x, v), s.within.Max(x)))
		}
	}
	s.work += 3 * int64(len(vars))
	s.keep()
	s.noteSolution()
}

// AppendSuspects appends some variables that take part in a violation.
func (s *Search) AppendSuspects(vars []int) []int {
	s.chooseFocus()
	for range 2 * suspectsPerStep {
		if leaf := s.suspect(s.focus); leaf != noNode && s.owners[s.nodes[leaf].aux] >= 0 {
			vars = append(vars, int(s.owners[s.nodes[leaf].aux]))
		}
	}
	return vars
}
