package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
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

	env     *strategy.Env
	program *compile.Program
	random  *rand.Rand
	within  *engine.Engine // if not nil, moves stay in its domains
	charged int64

	bound     int64   // the best cost known
	unsent    []int64 // a solution that has not been submitted
	submitAt  int64   // the work from which submitting is worth its cost again
	solutions int

	steps   int64
	movedAt []int64 // by variable
	raised  int

	focus               nodeID
	goal                int64 // the value at which the focus is satisfied
	suspects            []nodeID
	tried               int
	best, second, trial move
	reversal            []assignment
	stretch             []int64

	repairing, improving annealing

	marks []int32
	mark  int32
}

// Aids says whether a search has a ceiling under its cost, and sorts its solutions.
type Aids bool

// The FAC solver has none, as in its paper.
const Plain, Aided Aids = false, true

// New returns a search within the domains of e, which is at a fixpoint and has the
// assumptions. It returns nil if it is stopped, or the problem is too large.
func New(env *strategy.Env, p *compile.Program, e *engine.Engine, aids Aids) *Search {
	m := newModel(env.Problem, rootDomains(env, p, e), aids, env.Stop.Load)
	if m == nil {
		return nil
	}
	s := searchOf(env, m)
	s.program = p
	s.scatter()
	for _, a := range slices.Concat(env.Problem.Hint, env.Hint) {
		s.set(a.Var, a.Value)
	}
	s.keep()
	if env.Stop.Load() {
		return nil
	}
	return s
}

func searchOf(env *strategy.Env, m *model) *Search {
	s := &Search{
		model: m, env: env, random: env.Rand, bound: noBound,
		Blame: make([]float64, len(m.problem.Constraints)), movedAt: make([]int64, len(m.domains)),
		repairing: annealing{bands: []band{{0.2, 0.02}, {0.6, 0.1}}, length: firstCycle},
		improving: annealing{bands: []band{{0.25, 0.03}, {0.6, 0.1}, {1, 0.2}}, length: firstCycle},
		marks:     make([]int32, len(m.nodes)),
	}
	for r := int32(objective + 1); int(r) < len(s.weights); r++ {
		s.weights[r] = s.unit(r)
	}
	s.work += 20 * int64(len(s.nodes)+len(s.edges))
	return s
}

func rootDomains(env *strategy.Env, p *compile.Program, e *engine.Engine) []ir.Domain {
	domains := make([]ir.Domain, len(p.Vars))
	for i, x := range p.Vars {
		e.Poll()
		d := env.Problem.Vars[i].Domain
		switch lo, hi := e.Min(x), e.Max(x); {
		case p.Eliminated(i):
		case !p.Net.Narrow(x):
			d = d.Intersect(p.Net.Domain(x)).Intersect(ir.Range(lo, hi))
			for _, l := range env.Assumptions {
				if l.Var == x && l.Op == engine.OpNE {
					d = d.Intersect(ir.Range(l.Value, l.Value).Complement())
				}
			}
		case e.Size(x) == hi-lo+1:
			d = ir.Range(lo, hi)
		case e.Size(x) < d.Size():
			var values []int64
			for v := lo; v <= hi; v = e.Next(x, v) {
				values = append(values, v)
			}
			d = ir.DomainOf(values...)
		}
		domains[i] = d
	}
	return domains
}

// scatter starts from random values, all different within each group where that is
// easy. A very wide variable stays near 0, where its solutions tend to be.
func (s *Search) scatter() {
	taken := map[*tally][]bool{}
	for _, i := range s.random.Perm(len(s.leaves)) {
		leaf := s.leaves[i]
		hull, x := s.shapes[leaf].Interval, s.nodes[leaf].aux
		span, group := hull.Hi-hull.Lo+1, s.groups[x]
		if span > engine.MaxSpan && group == nil || s.env.Stop.Load() {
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

func (s *Search) set(x int, v int64) {
	if leaf := s.leafOf(x); leaf != noNode {
		s.assign(leaf, nearest(s.domains[x], v))
	}
}

// Value returns the present value of one of the problem's variables.
func (s *Search) Value(x int) int64 { return s.value(s.varNodes[x]) }

// Violations returns the number of violated requirements, the cost's apart.
func (s *Search) Violations() int { return len(s.violated) }

// Solutions returns how many solutions it has found, each better than the last.
func (s *Search) Solutions() int { return s.solutions }

// Finished reports whether there is nothing more that it could find.
func (s *Search) Finished() bool {
	return s.bound <= s.shapes[s.measures[objective]].Lo || len(s.leaves) == 0 && s.steps > 0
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
		for x, v := range best.Values {
			s.set(x, v)
		}
		s.keep()
		s.tighten(best.Cost)
	}
	s.noteSolution()
	s.submit()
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
		s.env.Submit(s.unsent)
		checking := 10 * int64(len(s.nodes)+len(s.edges))
		s.work += checking
		s.unsent, s.submitAt = nil, s.work+10*checking+1_000_000
	}
}

// Confine keeps moves within the present domains of e, or frees them if it is nil.
func (s *Search) Confine(e *engine.Engine) { s.within = e }

// confined reports whether the confining engine has a say in a variable.
func (s *Search) confined(variable int) bool {
	return s.within != nil && !s.program.Eliminated(variable)
}

// Follow moves those of the variables that have lost their values in the confining
// engine to the next that they have.
func (s *Search) Follow(vars []int) {
	for _, i := range vars {
		if x, v := s.program.Vars[i], s.Value(i); s.confined(i) && !s.within.Has(x, v) {
			s.set(i, min(s.within.Next(x, v), s.within.Max(x)))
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
		if leaf := s.suspect(focus); leaf != noNode {
			vars = append(vars, int(s.nodes[leaf].aux))
		}
	}
	return vars
}
