package ground

import (
	"iter"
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
	conditions, effects []pattern // those that are mere literals
	rest                formula   // of the conditions
	nested              []nestedEffect
	// joined is the conditions that need a reached fact, and tested those that
	// objects alone decide. Reachability takes the others for true if they may be.
	joined, tested []pattern
	candidates     [][]int32 // for each parameter, the objects of its type, sorted
	addsAtStart    map[*relation]bool
}

// nestedEffect is one under a forall or a when.
type nestedEffect struct {
	scope     []pddl.Parameter // the action's parameters, and then its own variables
	domains   [][]int32        // of the latter
	condition formula
	literals  []pattern
	costs     []*pddl.Expression
}

func (g *grounder) newSchema(a *pddl.Action) *schema {
	s := &schema{Action: a, effects: g.patterns(a.Effects[0].Literals, a.Parameters), candidates: g.domains(a.Parameters), addsAtStart: map[*relation]bool{}}
	for _, f := range g.formulas(a.Conditions, a.Parameters) {
		if f.literal != nil {
			s.conditions = append(s.conditions, *f.literal)
		} else {
			s.rest.parts = append(s.rest.parts, f)
		}
	}
	for _, e := range a.Effects[1:] {
		scope := slices.Concat(a.Parameters, e.Variables)
		condition := formula{parts: g.formulas(e.Conditions, scope)}
		if len(e.Conditions)+len(e.Literals)+len(e.Costs) > 0 {
			s.nested = append(s.nested, nestedEffect{scope, g.domains(e.Variables), condition, g.patterns(e.Literals, scope), e.Costs})
		}
	}
	for l := range literalsOf(a) {
		if l.When == pddl.AtStart && !l.Negated {
			s.addsAtStart[g.relation(l.Name)] = true
		}
	}
	for _, c := range s.conditions {
		switch {
		case c.relation == nil, c.negated && !c.relation.changes:
			s.tested = append(s.tested, c)
		case !c.negated && !s.maySupply(c) && (!g.snaps || !s.mayAwait(c)):
			s.joined = append(s.joined, c)
		}
	}
	return s
}

// literalsOf returns all that an action may make true.
func literalsOf(a *pddl.Action) iter.Seq[pddl.Literal] {
	return func(yield func(pddl.Literal) bool) {
		for _, e := range a.Effects {
			for _, l := range e.Literals {
				if !yield(l) {
					return
				}
			}
		}
	}
}

// domains returns, for each variable, the objects of its type, sorted.
func (g *grounder) domains(variables []pddl.Parameter) [][]int32 {
	domains := make([][]int32, len(variables))
	for i, v := range variables {
		for _, name := range g.problem.ObjectsOf(v.Types) {
			domains[i] = append(domains[i], g.objects[name])
		}
	}
	return domains
}

// eachEffect visits the nested effects of an instance whose conditions may hold.
func (g *grounder) eachEffect(s *schema, binding []int32, visit func(e *nestedEffect, binding []int32)) {
	for i := range s.nested {
		e := &s.nested[i]
		g.choices(e.domains, slices.Clip(binding), func(binding []int32) bool {
			if g.mayHold(&e.condition, binding) {
				visit(e, binding)
			}
			return true
		})
	}
}

// maySupply reports whether the action's own start may make a later condition true.
func (s *schema) maySupply(c pattern) bool {
	return c.when != pddl.AtStart && s.addsAtStart[c.relation]
}

// mayAwait reports whether the condition may be supplied by an action that this one's start makes possible.
func (s *schema) mayAwait(c pattern) bool {
	mayComeLater := c.when == pddl.AtEnd && c.relation.changes || c.when == pddl.OverAll && c.relation.addedAtStart
	return mayComeLater && len(s.addsAtStart) > 0
}

func (g *grounder) patterns(literals []pddl.Literal, scope []pddl.Parameter) []pattern {
	patterns := make([]pattern, len(literals))
	for i, l := range literals {
		patterns[i] = g.pattern(l, scope)
	}
	return patterns
}

func (g *grounder) pattern(l pddl.Literal, scope []pddl.Parameter) pattern {
	terms := make([]term, len(l.Args))
	for i, arg := range l.Args {
		terms[i] = term(g.objects[arg])
		if at := parameterIndex(scope, arg); at >= 0 {
			terms[i] = ^term(at)
		}
	}
	return pattern{g.relation(l.Name), terms, l.Negated, l.When}
}

// parameterIndex returns the place of the innermost variable of that name, or -1.
func parameterIndex(scope []pddl.Parameter, name string) int {
	for i, p := range slices.Backward(scope) {
		if p.Name == name {
			return i
		}
	}
	return -1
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
