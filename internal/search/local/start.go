package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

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
	m := newModel(lifted, options{problem: env.Problem, spare: spare, aided: method != Plain, limit: maxSize, stop: env.Stop})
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
	s.resetWeights()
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
		s.assign(leaf, v)
		if len(s.savedCells) > 1<<16 {
			s.keep()
		}
	}
}
