package ground

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// unbound is the value of a parameter that has no object yet.
const unbound = -1

// term is an object's number, or the complement of a parameter's.
type term int32

// pattern is a literal whose names have become numbers.
type pattern struct {
	relation *relation // nil for an equality
	terms    []term
	negated  bool
	when     pddl.Moment
}

// schema is an action, ready to be matched against facts.
type schema struct {
	*pddl.Action
	conditions, effects []pattern
	// joined is the conditions that need a reached fact, and tested those that
	// objects alone decide. Reachability takes the rest for true.
	joined, tested []pattern
	candidates     [][]int32 // for each parameter, the objects of its type, sorted
}

func (g *grounder) newSchema(a *pddl.Action) *schema {
	s := &schema{Action: a, conditions: g.patterns(a.Conditions, a.Parameters), effects: g.patterns(a.Effects, a.Parameters)}
	for _, c := range s.conditions {
		switch {
		case c.relation == nil, c.negated && !c.relation.changes:
			s.tested = append(s.tested, c)
		case !c.negated && !s.maySupply(c) && (!g.snaps || !s.mayAwait(c)):
			s.joined = append(s.joined, c)
		}
	}
	for _, parameter := range a.Parameters {
		var objects []int32
		for o, name := range g.problem.Objects {
			if g.problem.IsA(name, parameter.Types) {
				objects = append(objects, int32(o))
			}
		}
		s.candidates = append(s.candidates, objects)
	}
	return s
}

// maySupply reports whether the action's own start may make a later condition true.
func (s *schema) maySupply(c pattern) bool {
	return c.when != pddl.AtStart && slices.ContainsFunc(s.effects, func(e pattern) bool {
		return e.relation == c.relation && e.when == pddl.AtStart && !e.negated
	})
}

// mayAwait reports whether the condition may be supplied by an action that this one's start makes possible.
func (s *schema) mayAwait(c pattern) bool {
	mayComeLater := c.when == pddl.AtEnd && c.relation.changes || c.when == pddl.OverAll && c.relation.addedAtStart
	return mayComeLater && slices.ContainsFunc(s.effects, func(e pattern) bool { return e.when == pddl.AtStart && !e.negated })
}

func (g *grounder) patterns(literals []pddl.Literal, parameters []pddl.Parameter) []pattern {
	patterns := make([]pattern, len(literals))
	for i, l := range literals {
		patterns[i] = pattern{g.relation(l.Name), g.terms(l.Args, parameters), l.Negated, l.When}
	}
	return patterns
}

func (g *grounder) terms(args []string, parameters []pddl.Parameter) []term {
	terms := make([]term, len(args))
	for i, arg := range args {
		terms[i] = term(g.objects[arg])
		if at := parameterIndex(parameters, arg); at >= 0 {
			terms[i] = ^term(at)
		}
	}
	return terms
}

func parameterIndex(parameters []pddl.Parameter, name string) int {
	return slices.IndexFunc(parameters, func(p pddl.Parameter) bool { return p.Name == name })
}

// in returns the term's object under a binding, or unbound.
func (t term) in(binding []int32) int32 {
	if t < 0 {
		return binding[^t]
	}
	return int32(t)
}

func (p pattern) isBound(binding []int32) bool {
	return !slices.ContainsFunc(p.terms, func(t term) bool { return t.in(binding) == unbound })
}
