package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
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
	reversal            []assignment
	stretch             []int64

	repairing, improving annealing
	byOrigin             [][]int32 // the requirements of each constraint, once one is raised
}

// Method is how a search goes about it.
type Method uint8

const (
	// Plain is Walksat, as the FAC solver's paper has it.
	Plain Method = iota
	// Aided has a ceiling under its cost too, and sorts its solutions.
	Aided
	// Jumping is the feasibility jump, with those aids. It starts from the values nearest to 0.
	Jumping
)

// New returns a search within the domains of e, which is at a fixpoint and has the
// assumptions. It returns nil if it is stopped, or the problem is too large.
func New(env *strategy.Env, p *compile.Program, e *engine.Engine, method Method) *Search {
	if nodeSize*(len(p.Vars)+len(env.Problem.Constraints)) > maxSize {
		return nil // at once, before the model is lifted
	}
	whole := env.Structure()
	if whole == nil {
		return nil
	}
	lifted := narrowed(whole, p, e)
	if lifted == nil {
		return nil
	}
	spare := derive.Booleans
	if method == Jumping {
		spare = derive.Summands
	}
	m := newModel(lifted, recipe{problem: env.Problem, spare: spare, aided: method != Plain, limit: maxSize, stop: env.Stop})
	if m == nil {
		return nil
	}
	s := searchOf(env, m)
	s.program, s.extender, s.Blame = p, &extender{env: env, structure: whole}, make([]float64, len(env.Problem.Constraints))
	s.method = method
	s.scatter()
	for _, a := range slices.Concat(env.Problem.Hint, env.Hint) {
		s.set(m.lifted.Vars[a.Var], a.Value)
	}
	s.keep()
	if env.Stop.Load() {
		return nil
	}
	return s
}

func searchOf(env *strategy.Env, m *model) *Search {
	s := &Search{
		model: m, env: env, random: env.Rand, bound: noBound, stepWork: workPerStep,
		movedAt:   make([]int64, len(m.domains)),
		repairing: annealing{bands: []band{{0.2, 0.02}, {0.6, 0.1}}, length: firstCycle},
		improving: annealing{bands: []band{{0.25, 0.03}, {0.6, 0.1}, {1, 0.2}}, length: firstCycle},
	}
	for r := int32(objective + 1); int(r) < len(s.weights); r++ {
		s.weights[r] = s.unit(r)
	}
	s.work += 20 * s.size()
	return s
}

// narrowed returns the lifted model with only the values that an engine has left the problem's
// variables, or nil if one has none.
func narrowed(s *structure.Structure, p *compile.Program, e *engine.Engine) *structure.Structure {
	m := *s.Model()
	m.Domains = slices.Clone(m.Domains)
	for i, x := range p.Vars {
		e.Poll()
		if p.Eliminated(i) {
			continue
		}
		d := m.Domains[m.Vars[i]].Intersect(ir.Range(e.Min(x), e.Max(x)))
		if p.Net.Narrow(x) && e.Size(x) < d.Size() {
			d = ir.DomainOf(slices.DeleteFunc(slices.Collect(d.Values()), func(v int64) bool { return !e.Has(x, v) })...)
		}
		if len(d) == 0 {
			return nil
		}
		m.Domains[m.Vars[i]] = d
	}
	return structure.Of(&m)
}

// scatter starts from random values, all different within each group where that is
// easy. A very wide variable stays near 0, where its solutions tend to be.
func (s *Search) scatter() {
	taken := map[*tally][]bool{}
	for _, i := range s.random.Perm(len(s.leaves)) {
		leaf := s.leaves[i]
		hull, x := s.shapes[leaf].Interval, s.nodes[leaf].aux
		span, group := hull.Hi-hull.Lo+1, s.groups[x]
		if (span > engine.MaxSpan || s.method == Jumping) && group == nil || s.env.Stop.Load() {
			continue
		}
		v := nearest(s.domains[x], hull.Lo+s.random.Int64N(span))
		if group != nil {
			if taken[group] == nil {
				taken[group] = make([]bool, group.span)
			}
			for tries := int64(0); tries < span && (taken[group][v-group.lo] || !s.allows(leaf, v)); tries++ {
				v = hull.Lo + (v-hull.Lo+1)%span
			}
			v = nearest(s.domains[x], v)
			taken[group][v-group.lo] = true
		}
		if s.assign(leaf, v); len(s.savedCells) > 1<<16 {
			s.keep()
		}
	}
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
	focus := s.measures[objective]
	if len(s.violated) > 0 {
		focus = s.measures[s.violated[s.random.IntN(len(s.violated))]]
	}
	for range 2 * suspectsPerStep {
		if leaf := s.suspect(focus); leaf != noNode && s.owners[s.nodes[leaf].aux] >= 0 {
			vars = append(vars, int(s.owners[s.nodes[leaf].aux]))
		}
	}
	return vars
}
